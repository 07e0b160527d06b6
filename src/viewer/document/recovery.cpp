#include "viewer/document/recovery.hpp"

#include "base/files.hpp"
#include "grammar/decode.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <ctime>

namespace linden {
namespace {

namespace fs = std::filesystem;

constexpr const char* textName = "text.json";

/// The lock is on a folder, because each write replaces the file in it.
std::unique_ptr<RecoverySlot> claim(const fs::path& place) {
    const int lock = ::open(place.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0) {
        return nullptr;
    }
    if (::flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        ::close(lock);
        return nullptr;
    }
    return std::make_unique<RecoverySlot>(place, lock);
}

} // namespace

std::unique_ptr<RecoverySlot> RecoverySlot::create(const fs::path& folder) {
    makeFolder(folder);
    std::string place = (folder / fmt::format("{}-XXXXXX", std::time(nullptr))).string();
    std::unique_ptr<RecoverySlot> slot = ::mkdtemp(place.data()) != nullptr ? claim(place) : nullptr;
    if (!slot) {
        throw FileError("write in", folder, {errno, std::generic_category()});
    }
    return slot;
}

std::vector<std::unique_ptr<RecoverySlot>> RecoverySlot::abandoned(const fs::path& folder) {
    std::vector<fs::path> places;
    std::error_code failure;
    for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
        places.push_back(entry->path());
    }
    std::ranges::sort(places, std::greater{});
    std::vector<std::unique_ptr<RecoverySlot>> slots;
    for (const fs::path& place : places) {
        if (auto slot = claim(place); slot && slot->read()) {
            slots.push_back(std::move(slot));
        }
    }
    return slots;
}

RecoverySlot::~RecoverySlot() {
    ::rmdir(place_.c_str());
    ::close(lock_);
}

void RecoverySlot::keep(const UnsavedText& unsaved) const {
    writeFile(place_ / textName, encodeUnsavedText(unsaved));
}

std::optional<UnsavedText> RecoverySlot::read() const {
    try {
        return decodeUnsavedText(readFile(place_ / textName, 8 * maxFileBytes));
    } catch (const FileError&) {
        return std::nullopt;
    }
}

void RecoverySlot::clear() const {
    ::unlink((place_ / textName).c_str());
}

} // namespace linden
