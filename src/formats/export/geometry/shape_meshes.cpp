#include "formats/export/geometry/shape_meshes.hpp"

#include "formats/export/geometry/own_images.hpp"
#include "formats/export/geometry/own_shape_mesher.hpp"
#include "formats/export/geometry/sheet.hpp"
#include "model/shape_bounds.hpp"

#include <map>

namespace linden {
namespace {

/// The size, in tolerances, from which a shape gets its fine mesh.
constexpr double fineFrom = 40;
/// The most that a kept leaf is scaled up by. Beyond it, the crown thins instead.
constexpr double maxEnlargement = 10;

/// The meshes at size 1, each made when it is first needed.
class UnitMeshes {
public:
    UnitMeshes(const Skeleton& skeleton, bool solid)
        : skeleton_(skeleton), solid_(solid), made_(2 * firstPolygonMesh + skeleton.model.polygons.size()) {}

    const Mesh& of(MeshId id, MeshDetail detail) {
        const bool builtIn = id < firstPolygonMesh;
        std::optional<Mesh>& mesh = made_[builtIn && detail == MeshDetail::Coarse ? id : firstPolygonMesh + id];
        if (!mesh) {
            const Mesh loose = builtIn ? shapeMesh(drawnShape(id, skeleton_.material.leafShape), detail)
                                       : polygonMesh(skeleton_.model.polygons[id - firstPolygonMesh]);
            mesh = welded(solid_ && !isRound(id) ? solidify(loose) : loose);
        }
        return *mesh;
    }

private:
    const Skeleton& skeleton_;
    bool solid_;
    std::vector<std::optional<Mesh>> made_;
};

void appendInstance(SurfaceMesh& mesh, const Mesh& pattern, const SkeletonShape& placed, double thickness) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    const bool upright = placed.mesh < firstPolygonMesh && !isRound(placed.mesh);
    const float spread = placed.mesh < firstPolygonMesh ? 1 : 0.5F;
    for (const MeshVertex& vertex : pattern.vertices) {
        const glm::dvec3 local =
            glm::dvec3(vertex.position) * placed.size + glm::dvec3(vertex.normal) * (thickness / 2);
        mesh.vertices.push_back({placed.origin + placed.rotation * local,
                                 glm::normalize(placed.rotation * glm::dvec3(vertex.normal)),
                                 {0.5F + spread * vertex.position.x, (upright ? 1 : 0.5F) - spread * vertex.position.y},
                                 colorBytes(placed.color)});
    }
    for (std::size_t i = 0; i < pattern.triangles.size(); i += 3) {
        mesh.addTriangle(first + pattern.triangles[i], first + pattern.triangles[i + 1],
                         first + pattern.triangles[i + 2]);
    }
}

} // namespace

Mesh welded(const Mesh& loose) {
    Mesh mesh;
    std::map<std::array<float, 6>, std::uint32_t> known;
    for (const std::uint32_t index : loose.triangles) {
        const MeshVertex& vertex = loose.vertices[index];
        const glm::vec3 facing = glm::round(vertex.normal * 256.0F);
        const auto [entry, isNew] =
            known.try_emplace({vertex.position.x, vertex.position.y, vertex.position.z, facing.x, facing.y, facing.z},
                              static_cast<std::uint32_t>(mesh.vertices.size()));
        if (isNew) {
            mesh.vertices.push_back(vertex);
        }
        mesh.triangles.push_back(entry->second);
    }
    return mesh;
}

ShapeMeshSizes meshShapes(const Skeleton& skeleton, const MeshTolerances& tolerances, SurfaceMesh* sheets,
                          SurfaceMesh* balls, ExportJob& job) {
    UnitMeshes unitMeshes(skeleton, tolerances.solid());
    OwnShapeMesher ownShapes(tolerances);
    const Image* leafImage = skeleton.material.leafImage.get();
    const std::optional<OwnShape> leaf = leafImage != nullptr ? leafOfImage(skeleton.material) : std::nullopt;
    ShapeMeshSizes sizes;
    skeleton.forEachPlacedShape([&](SkeletonShape placed) {
        job.step();
        const bool ball = isRound(placed.mesh);
        const MeshDetail detail =
            placed.size >= fineFrom * tolerances.tolerance ? MeshDetail::Fine : MeshDetail::Coarse;
        // A tiling needs every tile, but a crown looks the same with fewer, larger leaves of the same total area (Cook
        // and others, "Stochastic simplification of aggregate detail", 2007).
        const bool expendable =
            placed.mesh < firstPolygonMesh || placed.mesh >= firstOwnMesh || skeleton.material.tubes == TubeStyle::Wood;
        if (const double share = 2 * placed.size / tolerances.smallest;
            expendable && tolerances.smallest > 0 && share < 1) {
            if (placed.random >= share * share) {
                return;
            }
            placed.size *= std::min(1 / share, maxEnlargement);
        }
        if (const OwnShape* own = ownShapeOf(skeleton.model, placed.mesh)) {
            (own->closed ? sizes.balls : sizes.sheets)
                .add(ownShapes.append(*own, placed, own->closed ? balls : sheets));
            return;
        }
        if (placed.mesh == genericLeaf && leafImage != nullptr) {
            sizes.sheets.add(leaf ? ownShapes.append(*leaf, placed, sheets) : MeshSize{});
            return;
        }
        if (ball) {
            placed.size = std::max(placed.size, tolerances.thickness);
        }
        const Mesh& pattern = unitMeshes.of(placed.mesh, detail);
        (ball ? sizes.balls : sizes.sheets)
            .add({static_cast<double>(pattern.vertices.size()), static_cast<double>(pattern.triangles.size()) / 3});
        if (SurfaceMesh* mesh = ball ? balls : sheets; mesh != nullptr) {
            appendInstance(*mesh, pattern, placed, ball ? 0 : tolerances.thickness);
        }
    });
    return sizes;
}

} // namespace linden
