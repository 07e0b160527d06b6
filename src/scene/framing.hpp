#pragma once

#include "scene/camera.hpp"
#include "scene/scene.hpp"

namespace linden {

/// Keeps the camera's direction and lens, and moves it so that the scene fills a picture of that width over height.
Camera frameScene(const Scene& scene, Camera camera, double aspect);

/// The numbers of the `camera` setting, if any. Throws ModelError for one that fails at the scene's iterations.
std::vector<double> cameraSetting(const Scene& scene);

/// Whether the opening view leaves part of the scene out, though the text does not ask for that.
bool opensCloseUp(const Scene& scene);

/// The view that the scene opens with: the `camera` setting's, else face-on for a flat figure and framed from a
/// pleasing side for the rest.
Camera openingCamera(const Scene& scene, double aspect);

/// The nearest view that the scene can be shown in.
Camera allowedCamera(const Scene& scene, const Camera& camera);

} // namespace linden
