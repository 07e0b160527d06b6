#include "render/lod/primitive.hpp"

#include "scene/maps/leaf_form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

/// A triangle, a quad or a point.
Mesh outlineMesh(const std::vector<glm::vec3>& corners) {
    Mesh mesh;
    for (const glm::vec3 corner : corners) {
        mesh.vertices.push_back({corner, {0, 0, 1}});
    }
    for (std::uint32_t corner = 2; corner < corners.size(); ++corner) {
        mesh.triangles.insert(mesh.triangles.end(), {0, corner - 1, corner});
    }
    return mesh;
}

/// Rings of the `around` and `latitude` that cylinder.vert takes, from the start's pole to the end's.
Mesh cylinderMesh(std::uint32_t sides, std::uint32_t capRings) {
    constexpr float pi = std::numbers::pi_v<float>;
    Mesh mesh;
    // The corners stand a little outside the circle, so that the mean width is the circle's.
    const float outward = pi / static_cast<float>(sides) / std::sin(pi / static_cast<float>(sides));
    const std::uint32_t rings = 2 * (capRings + 1);
    for (std::uint32_t ring = 0; ring < rings; ++ring) {
        const bool atEnd = ring > capRings;
        const std::uint32_t fromEquator = atEnd ? ring - capRings - 1 : capRings - ring;
        const float latitude =
            capRings > 0 ? pi / 2 * static_cast<float>(fromEquator) / static_cast<float>(capRings) : 0;
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const float angle = 2 * pi * static_cast<float>(side % sides) / static_cast<float>(sides);
            mesh.vertices.push_back(
                {{outward * std::cos(angle), outward * std::sin(angle),
                  static_cast<float>(side) / static_cast<float>(sides)},
                 {atEnd ? 1 : 0, std::max(std::cos(latitude), 0.0F), std::sin(atEnd ? latitude : -latitude)}});
        }
    }
    for (std::uint32_t ring = 0; ring + 1 < rings; ++ring) {
        for (std::uint32_t here = ring * (sides + 1); here < ring * (sides + 1) + sides; ++here) {
            const std::uint32_t above = here + sides + 1;
            if (capRings == 0 || ring > 0) {
                mesh.triangles.insert(mesh.triangles.end(), {here, here + 1, above + 1});
            }
            if (capRings == 0 || ring + 2 < rings) {
                mesh.triangles.insert(mesh.triangles.end(), {here, above + 1, above});
            }
        }
    }
    return mesh;
}

/// The two halves of a flat blade, as leaf.vert takes them: the normal's X is the sign of the half.
Mesh bladeMesh(std::uint32_t columns, std::uint32_t rows) {
    Mesh mesh;
    for (const float side : {-1.0F, 1.0F}) {
        for (std::uint32_t row = 0; row <= rows; ++row) {
            for (std::uint32_t column = 0; column <= columns; ++column) {
                const auto here = static_cast<std::uint32_t>(mesh.vertices.size());
                const float x =
                    0.5F * static_cast<float>(column) / static_cast<float>(columns) + std::min(side, 0.0F) / 2;
                mesh.vertices.push_back({{x, static_cast<float>(row) / static_cast<float>(rows), 0}, {side, 0, 0}});
                if (row < rows && column < columns) {
                    const std::uint32_t above = here + columns + 1;
                    mesh.triangles.insert(mesh.triangles.end(), {here, here + 1, above + 1, here, above + 1, above});
                }
            }
        }
    }
    return mesh;
}

void addQuad(Mesh& mesh, const std::array<glm::vec3, 4>& corners, glm::vec3 normal) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (const glm::vec3 corner : corners) {
        mesh.vertices.push_back({corner, normal});
    }
    mesh.triangles.insert(mesh.triangles.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
}

Mesh shootCardsMesh() {
    Mesh mesh;
    for (const glm::vec3 normal : {glm::vec3{0, 0, 1}, glm::vec3{1, 0, 0}}) {
        addQuad(mesh, {{{-0.5F, 0, 0}, {0.5F, 0, 0}, {0.5F, 1, 0}, {-0.5F, 1, 0}}}, normal);
    }
    return mesh;
}

Mesh needlesMesh() {
    Mesh mesh;
    for (int i = 0; i < ShootForm::needles; ++i) {
        const auto [along, around, random] = ShootForm::placeOf(i);
        addQuad(mesh, {{{-1, 0, along}, {1, 0, along}, {1, 1, along}, {-1, 1, along}}},
                {std::cos(around), std::sin(around), random});
    }
    return mesh;
}

/// It tapers from a radius of 1.
Mesh twigMesh() {
    constexpr std::uint32_t sides = 4;
    Mesh mesh;
    for (std::uint32_t side = 0; side < sides; ++side) {
        const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(side) / sides;
        const glm::vec3 normal{std::sin(angle), 0, std::cos(angle)};
        mesh.vertices.push_back({1.2F * normal, normal});
        mesh.vertices.push_back({0.8F * normal + glm::vec3{0, 1, 0}, normal});
        const std::uint32_t next = 2 * ((side + 1) % sides);
        mesh.triangles.insert(mesh.triangles.end(), {2 * side, next, next + 1, 2 * side, next + 1, 2 * side + 1});
    }
    return mesh;
}

