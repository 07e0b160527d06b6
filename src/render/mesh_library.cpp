#include "render/mesh_library.hpp"

#include "render/gl/attributes.hpp"
#include "render/gl/target.hpp"

#include <cmath>
#include <numbers>

namespace linden {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

/// A triangle or a quad of the corners that facet.vert takes.
Mesh outlineMesh(const std::vector<glm::vec3>& corners) {
    Mesh mesh;
    for (const glm::vec3 corner : corners) {
        mesh.vertices.push_back({corner, {}, {}});
    }
    mesh.triangles =
        corners.size() == 3 ? std::vector<std::uint32_t>{0, 1, 2} : std::vector<std::uint32_t>{0, 1, 2, 0, 2, 3};
    return mesh;
}

/// Rings of the `around` and `latitude` that cylinder.vert takes, from the start's pole to the end's.
Mesh cylinderMesh(std::uint32_t sides, std::uint32_t capRings) {
    Mesh mesh;
    // The corners stand a little proud, so that the mean width is the circle's.
    const float proud = pi / static_cast<float>(sides) / std::sin(pi / static_cast<float>(sides));
    const std::uint32_t rings = 2 * (capRings + 1);
    for (std::uint32_t ring = 0; ring < rings; ++ring) {
        const bool atEnd = ring > capRings;
        const std::uint32_t fromEquator = atEnd ? ring - capRings - 1 : capRings - ring;
        const float latitude =
            capRings > 0 ? pi / 2 * static_cast<float>(fromEquator) / static_cast<float>(capRings) : 0;
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const float angle = 2 * pi * static_cast<float>(side % sides) / static_cast<float>(sides);
            mesh.vertices.push_back(
                {{proud * std::cos(angle), proud * std::sin(angle),
                  static_cast<float>(side) / static_cast<float>(sides)},
                 {atEnd ? 1 : 0, std::max(std::cos(latitude), 0.0F), std::sin(atEnd ? latitude : -latitude)},
                 {}});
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

} // namespace

std::vector<MeshBuffers::Range> MeshBuffers::upload(std::span<const Mesh> meshes) {
    std::vector<Range> ranges;
    Mesh all;
    for (const Mesh& mesh : meshes) {
        ranges.push_back({all.triangles.size(), mesh.triangles.size()});
        for (const std::uint32_t index : mesh.triangles) {
            all.triangles.push_back(static_cast<std::uint32_t>(all.vertices.size()) + index);
        }
        all.vertices.insert(all.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
    }
    bind();
    glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
    glBufferData(GL_ARRAY_BUFFER, std::ssize(all.vertices) * GLsizeiptr{sizeof(MeshVertex)}, all.vertices.data(),
                 GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::ssize(all.triangles) * 4, all.triangles.data(), GL_STATIC_DRAW);
    checkGl();
    constexpr std::array<Attribute, 3> layout{{{3}, {3}, {2}}};
    pointAttributes(layout, 0, sizeof(MeshVertex), 0, 0);
    return ranges;
}

MeshLibrary::MeshLibrary() {
    constexpr float bulge = 1.5F;
    std::vector<Mesh> meshes{outlineMesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}),
                             outlineMesh({{-1, 0, 0}, {-0.15F, -1, 0}, {1, 0, 0}, {-0.15F, 1, 0}}),
                             outlineMesh({{-1, -1, -bulge}, {1, -1, -bulge}, {1, 1, bulge}, {-1, 1, bulge}})};
    firstCylinder_ = meshes.size();
    for (const int sides : cylinderSides) {
        meshes.push_back(cylinderMesh(sides, 0));
        meshes.push_back(cylinderMesh(sides, sides / 4));
    }
    firstShape_ = meshes.size();
    for (std::size_t kind = 0; kind < shapeNames.size(); ++kind) {
        meshes.push_back(shapeMesh(static_cast<ShapeKind>(kind), MeshDetail::Coarse));
        meshes.push_back(shapeMesh(static_cast<ShapeKind>(kind), MeshDetail::Fine));
    }
    ranges_ = buffers_.upload(meshes);
}

} // namespace linden
