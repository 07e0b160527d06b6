#include "scene/viewpoints.hpp"

#include "grammar/edit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

namespace linden {
namespace {

double roundedTo(double value, double unit) {
    return std::round(value / unit) * unit + 0.0;
}

/// Rounded to be readable, with an error well under a pixel at any zoom.
std::string lengthText(double value, const Camera& camera) {
    const double precision = std::pow(10, std::floor(std::log10(camera.distance)) - 4);
    // Deep in a fractal every digit counts.
    return std::abs(value) > 1e14 * precision ? fmt::format("{}", value)
                                              : fmt::format("{:.15g}", roundedTo(value, precision));
}

std::string pointText(const glm::dvec3& point, const Camera& camera) {
    return fmt::format("{}, {}, {}", lengthText(point.x, camera), lengthText(point.y, camera),
                       lengthText(point.z, camera));
}

std::string cameraNumbers(const Camera& camera) {
    return fmt::format("{:g}, {:g}, {}, {}, {:g}", roundedTo(camera.yaw, 0.01), roundedTo(camera.pitch, 0.01),
                       lengthText(camera.distance, camera), pointText(camera.pivot, camera),
                       roundedTo(camera.fieldOfView, 0.01));
}

} // namespace

std::string withView(std::string_view text, const Camera& camera) {
    return withSetting(withSetting(text, "camera", cameraNumbers(camera)), "projection",
                       camera.orthographic ? "orthographic" : "perspective");
}

std::string viewpointKey(int number) {
    assert(number >= 1 && number <= viewpointCount);
    return fmt::format("viewpoint {}", number);
}

std::string withViewpoint(std::string_view text, int number, const Camera& camera) {
    return withSetting(text, viewpointKey(number), cameraNumbers(camera) + (camera.orthographic ? ", 1" : ""));
}

std::optional<Camera> readViewpoint(const Scene& scene, int number) {
    const std::vector<double> given = scene.grammar.settings.numbers(viewpointKey(number), scene.stats.iterations);
    if (given.size() < 7 || given[2] <= 0) {
        return std::nullopt;
    }
    return Camera{.pivot = {given[3], given[4], given[5]},
                  .yaw = given[0],
                  .pitch = std::clamp(given[1], -90.0, 90.0),
                  .distance = given[2],
                  .fieldOfView = allowedFieldOfView(given[6]),
                  .orthographic = given.size() > 7 && given[7] != 0};
}

std::vector<int> savedViewpoints(const Settings& settings) {
    std::vector<int> numbers;
    for (int number = 1; number <= viewpointCount; ++number) {
        if (settings.find(viewpointKey(number)) != nullptr) {
            numbers.push_back(number);
        }
    }
    return numbers;
}

std::string withFocus(std::string_view text, const Camera& camera, const glm::dvec3& point) {
    return withSetting(text, "lens focus", pointText(point, camera));
}

} // namespace linden
