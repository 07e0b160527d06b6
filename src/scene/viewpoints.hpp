// Cameras as a model's text keeps them.
#pragma once

#include "scene/camera.hpp"
#include "scene/scene.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

inline constexpr int viewpointCount = 12;

/// The text, set to open with this view.
std::string withView(std::string_view text, const Camera& camera);

/// Numbers start at 1.
std::string viewpointKey(int number);
std::string withViewpoint(std::string_view text, int number, const Camera& camera);
/// Throws ModelError for a number that fails at the scene's iterations.
std::optional<Camera> readViewpoint(const Scene& scene, int number);
/// The numbers of those that are given, in order.
std::vector<int> savedViewpoints(const Settings& settings);

/// The text, with its lens focused on a point that this camera sees.
std::string withFocus(std::string_view text, const Camera& camera, const glm::dvec3& point);

} // namespace linden
