#pragma once

#include "base/image.hpp"

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace linden {

/// Remembers the last few values made from a key and an image, which may be null. It keeps no image alive, and any
/// thread may ask it.
template <class CacheKey, class Value>
class MapCache {
public:
    std::optional<Value> find(const CacheKey& key, const std::shared_ptr<const Image>& image) {
        const std::scoped_lock lock(mutex_);
        return used(key, image) ? std::optional(entries_.back().value) : std::nullopt;
    }

    template <class Make>
    Value get(const CacheKey& key, const std::shared_ptr<const Image>& image, const Make& make) {
        if (std::optional<Value> known = find(key, image)) {
            return *known;
        }
        // Without the lock, so that a large map does not hold up a thread that asks for another.
        Value made = make();
        const std::scoped_lock lock(mutex_);
        if (!used(key, image)) {
            entries_.push_back({key, image, image != nullptr, std::move(made)});
            entries_.erase(entries_.begin(), entries_.end() - std::min(std::ssize(entries_), capacity));
        }
        return entries_.back().value;
    }

private:
    static constexpr std::ptrdiff_t capacity = 256;

    struct Entry {
        CacheKey key;
        std::weak_ptr<const Image> image;
        bool hasImage;
        Value value;
    };

    /// Moves the entry to the end, if there is one.
    bool used(const CacheKey& key, const std::shared_ptr<const Image>& image) {
        std::erase_if(entries_, [](const Entry& entry) { return entry.hasImage && entry.image.expired(); });
        const auto found = std::ranges::find_if(
            entries_, [&](const Entry& entry) { return entry.key == key && entry.image.lock() == image; });
        if (found == entries_.end()) {
            return false;
        }
        std::rotate(found, found + 1, entries_.end());
        return true;
    }

    std::mutex mutex_;
    /// The last used last.
    std::vector<Entry> entries_;
};

} // namespace linden