/// Each vertex holds the numbers of its triangle and of its corner.
Mesh triangleRunMesh(std::uint32_t triangles) {
    Mesh mesh;
    for (std::uint32_t index = 0; index < 3 * triangles; ++index) {
        mesh.vertices.push_back({glm::uvec3{index / 3, index % 3, 0}});
        mesh.triangles.push_back(index);
    }
    return mesh;
}

std::vector<Mesh> makeTemplates() {
    std::vector<Mesh> meshes(primitives().size());
    const auto meshOf = [&meshes](Primitive primitive) -> Mesh& {
        return meshes.at(static_cast<std::size_t>(primitive));
    };
    for (std::size_t roundness = 0; roundness < cylinderSides.size(); ++roundness) {
        const int sides = cylinderSides.at(roundness);
        for (const bool capped : {false, true}) {
            meshOf(swollenPrimitive(roundness, capped)) = meshOf(cylinderPrimitive(roundness, capped)) =
                cylinderMesh(sides, capped ? std::min(sides / 4, 7) : 0);
        }
    }
    for (std::size_t shape = 0; shape < shapeTable().size(); ++shape) {
        for (const MeshDetail detail : {MeshDetail::Coarse, MeshDetail::Fine}) {
            meshOf(shapePrimitive(shape, detail)) = shapeMesh(shape, detail);
        }
    }
    meshOf(Primitive::PolygonTriangle) = outlineMesh({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    meshOf(Primitive::Ribbon) = meshOf(Primitive::Stroke) =
        outlineMesh({{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}});
    // Both have an area of a half, and their centre of area in the middle of the leaf.
    meshOf(Primitive::LeafQuad) = outlineMesh({{0, 0, 0}, {0.5F, 0.45F, 0}, {0, 1, 0}, {-0.5F, 0.45F, 0}});
    meshOf(Primitive::LeafTriangle) = outlineMesh({{-0.55F, 0.2F, 0}, {0.55F, 0.2F, 0}, {0, 1.11F, 0}});
    // It is twisted, so that it never vanishes edge-on.
    meshOf(Primitive::FlatSprayCard) = meshOf(Primitive::SprayCard) =
        outlineMesh({{-0.5F, 0, -0.06F}, {0.5F, 0, 0.06F}, {0.5F, 1, -0.14F}, {-0.5F, 1, 0.06F}});
    meshOf(Primitive::BladeCard) = bladeMesh(1, 2);
    meshOf(Primitive::BladeMesh) = bladeMesh(3, 10);
    meshOf(Primitive::ShootCards) = shootCardsMesh();
    meshOf(Primitive::ShootNeedles) = needlesMesh();
    meshOf(Primitive::SprayTwig) = twigMesh();
    meshOf(Primitive::OwnLongRun) = triangleRunMesh(longRunTriangles);
    meshOf(Primitive::OwnShortRun) = triangleRunMesh(shortRunTriangles);
    meshOf(Primitive::Splat) = outlineMesh({{0, 0, 0}});
    return meshes;
}

} // namespace

std::span<const Primitive> primitives() {
    static const std::vector<Primitive> all = [] {
        std::vector<Primitive> list(static_cast<std::size_t>(Primitive::Shape) + 2 * shapeTable().size());
        std::ranges::generate(list, [next = 0]() mutable { return static_cast<Primitive>(next++); });
        std::ranges::stable_partition(
            list, [](Primitive each) { return isCylinder(each) || each >= Primitive::FlatSprayCard; });
        return list;
    }();
    return all;
}

const Mesh& templateMesh(Primitive primitive) {
    static const std::vector<Mesh> meshes = makeTemplates();
    return meshes.at(static_cast<std::size_t>(primitive));
}

std::size_t trianglesOf(Primitive primitive) {
    return std::max<std::size_t>(templateMesh(primitive).triangles.size() / 3, 1);
}

std::size_t texelsOf(Primitive primitive) {
    static_assert(sizeof(CylinderRecord) == 5 * 16 && sizeof(TriangleRecord) == 4 * 16 &&
                  sizeof(ShapeRecord) == 3 * 16 && sizeof(SegmentRecord) == 3 * 16 && sizeof(SplatRecord) == 2 * 16);
    static_assert(sizeof(SwollenRecord) == 9 * 16 && sizeof(LeafRecord) == 5 * 16);
    if (isCylinder(primitive) || (isFoliage(primitive) && !isSprayCard(primitive))) {
        return isSwollen(primitive) ? 9 : 5;
    }
    return primitive == Primitive::PolygonTriangle ? 4 : (primitive == Primitive::Splat ? 2 : 3);
}

} // namespace linden
