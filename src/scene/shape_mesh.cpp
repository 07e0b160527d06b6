#include "scene/shape_mesh.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

namespace linden {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

/// Twice the area long.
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

/// How a blade leaves its plane: it arches along its length, and its halves rise from the midrib.
struct Curl {
    float arch;
    float fold;

    [[nodiscard]] glm::vec3 operator()(float x, float y) const {
        return {x, y, arch * y * (0.55F - y) + fold * std::abs(x)};
    }
};

/// A blade from its outline's right half: half-widths and the heights that they stand at, from base to tip.
Mesh blade(std::span<const glm::vec2> outline, Curl curl) {
    Mesh mesh;
    for (const glm::vec2 point : outline) {
        // The edge runs ahead of the midrib, so that lobes and veins point toward the tip.
        const float ahead = std::min(point.y + 0.25F * point.x * (1 - point.y), 1.0F);
        mesh.vertices.push_back({curl(-point.x, ahead), {}, {-point.x, ahead}});
        mesh.vertices.push_back({curl(0, point.y), {}, {0, point.y}});
        mesh.vertices.push_back({curl(point.x, ahead), {}, {point.x, ahead}});
    }
    stitchRows(mesh, 3);
    return mesh;
}

/// Four triangles about the midrib, widest at `shoulder`.
Mesh coarseBlade(float shoulder, Curl curl) {
    Mesh mesh;
    const std::array<glm::vec2, 6> corners{{{0, 0.04F},
                                            {0.25F, shoulder - 0.16F},
                                            {0.21F, shoulder + 0.24F},
                                            {0, 1},
                                            {-0.21F, shoulder + 0.24F},
                                            {-0.25F, shoulder - 0.16F}}};
    for (const glm::vec2 corner : corners) {
        mesh.vertices.push_back({curl(corner.x, corner.y), {}, corner});
    }
    mesh.triangles = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5};
    return mesh;
}

// clang-format off
constexpr std::array<glm::vec2, 10> ovalOutline{{
    {0.008F, 0}, {0.01F, 0.1F}, {0.14F, 0.13F}, {0.245F, 0.21F}, {0.3F, 0.34F}, {0.29F, 0.49F}, {0.225F, 0.65F},
    {0.125F, 0.8F}, {0.045F, 0.91F}, {0, 1}}};
constexpr std::array<glm::vec2, 18> lobedOutline{{
    {0.008F, 0}, {0.012F, 0.07F}, {0.13F, 0.13F}, {0.16F, 0.19F}, {0.09F, 0.24F}, {0.22F, 0.29F}, {0.26F, 0.36F},
    {0.23F, 0.41F}, {0.13F, 0.44F}, {0.29F, 0.52F}, {0.32F, 0.6F}, {0.27F, 0.65F}, {0.14F, 0.67F}, {0.23F, 0.77F},
    {0.21F, 0.84F}, {0.1F, 0.85F}, {0.075F, 0.96F}, {0, 1}}};
constexpr std::array<glm::vec2, 7> narrowOutline{{
    {0.006F, 0}, {0.05F, 0.12F}, {0.082F, 0.3F}, {0.08F, 0.5F}, {0.057F, 0.7F}, {0.028F, 0.87F}, {0, 1}}};
constexpr std::array<glm::vec2, 8> petalOutline{{
    {0.02F, 0}, {0.13F, 0.13F}, {0.29F, 0.32F}, {0.38F, 0.52F}, {0.37F, 0.71F}, {0.28F, 0.87F}, {0.14F, 0.98F},
    {0, 0.94F}}};
/// From the stalk round to the tip.
constexpr std::array<glm::vec2, 15> mapleOutline{{
    {0.008F, 0}, {0.01F, 0.24F}, {0.16F, 0.19F}, {0.36F, 0.17F}, {0.27F, 0.31F}, {0.41F, 0.41F}, {0.38F, 0.46F},
    {0.5F, 0.68F}, {0.3F, 0.64F}, {0.28F, 0.7F}, {0.13F, 0.55F}, {0.2F, 0.83F}, {0.1F, 0.8F}, {0.05F, 0.9F}, {0, 1}}};
// clang-format on

/// A fan from where the veins meet.
Mesh mapleLeaf(Curl curl) {
    constexpr glm::vec2 hub{0, 0.27F};
    constexpr float betweenVeins = 0.89F;
    std::vector<glm::vec2> rim(mapleOutline.begin(), mapleOutline.end());
    for (std::size_t i = mapleOutline.size() - 1; i-- > 0;) {
        rim.emplace_back(-mapleOutline.at(i).x, mapleOutline.at(i).y);
    }
    Mesh mesh;
    mesh.vertices.push_back({curl(hub.x, hub.y), {}, {0, 0}});
    for (const glm::vec2 point : rim) {
        const float offVein = std::remainder(std::atan2(point.x, point.y - hub.y), betweenVeins);
        const float length = glm::distance(point, hub);
        mesh.vertices.push_back({curl(point.x, point.y), {}, {std::abs(offVein) * length, length}});
    }
    const auto count = static_cast<std::uint32_t>(rim.size());
    for (std::uint32_t i = 1; i <= count; ++i) {
        mesh.triangles.insert(mesh.triangles.end(), {0, i, i % count + 1});
    }
    return mesh;
}

