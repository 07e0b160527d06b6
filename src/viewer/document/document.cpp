#include "viewer/document/document.hpp"

#include "grammar/edit.hpp"

#include <utility>

namespace linden {
namespace {

constexpr std::size_t maxSteps = 2000;
constexpr std::size_t maxHistoryBytes = std::size_t{128} << 20U;

} // namespace

Document::Document(DocumentOrigin origin) {
    current_.text = origin.cleanText;
    current_.origin = std::make_shared<DocumentOrigin>(std::move(origin));
}

void Document::pushUndo() {
    undoStack_.push_back(current_);
    redoStack_.clear();
    std::size_t bytes = 0;
    for (const State& state : undoStack_) {
        bytes += state.text.size();
    }
    while (undoStack_.size() > maxSteps || bytes > maxHistoryBytes) {
        bytes -= undoStack_.front().text.size();
        undoStack_.pop_front();
    }
}

void Document::changed(EditKind kind) {
    ++revision_;
    lastEdit_ = kind;
    gestureOpen_ = kind == EditKind::Drag || kind == EditKind::Typing;
}

void Document::edit(std::string text, EditKind kind) {
    if (text == current_.text) {
        return;
    }
    if (!gestureOpen_ || kind != lastEdit_) {
        pushUndo();
    }
    current_.text = std::move(text);
    current_.origin->typedInto |= kind == EditKind::Typing;
    changed(kind);
}

void Document::set(std::string_view key, std::string_view value, EditKind kind) {
    edit(withSetting(text(), key, value), kind);
}

void Document::unset(std::string_view key) {
    edit(withoutSetting(text(), key));
}

std::string Document::title() const {
    return (origin()->file ? origin()->file->filename().string() : origin()->name) + (modified() ? " • edited" : "");
}

void Document::endGesture(EditKind kind) {
    gestureOpen_ &= kind != lastEdit_;
}

void Document::open(DocumentOrigin origin) {
    pushUndo();
    current_ = Document(std::move(origin)).current_;
    changed(EditKind::Single);
}

void Document::markSaved(const std::filesystem::path& file, std::string text) {
    // What was picked or embedded stays, for the earlier states of the text.
    FileAccess files = std::move(current_.origin->files);
    files.folder = accessFromFile(file).folder;
    files.screenshot = false;
    *current_.origin = {
        .name = file.stem().string(), .file = file, .cleanText = text, .fileText = text, .files = std::move(files)};
    current_.text = std::move(text);
    changed(EditKind::Single);
}

void Document::stepHistory(std::deque<State>& from, std::deque<State>& to) {
    if (!from.empty()) {
        to.push_back(std::exchange(current_, std::move(from.back())));
        from.pop_back();
        changed(EditKind::Single);
    }
}

void Document::undo() {
    stepHistory(undoStack_, redoStack_);
}

void Document::redo() {
    stepHistory(redoStack_, undoStack_);
}

} // namespace linden
