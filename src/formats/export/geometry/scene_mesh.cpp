#include "formats/export/geometry/scene_mesh.hpp"

#include "formats/export/geometry/branch_mesh.hpp"
#include "formats/export/geometry/own_images.hpp"
#include "formats/export/geometry/shape_meshes.hpp"
#include "formats/export/plain_text.hpp"

#include <utility>

namespace linden {
namespace {

constexpr int bisections = 10;

using SpecimenSize = std::array<MeshSize, surfaceMaterials.size()>;

struct SceneSize {
    std::vector<SpecimenSize> specimens;
    /// Each specimen once, and each as often as it is planted.
    MeshSize stored;
    MeshSize planted;
};

class SceneMesher {
public:
    SceneMesher(ExportJob& job, double until, double thickness)
        : job_(job), skeletons_(job, until), uses_(skeletons_.bySpecimen.size()), thicknesses_(uses_.size()) {
        for (const Planting& planting : job.scene().plantings) {
            ++uses_[planting.specimen];
            thicknesses_[planting.specimen] = std::max(thicknesses_[planting.specimen], thickness / planting.scale);
        }
    }

    [[nodiscard]] SceneSize count(double resolution) const {
        SceneSize size;
        for (std::size_t specimen = 0; specimen < uses_.size(); ++specimen) {
            for (const MeshSize& part : size.specimens.emplace_back(run(specimen, resolution, nullptr))) {
                size.stored.add(part);
                size.planted.add(part, uses_[specimen]);
            }
        }
        return size;
    }

    /// The highest resolution up to `most` that keeps within the triangle budget, by bisection.
    [[nodiscard]] double fit(double most, double budget) const {
        if (count(most).planted.triangles <= budget) {
            return most;
        }
        double least = minResolution;
        if (const double fewest = count(least).planted.triangles; fewest > budget) {
            refuseAsOverBudget(fewest);
        }
        for (int i = 0; i < bisections; ++i) {
            const double middle = std::sqrt(least * most);
            (count(middle).planted.triangles <= budget ? least : most) = middle;
        }
        return least;
    }

    [[nodiscard]] SpecimenMesh build(std::size_t specimen, double resolution, const SpecimenSize& size) const {
        SpecimenMesh meshes;
        for (std::size_t i = 0; i < meshes.size(); ++i) {
            meshes.at(i).vertices.reserve(static_cast<std::size_t>(size.at(i).vertices));
            meshes.at(i).triangles.reserve(static_cast<std::size_t>(size.at(i).triangles));
        }
        run(specimen, resolution, &meshes);
        std::ranges::for_each(meshes, dropUnusedVertices);
        return meshes;
    }

private:
    SpecimenSize run(std::size_t specimen, double resolution, SpecimenMesh* meshes) const {
        SpecimenSize size;
        const std::optional<Skeleton>& skeleton = skeletons_.bySpecimen[specimen];
        if (!skeleton || !skeleton->model.extent) {
            return size;
        }
        MeshTolerances tolerances = tolerancesAt(skeleton->model, resolution);
        tolerances.thickness = thicknesses_[specimen];
        const auto into = [meshes](MaterialIndex index) { return meshes != nullptr ? &meshes->at(index) : nullptr; };
        const MaterialIndex tubes = skeleton->material.tubes == TubeStyle::Wood ? WoodMaterial : PipeMaterial;
        size.at(tubes) = meshBranches(*skeleton, tolerances, into(tubes), job_);
        if (meshes != nullptr && tubes == WoodMaterial && skeleton->material.barkImage) {
            applyBarkImage(meshes->at(WoodMaterial), *skeleton->material.barkImage);
        }
        const ShapeMeshSizes shapeSizes =
            meshShapes(*skeleton, tolerances, into(FoliageMaterial), into(FruitMaterial), job_);
        size[FoliageMaterial] = shapeSizes.sheets;
        size[FruitMaterial] = shapeSizes.balls;
        return size;
    }

