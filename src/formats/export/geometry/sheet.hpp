// Open surfaces: leaves, petals and polygons.
#pragma once

#include "scene/shape_mesh.hpp"

namespace linden {

/// The loops along which the surface ends, each counterclockwise as seen from its front.
std::vector<std::vector<glm::vec3>> rimsOf(const Mesh& sheet);

/// The sheet's front, its back, and a wall between their rims. It has no thickness until each vertex is moved by its
/// normal times half of the one wanted.
Mesh slabOf(Mesh sheet);

} // namespace linden
