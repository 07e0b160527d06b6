#pragma once

#include "render/viewport.hpp"
#include "viewer/ui/gui.hpp"
#include "viewer/viewer_state.hpp"

#include <map>

namespace linden {

/// Turns the mouse over the picture, and the flight keys, into camera moves, and a click into a pick.
class Navigation {
public:
    Navigation(ViewerState& state, const Viewport& viewport) : state_(state), viewport_(viewport) {}

    /// Covers the picture with an invisible control, in the current pane.
    void handlePointer(Area picture);
    /// Sees every pass's event. Keys start a flight only if they are `free` of other uses.
    void handleKeys(bool free);
    void advance(double seconds);
    [[nodiscard]] bool moving() const { return !flightKeys_.empty(); }

private:
    void look(Area picture);
    void pickOnClick(glm::vec2 place);
    void focusLensAt(glm::vec2 place);

    ViewerState& state_;
    const Viewport& viewport_;
    /// By physical key, whether it is still held. A tap between two frames moves for one frame.
    std::map<int, bool> flightKeys_;
    bool fast_ = false;
    std::optional<glm::vec2> lastLook_;
};

} // namespace linden
