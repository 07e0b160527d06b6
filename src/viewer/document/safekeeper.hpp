#pragma once

#include "viewer/document/document.hpp"
#include "viewer/document/recovery.hpp"
#include "viewer/messages.hpp"

namespace linden {

/// Sees that no text is lost: it keeps a copy of unsaved edits, and follows changes to the file from outside.
class Safekeeper {
public:
    /// Offers whatever earlier runs left behind in the folder.
    Safekeeper(Document& document, Messages& messages, std::filesystem::path folder);
    /// Unless released, it leaves the unsaved text for the next start.
    ~Safekeeper();
    Safekeeper(const Safekeeper&) = delete;
    Safekeeper& operator=(const Safekeeper&) = delete;

    static constexpr double interval = 0.4;
    /// Call at least once an `interval` while it `hasWork`. Returns whether it did anything.
    bool tick(double now);
    [[nodiscard]] bool hasWork() const { return !copyIsCurrent() || document_.origin()->file; }
    [[nodiscard]] bool copyIsCurrent() const { return copiedRevision_ == document_.revision(); }

    /// The file's text, if that is not what was last read from it or written to it.
    [[nodiscard]] std::optional<std::string> outsideText() const;

    /// The user has saved the edits, or chosen to drop them.
    void release();

private:
    struct Stamp {
        std::filesystem::path path;
        std::filesystem::file_time_type time;
        std::uintmax_t size = 0;

        bool operator==(const Stamp&) const = default;
    };

    void offer(const std::shared_ptr<RecoverySlot>& slot);
    /// Returns whether the disk is up to date.
    bool copy();
    /// Returns whether the file may have changed.
    bool fileChanged();
    /// Returns whether there is anything new to show.
    bool takeChange();

    Document& document_;
    Messages& messages_;
    std::filesystem::path folder_;
    double lastTick_ = 0;

    std::unique_ptr<RecoverySlot> slot_;
    std::uint64_t copiedRevision_;
    bool warned_ = false;

    Stamp seen_;
    Stamp examined_;
};

} // namespace linden
