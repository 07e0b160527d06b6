#include "scene/shape_mesh.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

/// Its length is twice the triangle's area.
glm::vec3 faceNormal(const Mesh& mesh, std::size_t first) {
    const auto corner = [&](std::size_t i) { return mesh.vertices[mesh.triangles[first + i]].position; };
    return glm::cross(corner(1) - corner(0), corner(2) - corner(0));
}

float surfaceArea(const Mesh& mesh) {
    float area = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
        area += glm::length(faceNormal(mesh, i)) / 2;
    }
    return area;
}

void addNormals(Mesh& mesh) {
    for (MeshVertex& vertex : mesh.vertices) {
        vertex.normal = {0, 0, 1e-12F};
    }
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        mesh.vertices[mesh.triangles[i]].normal += faceNormal(mesh, i - i % 3);
    }
    for (MeshVertex& vertex : mesh.vertices) {
        vertex.normal = glm::normalize(vertex.normal);
    }
}

/// Joins rows of `columns` vertices into a surface, without the triangles that collapse at a point.
void stitchRows(Mesh& mesh, std::uint32_t columns) {
    const auto add = [&mesh](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        mesh.triangles.insert(mesh.triangles.end(), {a, b, c});
        if (glm::length(faceNormal(mesh, mesh.triangles.size() - 3)) < 1e-7F) {
            mesh.triangles.resize(mesh.triangles.size() - 3);
        }
    };
    for (std::uint32_t i = 0; i + columns + 1 < mesh.vertices.size(); ++i) {
        if (i % columns != columns - 1) {
            add(i, i + 1, i + columns + 1);
            add(i, i + columns + 1, i + columns);
        }
    }
}

/// Lifts a point of a blade out of its plane.
glm::vec3 curled(float x, float y, float arch, float fold) {
    return {x, y, arch * y * (0.55F - y) + fold * std::abs(x)};
}

/// A strip on each side of the midrib.
Mesh pinnateBlade(const BladeGeometry& blade) {
    Mesh mesh;
    for (const BladeGeometry::Point point : blade.outline) {
        // The edge runs ahead of the midrib, so that lobes and veins point toward the tip.
        const float ahead = std::min(point.y + 0.25F * point.x * (1 - point.y), 1.0F);
        for (const glm::vec2 at : {glm::vec2{-point.x, ahead}, glm::vec2{0, point.y}, glm::vec2{point.x, ahead}}) {
            mesh.vertices.push_back({curled(at.x, at.y, blade.arch, blade.fold)});
        }
    }
    stitchRows(mesh, 3);
    return mesh;
}

/// Four triangles about the midrib.
Mesh coarseBlade(const BladeGeometry& blade) {
    Mesh mesh;
    const float low = blade.shoulder - 0.16F;
    const float high = blade.shoulder + 0.24F;
    const std::array<glm::vec2, 6> rim{
        {{0, 0.04F}, {0.25F, low}, {0.21F, high}, {0, 1}, {-0.21F, high}, {-0.25F, low}}};
    for (const glm::vec2 corner : rim) {
        mesh.vertices.push_back({curled(corner.x, corner.y, blade.arch, blade.coarseFold)});
    }
    mesh.triangles = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5};
    return mesh;
}

/// A fan from where the veins meet.
Mesh palmateBlade(const BladeGeometry& blade) {
    constexpr glm::vec2 hub{0, 0.27F};
    Mesh mesh;
    mesh.vertices.push_back({curled(hub.x, hub.y, blade.arch, blade.fold)});
    const auto count = static_cast<std::uint32_t>(2 * blade.outline.size() - 1);
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto [x, y] = blade.outline[std::min(i, count - 1 - i)];
        const glm::vec2 point{i < blade.outline.size() ? x : -x, y};
        mesh.vertices.push_back({curled(point.x, y, blade.arch, blade.fold)});
        mesh.triangles.insert(mesh.triangles.end(), {0, i + 1, (i + 1) % count + 1});
    }
    return mesh;
}

