#pragma once

#include "viewer/editor/text_editing.hpp"
#include "viewer/ui/gui.hpp"

namespace linden {

struct Finding;
struct Workbench;

/// The document's text on screen: numbered, coloured, wrapped, and marked where it has mistakes.
class CodeView {
public:
    explicit CodeView(Workbench& bench);

    /// `height` is as for a Scroller.
    void show(float height);

    /// Brings a place into view, and leaves the keyboard where it is.
    void scrollTo(Location place) { placeToShow_ = place; }

    /// Whether it has the keyboard.
    [[nodiscard]] bool focused() const { return focused_; }
    void blur() { focused_ = false; }

private:
    void handleMouse();
    void handleKeys();
    bool handleClipboard(int key);
    void scrollToCaret() const;
    void drawRow(int index, int caretLine) const;
    void drawMark(const Diagnostic& diagnostic) const;
    void drawMark(const Finding& finding) const;
    [[nodiscard]] glm::vec2 cornerOf(GridPlace place) const;

    Workbench& bench_;
    TextEditing editing_;
    std::optional<Location> placeToShow_;
    /// During `show`: what was picked, if its places hold for this text.
    const Finding* finding_ = nullptr;
    bool focused_ = false;
    bool selectingWord_ = false;
    double lastTyped_ = 0;
    /// Of the first character, and of each.
    glm::vec2 corner_{0};
    glm::vec2 cell_{1};
};

} // namespace linden