/// Needles in a flattened spiral about a shoot.
Mesh needleSpray(int count) {
    constexpr float goldenAngle = 2.39996F;
    constexpr float totalWidth = 2.1F;
    Mesh mesh;
    for (int i = 0; i < count; ++i) {
        const float along = static_cast<float>(i) / static_cast<float>(count - 1);
        const float around = goldenAngle * static_cast<float>(i);
        const glm::vec3 out{std::cos(around), 0, 0.6F * std::sin(around)};
        const glm::vec3 base{0, 0.74F * along, 0};
        const glm::vec3 needle = out * (0.25F - 0.16F * along * along) + glm::vec3{0, 0.17F + 0.09F * along, 0};
        const glm::vec3 across =
            glm::normalize(glm::cross(needle, {0.1F, 0, 1})) * (totalWidth / 2 / static_cast<float>(count));
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back({base - across, {}, {0.1F, 0}});
        mesh.vertices.push_back({base + across, {}, {0.1F, 0}});
        mesh.vertices.push_back({base + needle, {}, {0.2F, 0.1F}});
        mesh.triangles.insert(mesh.triangles.end(), {first, first + 1, first + 2});
    }
    return mesh;
}

/// `dimple` presses the poles in, as on an apple.
Mesh ball(std::uint32_t rings, float dimple) {
    Mesh mesh;
    const std::uint32_t sides = 2 * rings;
    // The corners stand a little proud, so that the outline has a sphere's area.
    const float radius = 0.5F * (1 + 0.8F / static_cast<float>(rings * rings));
    for (std::uint32_t ring = 0; ring <= rings; ++ring) {
        const float polar = pi * static_cast<float>(ring) / static_cast<float>(rings);
        const float girth = ring % rings == 0 ? 0 : std::sin(polar);
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const float around = 2 * pi * static_cast<float>(side % sides) / static_cast<float>(sides);
            const glm::vec3 normal{girth * std::sin(around), -std::cos(polar), girth * std::cos(around)};
            const glm::vec3 pressed{normal.x, normal.y * (1 - dimple * std::exp(-6 * girth * girth)), normal.z};
            mesh.vertices.push_back({pressed * radius, normal, {1, 0}});
        }
    }
    stitchRows(mesh, sides + 1);
    return mesh;
}

using Details = std::array<Mesh, 2>;

Details leafDetails(Mesh coarse, Mesh fine) {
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

Details makeDetails(ShapeKind kind) {
    constexpr Curl leafCurl{0.3F, 0.22F};
    constexpr Curl narrowCurl{0.3F, 0.3F};
    constexpr Curl mapleCurl{0.25F, 0.1F};
    constexpr Curl petalCurl{-0.45F, 0.3F};
    switch (kind) {
    case ShapeKind::Sphere:
        return {ball(5, 0), ball(14, 0)};
    case ShapeKind::Fruit:
        return {ball(5, 0.2F), ball(12, 0.25F)};
    case ShapeKind::Lobed:
        return leafDetails(coarseBlade(0.55F, leafCurl), blade(lobedOutline, leafCurl));
    case ShapeKind::Maple:
        return leafDetails(coarseBlade(0.45F, mapleCurl), mapleLeaf(mapleCurl));
    case ShapeKind::Narrow:
        return leafDetails(coarseBlade(0.4F, {narrowCurl.arch, 0.1F}), blade(narrowOutline, narrowCurl));
    case ShapeKind::Needles:
        return leafDetails(needleSpray(9), needleSpray(56));
    case ShapeKind::Petal:
        return leafDetails(coarseBlade(0.62F, petalCurl), blade(petalOutline, petalCurl));
    case ShapeKind::Leaf:
    case ShapeKind::Oval:
        break;
    }
    return leafDetails(coarseBlade(0.42F, leafCurl), blade(ovalOutline, leafCurl));
}

template <class Make>
auto forEveryKind(Make make) {
    std::array<decltype(make(ShapeKind::Leaf)), shapeNames.size()> table;
    for (std::size_t kind = 0; kind < table.size(); ++kind) {
        table.at(kind) = make(static_cast<ShapeKind>(kind));
    }
    return table;
}

} // namespace

const Mesh& shapeMesh(ShapeKind kind, MeshDetail detail) {
    static const auto meshes = forEveryKind(makeDetails);
    return meshes.at(static_cast<std::size_t>(kind)).at(static_cast<std::size_t>(detail));
}

Mesh polygonMesh(const PolygonMesh& polygon) {
    Mesh mesh;
    for (const std::uint32_t index : polygon.triangles) {
        mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
        mesh.vertices.push_back({polygon.vertices[index], {}, {1, 0}});
    }
    addNormals(mesh);
    return mesh;
}

float shownArea(ShapeKind kind) {
    // Cauchy: a sheet shows half its area on average, and a convex body a quarter.
    static const auto areas = forEveryKind(
        [](ShapeKind each) { return surfaceArea(shapeMesh(each, MeshDetail::Fine)) / (isRound(each) ? 4.0F : 2.0F); });
    return areas.at(static_cast<std::size_t>(kind));
}

} // namespace linden
