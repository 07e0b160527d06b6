// The meshes of the shapes in base/shape_table, at size 1. A leaf runs from the origin to +Y with its upper face toward
// +Z.
#pragma once

#include "model/model.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <vector>

namespace linden {

struct MeshVertex {
    glm::vec3 position;
    glm::vec3 normal;
};

struct Mesh {
    std::vector<MeshVertex> vertices;
    std::vector<std::uint32_t> triangles;
};

enum class MeshDetail : std::uint8_t { Coarse, Fine };

/// Both details show the same area, so that a crown keeps its density with distance.
const Mesh& shapeMesh(ShapeId shape, MeshDetail detail);

/// With one normal to each triangle.
Mesh polygonMesh(const PolygonMesh& polygon);

/// The mean area that the mesh shows from a random direction.
float shownArea(ShapeId shape);

} // namespace linden
