#include "render/view/lens.hpp"

#include <glm/geometric.hpp>
#include <glm/gtc/constants.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// The diameter of the far distance's blur at aperture 1, in picture heights.
constexpr double widestBlur = 0.05;
constexpr double blurPixelsPerSample = 3;
constexpr double fewestLensSamples = 32;
constexpr double mostLensSamples = 128;

} // namespace

View ThinLens::sampled(View view, int sample) const {
    // A Kronecker sequence. Its steps are not those of `jitterOf`, or a sample's place on the lens would follow from
    // its place in the pixel.
    const glm::dvec2 place =
        glm::fract(0.5 + static_cast<double>(sample) * glm::dvec2{0.4142135623730951, 0.6180339887498949});
    const double angle = glm::two_pi<double>() * place.y;
    view.lensPoint = radius * std::sqrt(place.x) * glm::dvec2{std::cos(angle), std::sin(angle)};
    view.low -= view.lensPoint / focusDepth;
    view.high -= view.lensPoint / focusDepth;
    return view;
}

View ThinLens::widened(View view) const {
    const double pixels = std::ceil(2 * radius / focusDepth * view.pixelsPerUnit());
    const double margin = pixels / view.pixelsPerUnit();
    view.low -= margin;
    view.high += margin;
    view.size += 2 * static_cast<int>(pixels);
    return view;
}

std::optional<ThinLens> lensOf(const Shot& shot) {
    const Settings& settings = shot.scene->grammar.settings;
    const Camera& camera = shot.camera;
    const double blur = widestBlur * settings.number("lens aperture", shot.scene->stats.iterations).value_or(0);
    if (blur <= 0 || camera.orthographic) {
        return std::nullopt;
    }
    ThinLens lens;
    if (const std::vector<double> given = settings.numbers("lens focus", shot.scene->stats.iterations);
        !given.empty()) {
        // As the point leaves the picture its distance takes over from its depth, which would fall to nothing.
        const glm::dvec3 offset = (camera.eye() - glm::dvec3{given[0], given[1], given[2]}) / camera.distance;
        lens.focusDepth = std::max({glm::dot(offset, camera.worldFromView()[2]), 0.5 * glm::length(offset), 1e-6});
    }
    lens.radius = blur * lens.focusDepth * camera.halfHeight() / camera.distance;
    const double pixels = glm::quarter_pi<double>() * std::pow(blur * shot.size.y, 2);
    lens.samples = static_cast<int>(std::clamp(pixels / blurPixelsPerSample, fewestLensSamples, mostLensSamples));
    return lens;
}

} // namespace linden
