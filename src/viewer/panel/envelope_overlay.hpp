#pragma once

#include "viewer/document/envelope_edit.hpp"
#include "viewer/ui/gui.hpp"

namespace linden {

/// Draws the envelope over the picture as a wire frame, with handles that resize it.
class EnvelopeOverlay {
public:
    /// Call in each pass, with the text's envelope. A change to one of the same model shows it for a while, and for as
    /// long as the model is `growing` after that.
    void follow(const std::optional<PlacedEnvelope>& envelope, const DocumentOrigin* origin, bool growing);
    /// In the picture's pane, before its own control, which would take the pointer. With `handles` it is always shown.
    void show(Document& document, const Grammar& grammar, const Camera& camera, Area picture, bool handles);

    /// When it will go by itself, in the Window's time.
    [[nodiscard]] double shownUntil() const { return shownUntil_; }
    [[nodiscard]] bool dragging() const { return drag_.has_value(); }

private:
    struct Drag {
        EnvelopeSize which;
        glm::vec2 pointer;
        /// On the screen, for one unit more of the size.
        glm::dvec2 pixelsPerUnit;
        PlacedEnvelope start;
    };

    std::optional<PlacedEnvelope> envelope_;
    const DocumentOrigin* origin_ = nullptr;
    double shownUntil_ = 0;
    std::optional<Drag> drag_;
    /// The ends of each line, with the envelope filling x and z from -1 to 1, and y from 0 to 1. Empty until needed.
    std::vector<std::array<glm::dvec3, 2>> wires_;
};

} // namespace linden
