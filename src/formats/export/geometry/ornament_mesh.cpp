#include "formats/export/geometry/ornament_mesh.hpp"

#include "formats/export/geometry/sheet.hpp"
#include "model/shape_bounds.hpp"

#include <map>

namespace linden {
namespace {

/// A shape of so many tolerances shows its lobes, or its roundness.
constexpr double fineFrom = 40;
/// Beyond this a leaf no longer passes for one, and the crown thins instead.
constexpr double mostEnlargement = 10;

/// With one vertex wherever several agree in place and normal.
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

/// The meshes at size 1, each made when it is first needed.
class Patterns {
public:
    Patterns(const Skeleton& skeleton, bool solid)
        : skeleton_(skeleton), solid_(solid), made_(2 * firstPolygonMesh + skeleton.model.polygons.size()) {}

    const Mesh& of(MeshId id, MeshDetail detail) {
        const bool builtIn = id < firstPolygonMesh;
        std::optional<Mesh>& mesh = made_[builtIn && detail == MeshDetail::Coarse ? id : firstPolygonMesh + id];
        if (!mesh) {
            const Mesh loose = builtIn ? shapeMesh(skeleton_.palette.kindOf(id), detail)
                                       : polygonMesh(skeleton_.model.polygons[id - firstPolygonMesh]);
            mesh = welded(solid_ && !isBall(id) ? slabOf(loose) : loose);
        }
        return *mesh;
    }

private:
    const Skeleton& skeleton_;
    bool solid_;
    std::vector<std::optional<Mesh>> made_;
};

void stamp(SurfaceMesh& mesh, const Mesh& pattern, const Ornament& ornament, double thickness) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    const bool upright = ornament.mesh < firstPolygonMesh && !isBall(ornament.mesh);
    const float spread = ornament.mesh < firstPolygonMesh ? 1 : 0.5F;
    for (const MeshVertex& vertex : pattern.vertices) {
        const glm::dvec3 local =
            glm::dvec3(vertex.position) * ornament.size + glm::dvec3(vertex.normal) * (thickness / 2);
        mesh.vertices.push_back({ornament.origin + ornament.rotation * local,
                                 glm::normalize(ornament.rotation * glm::dvec3(vertex.normal)),
                                 {0.5F + spread * vertex.position.x, (upright ? 1 : 0.5F) - spread * vertex.position.y},
                                 colorBytes(ornament.color)});
    }
    for (std::size_t i = 0; i < pattern.triangles.size(); i += 3) {
        mesh.addTriangle(first + pattern.triangles[i], first + pattern.triangles[i + 1],
                         first + pattern.triangles[i + 2]);
    }
}

} // namespace

OrnamentSizes meshOrnaments(const Skeleton& skeleton, const Fidelity& fidelity, SurfaceMesh* sheets, SurfaceMesh* balls,
                            ExportJob& job) {
    Patterns patterns(skeleton, fidelity.solid());
    OrnamentSizes sizes;
    skeleton.forEachOrnament([&](Ornament ornament) {
        job.step();
        const bool ball = isBall(ornament.mesh);
        const MeshDetail detail =
            ornament.size >= fineFrom * fidelity.tolerance ? MeshDetail::Fine : MeshDetail::Coarse;
        // A tiling needs every tile, but a crown looks the same with fewer, larger leaves of the same total area (Cook
        // and others, "Stochastic simplification of aggregate detail", 2007).
        const bool expendable = ornament.mesh < firstPolygonMesh || skeleton.material.tubes == TubeStyle::Wood;
        if (const double share = 2 * ornament.size / fidelity.smallest;
            expendable && fidelity.smallest > 0 && share < 1) {
            if (ornament.lot >= share * share) {
                return;
            }
            ornament.size *= std::min(1 / share, mostEnlargement);
        }
        if (ball) {
            ornament.size = std::max(ornament.size, fidelity.thickness);
        }
        const Mesh& pattern = patterns.of(ornament.mesh, detail);
        (ball ? sizes.balls : sizes.sheets)
            .add({static_cast<double>(pattern.vertices.size()), static_cast<double>(pattern.triangles.size()) / 3});
        if (SurfaceMesh* mesh = ball ? balls : sheets; mesh != nullptr) {
            stamp(*mesh, pattern, ornament, ball ? 0 : fidelity.thickness);
        }
    });
    return sizes;
}

} // namespace linden
