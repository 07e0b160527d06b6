#include "viewer/document/autosave.hpp"

#include "base/files.hpp"
#include "formats/png.hpp"
#include "grammar/decode.hpp"
#include "grammar/edit.hpp"

#include <fmt/core.h>

#include <utility>

namespace linden {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> textOf(const std::optional<fs::path>& file) {
    try {
        // Reading a pipe could wait for ever.
        if (file && fs::is_regular_file(*file)) {
            return decodeText(readFile(*file, maxFileBytes + 1));
        }
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
    return std::nullopt;
}

FileAccess restoredAccess(const UnsavedText& unsaved) {
    FileAccess files = unsaved.files;
    files.folder = unsaved.file ? accessFromFile(*unsaved.file).folder : files.folder;
    try {
        if (fs::is_regular_file(files.embeddedIn)) {
            readPngText(readFile(files.embeddedIn, maxFileBytes), &files.embedded);
        }
    } catch (const std::runtime_error&) { // NOLINT(bugprone-empty-catch)
        // The text is restored all the same, and its lines say which files are missing.
    }
    return files;
}

/// Makes the file's new text the document's, as a step that can be undone.
void reload(Document& document, const std::string& fileText) {
    DocumentOrigin& origin = *document.origin();
    origin.fileText = fileText;
    origin.cleanText = withOverrides(fileText, origin.overrides);
    document.edit(origin.cleanText, EditKind::Reload);
}

} // namespace

Autosave::Autosave(Document& document, Messages& messages, fs::path folder)
    : document_(document), messages_(messages), folder_(std::move(folder)), savedRevision_(document.revision()) {
    // Only the latest, since restoring a second would replace the first. The rest wait for later starts.
    if (auto slots = RecoverySlot::abandoned(folder_); !slots.empty()) {
        offerRecovery(std::move(slots.front()));
    }
}

Autosave::~Autosave() {
    if (!recoveryIsCurrent()) {
        writeRecovery();
    }
}

void Autosave::offerRecovery(const std::shared_ptr<RecoverySlot>& slot) {
    const UnsavedText unsaved = slot->read().value_or(UnsavedText{});
    const auto restore = [this, slot, unsaved] {
        const std::string fileText = textOf(unsaved.file).value_or("");
        document_.open({.name = unsaved.name,
                        .file = unsaved.file,
                        .cleanText = fileText,
                        .fileText = fileText,
                        .files = restoredAccess(unsaved)});
        document_.edit(unsaved.text, EditKind::Typing);
        document_.endGesture(EditKind::Typing);
        if (writeRecovery()) {
            slot->clear();
        }
    };
    messages_.questions.push_back({fmt::format("Restore your edits to {}?", unsaved.name),
                                   "Linden ended last time before they were saved.",
                                   {{"Restore", restore}, {"Discard", [slot] { slot->clear(); }}, {"Ask next time"}}});
}

bool Autosave::tick(double now) {
    if (now - lastTick_ < intervalSeconds) {
        return false;
    }
    lastTick_ = now;
    const bool saving = !recoveryIsCurrent();
    if (saving) {
        writeRecovery();
    }
    const bool changed = document_.origin()->file && messages_.questions.empty() && fileChanged() && handleFileChange();
    return saving || changed;
}

bool Autosave::writeRecovery() {
    savedRevision_ = document_.revision();
    if (!document_.modified()) {
        release();
        return true;
    }
    try {
        if (!slot_) {
            slot_ = RecoverySlot::create(folder_);
        }
        slot_->write({document_.text(), document_.origin()->name, document_.origin()->file, document_.origin()->files});
        return true;
    } catch (const FileError& error) {
        if (!std::exchange(warned_, true)) {
            messages_.notifyError(fmt::format("Edits would not outlast a crash, so save often: {}", error.what()));
        }
        return false;
    }
}

void Autosave::release() {
    savedRevision_ = document_.revision();
    if (slot_) {
        slot_->clear();
    }
}

std::optional<std::string> Autosave::externalText() const {
    std::optional<std::string> text = textOf(document_.origin()->file);
    return text == document_.origin()->fileText ? std::nullopt : text;
}

bool Autosave::fileChanged() {
    const fs::path& file = *document_.origin()->file;
    std::error_code ignored;
    const FileStamp stamp{file, fs::last_write_time(file, ignored), fs::file_size(file, ignored)};
    // Debounced, since some editors empty or move the file before they write it: a change must hold for two ticks.
    return std::exchange(seen_, stamp) == stamp && std::exchange(examined_, stamp) != stamp;
}

bool Autosave::handleFileChange() {
    DocumentOrigin& origin = *document_.origin();
    const std::string name = origin.file->filename().string();
    if (std::error_code ignored; !fs::exists(*origin.file, ignored) && !origin.fileText.empty()) {
        origin.cleanText = origin.fileText = "";
        writeRecovery();
        messages_.notifyError(fmt::format("The file {} is gone. Save to write it again.", name));
        return true;
    }
    const std::optional<std::string> text = externalText();
    if (!text) {
        return false;
    }
    if (!document_.modified() || document_.text() == *text) {
        reload(document_, *text);
        return true;
    }
    const auto keep = [this, text] { document_.origin()->fileText = document_.origin()->cleanText = *text; };
    messages_.questions.push_back({fmt::format("{} was changed by another program", name),
                                   "You have unsaved edits here. If you reload, Undo brings them back.",
                                   {{"Reload", [this, text] { reload(document_, *text); }}, {"Keep my edits", keep}}});
    return true;
}

} // namespace linden
