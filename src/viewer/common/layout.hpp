#pragma once

#include "grammar/diagnostic.hpp"

#include <optional>

namespace linden {

/// A full-size view that covers the picture.
enum class Sheet : std::uint8_t { None, Gallery, Variations, Help };

/// Which panes are shown, and what one pane asks of another.
struct Layout {
    /// A stored preference.
    bool& editorOpen;
    bool panelShown = true;
    Sheet sheet = Sheet::None;
    /// The pointer is captured, and turns the camera.
    bool flying = false;
    /// The next click in the picture focuses the lens.
    bool choosingFocus = false;
    /// The picture takes the poster's shape.
    bool frameGuide = false;
    /// Where the editor is to put its caret.
    std::optional<Location> placeToReveal;
    /// The editor is to scroll to what was picked.
    bool pickToShow = false;
    /// The panel's Envelope section is open, so the picture shows the envelope with its handles.
    bool shapingEnvelope = false;
    bool draggingHandle = false;

    [[nodiscard]] bool editorShown() const { return panelShown && editorOpen && sheet == Sheet::None; }
    void showSheet(Sheet next) {
        flying &= sheet == next;
        sheet = next;
    }
    /// Opens the editor with its caret there.
    void reveal(Location location) {
        sheet = Sheet::None;
        flying = false;
        panelShown = editorOpen = true;
        placeToReveal = location;
    }
};

} // namespace linden
