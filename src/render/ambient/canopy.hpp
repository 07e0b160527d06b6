#pragma once

#include "scene/proxy_spheres.hpp"
#include "scene/scene.hpp"

#include <glm/vec2.hpp>

#include <span>
#include <vector>

namespace linden {

/// How many layers of wood, of shapes, and of leaves that fall in autumn, stand between each point of a square of
/// ground and the sky.
struct Canopy {
    glm::dvec2 corner{0};
    double side = 1;
    int resolution = 0;
    /// Rows along X, one for each Z.
    std::vector<glm::vec3> layers;

    /// Smoothed between the cells; 0 outside the square.
    [[nodiscard]] glm::vec3 at(glm::dvec2 point) const;
    /// False only if next to nothing stands over the square with this lowest corner.
    [[nodiscard]] bool mayCover(glm::dvec2 low, double size) const;
};

/// The canopy of one model standing alone, in its own space. None of its leaves fall.
Canopy canopyOf(const Model& model, std::span<const ProxySphere> spheres);

/// That of all the plantings, from each specimen's own.
Canopy canopyOf(const Scene& scene, std::span<const Canopy* const> bySpecimen);

} // namespace linden