    ExportJob& job_;
    Skeletons skeletons_;
    std::vector<double> uses_;
    std::vector<double> thicknesses_;
};

} // namespace

MeshTolerances tolerancesAt(const Model& model, double resolution) {
    const double side = std::max({longestSide(model.box()), model.width, 1e-30});
    return {.tolerance = side / resolution,
            .smallest = 8 * side * std::max(1 / resolution - 1 / namedResolutions.front(), 0.0)};
}

void refuseAsOverBudget(double fewest) {
    throw std::runtime_error(fmt::format(
        "the coarsest mesh of this model has {}, which is over the budget; raise it, or use fewer iterations",
        countOf(fewest, "triangle")));
}

void dropUnusedVertices(SurfaceMesh& mesh) {
    std::vector<std::uint32_t> newIndex(mesh.vertices.size());
    for (const glm::u32vec3& triangle : mesh.triangles) {
        newIndex[triangle.x] = newIndex[triangle.y] = newIndex[triangle.z] = 1;
    }
    std::uint32_t kept = 0;
    for (std::size_t index = 0; index < newIndex.size(); ++index) {
        if (std::exchange(newIndex[index], kept) != 0) {
            mesh.vertices[kept++] = mesh.vertices[index];
        }
    }
    mesh.vertices.resize(kept);
    for (glm::u32vec3& triangle : mesh.triangles) {
        triangle = {newIndex[triangle.x], newIndex[triangle.y], newIndex[triangle.z]};
    }
}

ExportEstimate estimateOf(std::string contents, const MeshSize& stored, const MeshSize& planted, const MeshCost& cost,
                          double elements) {
    const MeshSize& written = cost.reusesMeshes ? stored : planted;
    const double fileBytes = written.vertices * cost.bytesPerVertex + written.triangles * cost.bytesPerTriangle;
    const double meshBytes = stored.vertices * sizeof(SurfaceVertex) + stored.triangles * sizeof(glm::u32vec3);
    const double heldBytes = cost.holdsFile ? fileBytes : 0;
    const double peakBytes =
        std::max({meshBytes + elements * Skeleton::bytesPerElement, meshBytes + heldBytes, 2 * heldBytes});
    return {std::move(contents), fileBytes, peakBytes, cost.maxFileSize};
}

void checkLimitsRoughly(const ExportJob& job, const MeshCost& cost, double elements) {
    const ModelStats& stats = job.scene().stats;
    const double all = static_cast<double>(stats.segments) + static_cast<double>(stats.shapes + stats.polygons);
    const auto sizeOf = [&](double count) {
        const double triangles =
            std::min(6 * count, static_cast<double>(job.request.options.triangles.value_or(UINT64_MAX)));
        return MeshSize{triangles * 2 / 3, triangles};
    };
    const bool bare = stats.shapes + stats.polygons == 0;
    job.checkLimits(estimateOf(countOf(all, "segment") + (bare ? "" : " and shapes") + ", at the lowest detail,",
                               sizeOf(elements), sizeOf(all), cost, elements));
}

SurfaceVertex PlantedMesh::vertex(std::uint32_t index) const {
    const SurfaceVertex& own = mesh.vertices[index];
    return {positionOf(index), worldFromModel * glm::dvec3(own.normal) / planting.scale, own.uv,
            colorBytes(glm::vec3(own.color) / 255.0F * planting.tint)};
}

SceneMesh meshScene(ExportJob& job, const MeshCost& cost, double until, double thickness) {
    const Scene& scene = job.scene();
    const ExportOptions& options = job.request.options;
    const double elements = Skeletons::elementsIn(scene);
    checkLimitsRoughly(job, cost, elements);
    const SceneMesher mesher(job, 0.1 * until, thickness);

    double resolution = namedResolutions.at(static_cast<std::size_t>(options.chosenDetail()));
    job.beginStage((options.triangles ? 0.9 : 0.3) * until, elements * (options.triangles ? bisections + 3 : 1));
    if (options.triangles) {
        resolution = mesher.fit(resolution, static_cast<double>(*options.triangles));
    }
    const SceneSize size = mesher.count(resolution);
    job.checkLimits(estimateOf(countOf(size.planted.triangles, "triangle"), size.stored, size.planted, cost, elements));

    job.beginStage(until, elements);
    SceneMesh mesh;
    for (std::size_t specimen = 0; specimen < size.specimens.size(); ++specimen) {
        mesh.specimens.push_back(mesher.build(specimen, resolution, size.specimens[specimen]));
    }
    for (const Planting& planting : scene.plantings) {
        for (const SurfaceMesh& part : mesh.specimens[planting.specimen]) {
            if (!part.triangles.empty()) {
                mesh.planted.push_back({part, planting});
                mesh.size.add({static_cast<double>(part.vertices.size()), static_cast<double>(part.triangles.size())});
            }
        }
    }
    if (mesh.planted.empty()) {
        job.refuseAsEmpty();
    }
    return mesh;
}

} // namespace linden
