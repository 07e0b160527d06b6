#include "scene/kinds/escape_set.hpp"

#include "base/chance.hpp"
#include "scene/scene.hpp"
#include "scene/setting_values.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <complex>

namespace linden {
namespace {

constexpr int usualLimit = 1000;
/// How far the view may draw back or stray, in sizes of the whole set.
constexpr double mostLeeway = 20;

int limitOf(const Grammar& grammar) {
    return grammar.iterations.value_or(usualLimit);
}

glm::dvec2 constantOf(const Grammar& grammar) {
    const std::vector<double> parts = grammar.settings.numbers("julia constant", limitOf(grammar));
    return {parts.at(0), parts.at(1)};
}

/// Run backward, the iteration is drawn to the Julia set's rim.
Box juliaExtent(glm::dvec2 c) {
    std::complex<double> z = 2;
    glm::dvec2 reach{0.5};
    for (std::uint64_t hop = 0; hop < 4000; ++hop) {
        z = std::sqrt(z - std::complex(c.x, c.y)) * (uniform(childKey(Key{}, hop)) < 0.5 ? -1.0 : 1.0);
        reach = hop < 30 ? reach : glm::max(reach, glm::abs(glm::dvec2{z.real(), z.imag()}));
    }
    return {{-reach, 0}, {reach, 0}};
}

} // namespace

EscapeSet::EscapeSet(const Grammar& grammar, const Box& whole)
    : colorDensity(grammar.settings.number("color density", limitOf(grammar)).value_or(1)),
      colorShift(grammar.settings.number("color shift", limitOf(grammar)).value_or(0)),
      relief(grammar.settings.number("relief", limitOf(grammar)).value_or(0.5)),
      limitIsFixed(grammar.iterations.has_value()) {
    extent = whole;
    outline = {whole.min, whole.max};
    faceOn = true;
    stats = {.iterations = limitOf(grammar), .seed = grammar.seed};
    colors = grammar.settings.colors("colors");
    if (colors.empty()) {
        colors = {hexColor(0x0a1030), hexColor(0x1b4a8a), hexColor(0x58b4d1), hexColor(0xf6f1df),
                  hexColor(0xf2a93b), hexColor(0xb2382b), hexColor(0x3a1238)};
    }

    const std::vector<double> view = grammar.settings.numbers("camera", stats.iterations);
    if (view.size() >= 3 && view[2] > 0) {
        Camera camera{.distance = view[2]};
        camera.fieldOfView = view.size() >= 7 ? allowedFieldOfView(view[6]) : camera.fieldOfView;
        if (camera.halfHeight() < 0.99 * leastHalfHeight) {
            warnings.push_back({Severity::Warning, grammar.settings.find("camera")->location,
                                fmt::format("this view is past the limit of precision, so it is shown from the least "
                                            "distance, {:.3g}",
                                            camera.distance * leastHalfHeight / camera.halfHeight())});
        }
    }
}

Camera EscapeSet::confine(const Camera& camera) const {
    const double leeway = mostLeeway * longestSide(extent);
    const double slope = Camera{.fieldOfView = camera.fieldOfView}.halfHeight();
    return {.pivot = {glm::clamp(glm::dvec2(camera.pivot), -leeway, leeway), 0},
            .distance = std::clamp(camera.distance, leastHalfHeight / slope, leeway / slope),
            .fieldOfView = camera.fieldOfView,
            .orthographic = true};
}

bool EscapeSet::atZoomLimit(const Camera& camera) const {
    return camera.halfHeight() < 1.001 * leastHalfHeight;
}

double EscapeSet::magnification(const Camera& camera) const {
    return extent.max.y / camera.halfHeight();
}

int EscapeSet::iterationLimit(const Camera& camera) const {
    const double decades = std::log10(std::max(magnification(camera), 1.0));
    return limitIsFixed ? stats.iterations : static_cast<int>(usualLimit * (1 + decades));
}

MandelbrotSet::MandelbrotSet(const Grammar& grammar, const std::stop_token& /*stop*/)
    : EscapeSet(grammar, {{-2, -1.125, 0}, {0.5, 1.125, 0}}) {
    for (const Color color : grammar.settings.colors("background")) {
        inside_ = color;
    }
}

std::optional<std::string> MandelbrotSet::modelAt(const glm::dvec3& point) const {
    const glm::dvec2 c = glm::clamp(glm::dvec2(point), -100.0, 100.0);
    const double range = std::ceil(std::max({std::abs(c.x), std::abs(c.y), 2.0}));
    std::string text = fmt::format("name: Julia set\nkind: julia\n\n"
                                   "param real = {0} [-{2}, {2}]  # the real part of c\n"
                                   "param imaginary = {1} [-{2}, {2}]  # its imaginary part\n\n"
                                   "julia constant: real, imaginary\n",
                                   c.x, c.y, range);
    text += limitIsFixed ? fmt::format("iterations: {}\n", stats.iterations) : "";
    text += "\ncolors: " + colorsText(colors);
    if (inside_) {
        text += "\nbackground: " + colorsText({*inside_});
    }
    return text + fmt::format("\ncolor density: {}\ncolor shift: {}\nrelief: {}\n", colorDensity, colorShift, relief);
}

JuliaSet::JuliaSet(const Grammar& grammar, const std::stop_token& /*stop*/)
    : EscapeSet(grammar, juliaExtent(constantOf(grammar))) {
    constant = constantOf(grammar);
}

} // namespace linden
