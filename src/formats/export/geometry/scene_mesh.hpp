// A scene as triangles, at the detail or within the budget that an export asks for.
#pragma once

#include "formats/export/export_job.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "scene/scene.hpp"

namespace linden {

/// Resolution is a specimen's longest side over the tolerance. These are the named details; below the first, small
/// branches and leaves start to be left out.
inline constexpr std::array<double, exportDetailNames.size()> namedResolutions{400, 2000, 10'000};
inline constexpr double minResolution = 2;

MeshTolerances tolerancesAt(const Model& model, double resolution);

struct SurfaceMaterial {
    std::string_view name;
    double roughness = 1;
    bool twoSided = false;
};

/// A specimen's meshes are its tubes, its sheets and its balls, and these are their materials. Tubes are either of
/// the first two.
inline constexpr std::array<SurfaceMaterial, 4> surfaceMaterials{
    {{"wood", 0.9}, {"pipe", 0.4}, {"foliage", 0.6, true}, {"fruit", 0.35}}};

enum MaterialIndex : std::uint8_t { WoodMaterial, PipeMaterial, FoliageMaterial, FruitMaterial };

/// One mesh to each of `surfaceMaterials`, in the model's own space. Some are empty.
using SpecimenMesh = std::array<SurfaceMesh, surfaceMaterials.size()>;

/// The file size and memory that a mesh takes in a format.
struct MeshCost {
    double bytesPerVertex = 0;
    double bytesPerTriangle = 0;
    double maxFileSize = HUGE_VAL;
    /// Whether a specimen is stored once, however often it is planted.
    bool reusesMeshes = false;
    /// The writer builds the whole file in memory, frees the mesh, and then copies the file once.
    bool holdsFile = false;
};

/// `stored` counts each specimen once, and `planted` as often as it stands. `elements` are the segments and shapes.
ExportEstimate estimateOf(std::string contents, const MeshSize& stored, const MeshSize& planted, const MeshCost& cost,
                          double elements);
/// From the counts alone, with three sides to each segment, so that a model far too large is refused at once.
void checkLimitsRoughly(const ExportJob& job, const MeshCost& cost, double elements);
[[noreturn]] void refuseAsOverBudget(double fewest);

void dropUnusedVertices(SurfaceMesh& mesh);

/// A mesh of a specimen where one planting puts it.
struct PlantedMesh {
    const SurfaceMesh& mesh;
    const Planting& planting;
    glm::dmat3 worldFromModel = planting.worldFromModel();

    [[nodiscard]] glm::dvec3 positionOf(std::uint32_t vertex) const {
        return planting.position + worldFromModel * glm::dvec3(mesh.vertices[vertex].position);
    }
    /// Placed and tinted.
    [[nodiscard]] SurfaceVertex vertex(std::uint32_t index) const;
};

struct SceneMesh {
    std::vector<SpecimenMesh> specimens;
    /// Those that are not empty, tree by tree.
    std::vector<PlantedMesh> planted;
    /// Over `planted`.
    MeshSize size;
};

/// Refuses a scene that is too large or empty, and takes the job's progress to `until`. A `thickness` above 0, in the
/// world's units, asks for closed shells.
SceneMesh meshScene(ExportJob& job, const MeshCost& cost, double until, double thickness = 0);

} // namespace linden
