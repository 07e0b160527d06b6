// Cameras as a model's text keeps them.
#pragma once

#include "scene/camera.hpp"
#include "scene/scene.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace linden {

inline constexpr int viewpointCount = 6;

/// The text, set to open with this view.
std::string withView(std::string_view text, const Camera& camera);

/// Numbers start at 1.
std::string viewpointKey(int number);
std::string withViewpoint(std::string_view text, int number, const Camera& camera);
/// Throws ModelError for a number that fails at the scene's iterations.
std::optional<Camera> readViewpoint(const Scene& scene, int number);

} // namespace linden
