// The meshes of the built-in shapes, at size 1. A leaf runs from the origin to +Y with its upper face toward +Z.
#pragma once

#include "base/shape_kind.hpp"
#include "model/model.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <vector>

namespace linden {

struct MeshVertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// The distance from the nearest main vein, and how far along that vein.
    glm::vec2 vein;
};

struct Mesh {
    std::vector<MeshVertex> vertices;
    std::vector<std::uint32_t> triangles;
};

enum class MeshDetail : std::uint8_t { Coarse, Fine };

/// Both details show the same area, so that a crown keeps its density with distance.
const Mesh& shapeMesh(ShapeKind kind, MeshDetail detail);

/// With one normal to each triangle.
Mesh polygonMesh(const PolygonMesh& polygon);

/// The mean area that the mesh shows from a random direction.
float shownArea(ShapeKind kind);

constexpr bool isRound(ShapeKind kind) {
    return kind == ShapeKind::Sphere || kind == ShapeKind::Fruit;
}

/// What a model's clusters reckon `shownArea` to be, since they do not know which leaf `~leaf` stands for.
constexpr float nominalArea(ShapeKind kind) {
    return isRound(kind) ? 0.785F : 0.2F;
}

constexpr glm::vec3 shapeCentre(ShapeKind kind) {
    return {0, isRound(kind) ? 0 : 0.5F, 0};
}

} // namespace linden
