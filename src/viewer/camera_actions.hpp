// What the Camera menu does beyond moving the camera: its modes, and the views and the focus that the text keeps.
#pragma once

#include "viewer/viewer_state.hpp"

namespace linden {

/// Each goes back to orbiting if it is on, and otherwise takes over from the other.
void toggleFlying(ViewerState& state);
void toggleWalking(ViewerState& state);

/// Adds the present view to the viewpoints, after the last.
void saveViewpoint(ViewerState& state);
void toggleFlyThrough(ViewerState& state);
/// Opens the export dialog, set for a film of the fly-through.
void filmFlyThrough(ViewerState& state);

/// Focuses the lens on a point of the scene, and opens its aperture if that is shut.
void focusLensOn(ViewerState& state, const glm::dvec3& point);

} // namespace linden