Mesh needleSpray(const NeedleGeometry& needles, int count) {
    constexpr float goldenAngleRadians = 2.39996F;
    Mesh mesh;
    for (int i = 0; i < count; ++i) {
        const float along = static_cast<float>(i) / static_cast<float>(count - 1);
        const float around = goldenAngleRadians * static_cast<float>(i);
        const glm::vec3 out{std::cos(around), 0, needles.depth * std::sin(around)};
        const glm::vec3 base{0, (0.74F - 0.26F * (needles.length - 1)) * along, 0};
        const glm::vec3 needle =
            (out * (0.25F - 0.16F * along * along) + glm::vec3{0, 0.17F + 0.09F * along, 0}) * needles.length;
        const glm::vec3 across =
            glm::normalize(glm::cross(needle, {0.1F, 0, 1})) * (needles.totalWidth / 2 / static_cast<float>(count));
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back({base - across});
        mesh.vertices.push_back({base + across});
        mesh.vertices.push_back({base + needle});
        mesh.triangles.insert(mesh.triangles.end(), {first, first + 1, first + 2});
    }
    return mesh;
}

Mesh ball(std::uint32_t rings, float dimple) {
    Mesh mesh;
    const std::uint32_t sides = 2 * rings;
    // The corners lie a little outside the sphere, so that the outline has a sphere's area.
    const float radius = 0.5F * (1 + 0.8F / static_cast<float>(rings * rings));
    for (std::uint32_t ring = 0; ring <= rings; ++ring) {
        const float polar = pi * static_cast<float>(ring) / static_cast<float>(rings);
        const float girth = ring % rings == 0 ? 0 : std::sin(polar);
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const float around = 2 * pi * static_cast<float>(side % sides) / static_cast<float>(sides);
            const glm::vec3 normal{girth * std::sin(around), -std::cos(polar), girth * std::cos(around)};
            const glm::vec3 pressed{normal.x, normal.y * (1 - dimple * std::exp(-6 * girth * girth)), normal.z};
            mesh.vertices.push_back({pressed * radius, normal});
        }
    }
    stitchRows(mesh, sides + 1);
    return mesh;
}

/// By MeshDetail.
using MeshPair = std::array<Mesh, 2>;

/// Widens the coarse mesh to the area of the fine one.
MeshPair sheetMeshes(Mesh coarse, Mesh fine) {
    for (int pass = 0; pass < 4; ++pass) {
        const float widening = surfaceArea(fine) / surfaceArea(coarse);
        for (MeshVertex& vertex : coarse.vertices) {
            vertex.position.x *= widening;
        }
    }
    addNormals(coarse);
    addNormals(fine);
    return {std::move(coarse), std::move(fine)};
}

MeshPair meshesOf(const BladeGeometry& blade) {
    assert(blade.outline.size() >= 3);
    return sheetMeshes(coarseBlade(blade), blade.palmate ? palmateBlade(blade) : pinnateBlade(blade));
}

MeshPair meshesOf(const NeedleGeometry& needles) {
    return sheetMeshes(needleSpray(needles, needles.coarseCount), needleSpray(needles, needles.fineCount));
}

MeshPair meshesOf(const BallGeometry& geometry) {
    return {ball(5, geometry.coarseDimple), ball(geometry.fineRings, geometry.fineDimple)};
}

struct MeshedShape {
    MeshPair meshes;
    float shownArea;
};

const MeshedShape& meshedShape(ShapeId id) {
    static const std::vector<MeshedShape> all = [] {
        std::vector<MeshedShape> made;
        for (const ShapeSpec& shape : shapeTable()) {
            const MeshPair meshes = std::visit([](const auto& geometry) { return meshesOf(geometry); }, shape.geometry);
            // Cauchy's surface area formula: a convex body shows a quarter of its area on average, and a sheet half.
            made.push_back({meshes, surfaceArea(meshes.back()) / (shape.round() ? 4.0F : 2.0F)});
        }
        return made;
    }();
    return all.at(id);
}

} // namespace

const Mesh& shapeMesh(ShapeId shape, MeshDetail detail) {
    return meshedShape(shape).meshes.at(static_cast<std::size_t>(detail));
}

Mesh polygonMesh(const PolygonMesh& polygon) {
    Mesh mesh;
    for (const std::uint32_t index : polygon.triangles) {
        mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
        mesh.vertices.push_back({polygon.vertices[index]});
    }
    addNormals(mesh);
    return mesh;
}

float shownArea(ShapeId shape) {
    return meshedShape(shape).shownArea;
}

} // namespace linden
