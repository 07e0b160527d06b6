#include "viewer/document/document.hpp"

#include <utility>

namespace linden {
namespace {

constexpr std::size_t mostSteps = 2000;
constexpr std::size_t mostHistoryBytes = std::size_t{128} << 20U;

} // namespace

Document::Document(Origin origin) {
    now_.text = origin.cleanText;
    now_.origin = std::make_shared<Origin>(std::move(origin));
}

void Document::remember() {
    past_.push_back(now_);
    future_.clear();
    std::size_t bytes = 0;
    for (const State& state : past_) {
        bytes += state.text.size();
    }
    while (past_.size() > mostSteps || bytes > mostHistoryBytes) {
        bytes -= past_.front().text.size();
        past_.pop_front();
    }
}

void Document::changed(EditKind kind) {
    ++revision_;
    lastEdit_ = kind;
    gestureOpen_ = kind == EditKind::Drag || kind == EditKind::Typing;
}

void Document::edit(std::string text, EditKind kind) {
    if (text == now_.text) {
        return;
    }
    if (!gestureOpen_ || kind != lastEdit_) {
        remember();
    }
    now_.text = std::move(text);
    now_.origin->typedInto |= kind == EditKind::Typing;
    changed(kind);
}

void Document::endGesture(EditKind kind) {
    gestureOpen_ &= kind != lastEdit_;
}

void Document::open(Origin origin) {
    remember();
    now_ = Document(std::move(origin)).now_;
    changed(EditKind::Single);
}

void Document::markSaved(const std::filesystem::path& file, std::string text) {
    *now_.origin = {.name = file.stem().string(), .file = file, .cleanText = text, .fileText = text};
    now_.text = std::move(text);
    changed(EditKind::Single);
}

void Document::travel(std::deque<State>& from, std::deque<State>& to) {
    if (!from.empty()) {
        to.push_back(std::exchange(now_, std::move(from.back())));
        from.pop_back();
        changed(EditKind::Single);
    }
}

void Document::undo() {
    travel(past_, future_);
}

void Document::redo() {
    travel(future_, past_);
}

} // namespace linden
