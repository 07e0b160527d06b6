// The ground as triangles with colours, for export. The renderer makes its own, to suit each view.
#pragma once

#include "scene/scene.hpp"

#include <vector>

namespace linden {

struct GroundVertex {
    /// In the world.
    glm::dvec3 position;
    glm::vec3 normal;
    /// In sRGB, from 0 to 1: the mean of the grass, litter, rock and snow there.
    glm::vec3 color;
};

struct GroundMesh {
    /// In rows along X, one for each Z.
    std::vector<GroundVertex> vertices;
    /// Counter-clockwise from above.
    std::vector<std::uint32_t> triangles;
};

/// The square with this lowest X and Z, cut into `cells` by `cells` squares. Cells as wide as Ground::cellSide lose
/// nothing of a terrain.
GroundMesh groundMeshOf(const Scene& scene, glm::dvec2 corner, double side, int cells);

} // namespace linden
