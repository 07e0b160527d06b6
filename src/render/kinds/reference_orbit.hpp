// Floats cannot tell the pixels of a deep view apart, but they can hold each pixel's small difference from one orbit
// that is followed in doubles (K. I. Martin's perturbation method, with Zhuoran's rebasing).
#pragma once

#include <glm/vec2.hpp>

#include <optional>
#include <vector>

namespace linden {

/// An orbit has escaped once it passes this. It is far beyond 2, so that the colours between two counts run smoothly.
inline constexpr double escapeRadius = 256;

/// Two orbits in one list, each of at least two points and ending when it escapes or reaches the limit.
struct ReferenceOrbits {
    std::vector<glm::vec2> points;
    /// The orbit of 0 runs from the first point to this one. Pixels move over to it when their own no longer serves.
    int criticalEnd = 0;
    /// The orbit of the view's centre runs from here to the last point. For the Mandelbrot set the two are the same.
    int centreStart = 0;
};

/// For the Julia set of `constant`, or without one for the Mandelbrot set.
ReferenceOrbits traceOrbits(glm::dvec2 centre, std::optional<glm::dvec2> constant, int limit);

} // namespace linden
