#pragma once

#include "viewer/ui/gui.hpp"

namespace linden {

/// The largest part of the area that has the poster's shape. The picture is drawn there, so it holds what the poster
/// will, whether that is wider than the window or narrower.
Area guidedArea(Area area, glm::ivec2 posterSize);
/// Draws the outline and the thirds of that part, in the current pane.
void drawFrameGuide(Area guided);

} // namespace linden
