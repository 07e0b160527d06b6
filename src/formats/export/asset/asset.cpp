#include "formats/export/asset/asset.hpp"

#include "base/parallel.hpp"
#include "formats/export/asset/landscape.hpp"
#include "formats/export/asset/plant_mesher.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/png.hpp"

namespace linden {
namespace {

/// What the cards of a single tree's finest level may take of the atlas. Each later level takes half as much.
constexpr float cardTexels = 900 * 900;
constexpr float billboardTexels = 600 * 600;
constexpr double cardPictures = 40;
constexpr double billboardTriangles = maxBillboardPlanes * trianglesPerBillboardPlane;
/// Of a budget, at most.
constexpr double smallPlantShare = 0.3;
constexpr double groundShare = 0.1;

double trianglesOf(const AssetLevel& level) {
    double triangles = 0;
    for (const AssetPart& part : level) {
        triangles += static_cast<double>(part.mesh.triangles.size());
    }
    return triangles;
}

std::string modelName(const ExportJob& job, std::size_t specimen) {
    return job.scene().forest || specimen > 0 ? fmt::format("{} {}", job.name(), specimen) : job.name();
}

std::vector<AssetPlacement> treesOf(const ExportJob& job) {
    std::vector<AssetPlacement> trees;
    for (const Planting& planting : job.scene().plantings) {
        trees.push_back({job.scene().forest ? fmt::format("tree {}", trees.size()) : job.name(), planting});
    }
    return trees;
}

void dropEmptyPlacements(Asset& asset, const ExportJob& job) {
    std::erase_if(asset.placements,
                  [&](const AssetPlacement& each) { return asset.models[each.planting.specimen].levels.empty(); });
    if (asset.placements.empty()) {
        job.refuseAsEmpty();
    }
}

/// A material can only darken, so the lightest tint goes into the colours.
void normalizeTints(Asset& asset) {
    glm::vec3 lightest{1};
    for (const AssetPlacement& placement : asset.placements) {
        lightest = glm::max(lightest, placement.planting.tint);
    }
    for (AssetPlacement& placement : asset.placements) {
        placement.planting.tint /= lightest;
    }
    for (AssetModel& model : asset.models) {
        for (AssetLevel& level : model.levels) {
            for (AssetPart& part : level) {
                for (SurfaceVertex& vertex : part.mesh.vertices) {
                    vertex.color = colorBytes(glm::vec3(vertex.color) * lightest / 255.0F);
                }
            }
        }
    }
}

class AssetBuilder {
public:
    AssetBuilder(ExportJob& job, const MeshCost& cost) : job_(job), options_(job.request.options), cost_(cost) {}

    Asset build(double until) {
        const Scene& scene = job_.scene();
        const double elements = Skeletons::elementsIn(scene);
        checkLimitsRoughly(job_, cost_, elements);
        asset_.placements = treesOf(job_);
        asset_.models.resize(scene.specimens.size());
        job_.beginStage(0.3 * until, 3 * elements);
        for (std::size_t index = 0; index < asset_.placements.size(); ++index) {
            plant(asset_.placements[index].planting, index);
        }
        double budget = options_.triangles ? static_cast<double>(*options_.triangles) : HUGE_VAL;
        const std::optional<AssetPart> ground = addLand(budget);
        budget -= ground ? static_cast<double>(ground->mesh.triangles.size()) : 0;
        checkLimits(budget, elements);
        job_.beginStage(0.7 * until, elements * options_.lods.value_or(1) * (options_.triangles ? 3 : 2));
        meshAll(budget, ground ? 2 : 0);
        dropEmptyPlacements(asset_, job_);
        normalizeTints(asset_);
        if (ground) {
            asset_.placements.push_back({"ground", {.specimen = static_cast<std::uint32_t>(asset_.models.size())}});
            asset_.models.push_back({"ground", {{*ground}}});
        }
        job_.beginStage(until, 1);
        materials_.bakeTextures(job_);
        return std::move(asset_);
    }

private:
    /// A specimen that stands somewhere.
    struct Used {
        Used(const Scene& scene, std::size_t planting, AssetMaterials& materials, ExportJob& job)
            : skeleton(scene, planting, job),
              mesher(skeleton, namedResolutions.at(static_cast<std::size_t>(job.request.options.chosenDetail())),
                     materials, job) {}

        Skeleton skeleton;
        PlantMesher mesher;
        double uses = 0;
        /// The sum of the sizes at which it stands, by which a budget is shared.
        double weight = 0;
    };

    void plant(const Planting& planting, std::size_t index) {
        Used& used = used_.try_emplace(planting.specimen, job_.scene(), index, materials_, job_).first->second;
        ++used.uses;
        used.weight += planting.scale * used.skeleton.model.size();
    }

    /// The trees come first. Of what is left when each has a billboard, the small plants and the ground take a share.
    std::optional<AssetPart> addLand(double budget) {
        const Scene& scene = job_.scene();
        const double spare = std::max(budget - billboardTriangles * static_cast<double>(scene.plantings.size()), 0.0);
        const std::vector<std::size_t> chosen = chooseUndergrowth(scene, smallPlantShare * spare / billboardTriangles);
        for (const std::size_t index : chosen) {
            asset_.placements.push_back({fmt::format("plant {}", index - scene.plantings.size()), scene.plant(index)});
            plant(asset_.placements.back().planting, index);
        }
        asset_.plantsLeftOut = scene.plantCount() - asset_.placements.size();
        return exportsGround(scene)
                   ? std::optional(groundUnder(asset_.placements, scene, groundShare * spare, materials_))
                   : std::nullopt;
    }

    void checkLimits(double budget, double elements) const {
        MeshSize stored;
        MeshSize planted;
        for (const auto& [specimen, used] : used_) {
            stored.add(used.mesher.fullSize());
            planted.add(used.mesher.fullSize(), used.uses);
        }
        const double triangles = std::min(planted.triangles, budget);
        // A third, a ninth and so on come to a half.
        const double share = triangles / std::max(planted.triangles, 1.0) * (options_.lods ? 1.5 : 1);
        job_.checkLimits(estimateOf(countOf(triangles, "triangle"), {stored.vertices * share, stored.triangles * share},
                                    {planted.vertices * share, planted.triangles * share}, cost_, elements));
    }

    /// Those that need least go first, and leave the rest what they do not use.
    void meshAll(double budget, double fewestForGround) {
        std::vector<std::uint32_t> order;
        double fewest = 0;
        double weight = 0;
        for (auto& [specimen, used] : used_) {
            order.push_back(specimen);
            fewest += options_.triangles ? used.mesher.fewestTriangles() * used.uses : 0;
            weight += used.weight;
        }
        if (fewest > budget) {
            refuseAsOverBudget(fewest + fewestForGround);
        }
        std::ranges::stable_sort(order, {}, [&](std::uint32_t specimen) {
            const Used& used = used_.at(specimen);
            return used.mesher.fullSize().triangles * used.uses / used.weight;
        });
        double spare = budget - fewest;
        for (const std::uint32_t specimen : order) {
            Used& used = used_.at(specimen);
            const double least = options_.triangles ? used.mesher.fewestTriangles() : 0;
            const double share = specimen == order.back() ? 1 : std::min(used.weight / weight, 1.0);
            AssetModel& model = asset_.models[specimen];
            model = {modelName(job_, specimen), levelsOf(used.mesher, least + std::floor(spare * share / used.uses))};
            spare -= model.levels.empty() ? 0 : (trianglesOf(model.levels.front()) - least) * used.uses;
            weight -= used.weight;
        }
    }

    std::vector<AssetLevel> levelsOf(PlantMesher& mesher, double triangles) const {
        if (mesher.fullSize().triangles == 0) {
            return {};
        }
        // The atlas grows with the number of specimens, but more slowly.
        const auto crowding = static_cast<float>(std::sqrt(used_.size()));
        AtlasShare share{static_cast<std::size_t>(std::max(cardPictures / crowding, 8.0)), cardTexels / crowding,
                         billboardTexels / crowding};
        std::vector<AssetLevel> levels;
        for (int level = 0; level < options_.lods.value_or(1); ++level) {
            const bool last = level + 1 == options_.lods;
            levels.push_back(last ? mesher.billboard(triangles, share) : mesher.mesh(triangles, share));
            triangles = std::floor(trianglesOf(levels.back()) / 3);
            // A billboard loses a plane only where the first level's budget asks for that.
            triangles = std::max(triangles, std::min<double>(trianglesOf(levels.back()), billboardTriangles));
            share.cardTexels /= 2;
        }
        return levels.front().empty() ? std::vector<AssetLevel>{} : levels;
    }

    ExportJob& job_;
    const ExportOptions& options_;
    MeshCost cost_;
    Asset asset_{.textured = true};
    AssetMaterials materials_{asset_};
    std::map<std::uint32_t, Used> used_;
};

} // namespace

std::vector<MeshSize> Asset::sizeByLevel() const {
    std::vector<MeshSize> sizes;
    for (const AssetModel& model : models) {
        sizes.resize(std::max(sizes.size(), model.levels.size()));
    }
    for (const AssetPlacement& placement : placements) {
        const std::vector<AssetLevel>& levels = models[placement.planting.specimen].levels;
        for (std::size_t level = 0; level < sizes.size(); ++level) {
            for (const AssetPart& part : levels[std::min(level, levels.size() - 1)]) {
                sizes[level].add(
                    {static_cast<double>(part.mesh.vertices.size()), static_cast<double>(part.mesh.triangles.size())});
            }
        }
    }
    return sizes;
}

std::string Asset::contents() const {
    const std::vector<MeshSize> sizes = sizeByLevel();
    std::string text;
    for (std::size_t level = 0; level + 1 < sizes.size(); ++level) {
        text += withCommas(sizes[level].triangles) + (level + 2 < sizes.size() ? ", " : " and ");
    }
    text += countOf(sizes.back().triangles, "triangle");
    return plantsLeftOut == 0 ? text
                              : fmt::format("{}, without the farthest {}", text,
                                            countOf(static_cast<double>(plantsLeftOut), "small plant"));
}

Asset texturedAsset(ExportJob& job, const MeshCost& cost, double until) {
    return AssetBuilder(job, cost).build(until);
}

Asset plainAsset(ExportJob& job, const MeshCost& cost, double until) {
    SceneMesh mesh = meshScene(job, cost, until);
    Asset asset{.placements = treesOf(job)};
    for (const SurfaceMaterial& material : surfaceMaterials) {
        asset.materials.push_back({std::string(material.name), material.roughness, material.twoSided});
    }
    for (SpecimenMesh& specimen : mesh.specimens) {
        AssetLevel level;
        for (std::size_t material = 0; material < specimen.size(); ++material) {
            if (!specimen.at(material).triangles.empty()) {
                level.push_back({std::move(specimen.at(material)), material});
            }
        }
        AssetModel& model = asset.models.emplace_back(modelName(job, asset.models.size()));
        if (!level.empty()) {
            model.levels.push_back(std::move(level));
        }
    }
    dropEmptyPlacements(asset, job);
    return asset;
}

std::vector<std::string> encodeTextures(const Asset& asset, const ExportJob& job) {
    std::vector<std::string> pngs(asset.textures.size());
    parallelFor(pngs.size(), job.request.limits.threads, [&](std::size_t index) {
        job.checkStop();
        pngs[index] = encodePng(asset.textures[index].image);
    });
    return pngs;
}

std::optional<std::uint64_t> suitableBudget(const Scene& scene) {
    const auto isPlant = [](const Specimen& specimen) {
        const Model& model = *specimen.model;
        return !model.flat &&
               (model.stats.shapes > 0 || (model.branches && specimen.material.tubes == TubeStyle::Wood));
    };
    if (scene.fractal || !std::ranges::all_of(scene.specimens, isPlant)) {
        return std::nullopt;
    }
    constexpr double forOneTree = 15'000;
    constexpr double forEachOfMany = 3000;
    constexpr double forAll = 3e6;
    const auto trees = static_cast<double>(scene.plantings.size());
    constexpr double forSmallPlant = 40;
    const auto small = static_cast<double>(scene.plantCount() - scene.plantings.size());
    const double wanted =
        std::min(std::max(forOneTree * std::sqrt(trees), forEachOfMany * trees) + forSmallPlant * small, forAll);
    return 1000 * static_cast<std::uint64_t>(std::ceil(std::max(wanted, 1.5 * billboardTriangles * trees) / 1000));
}

} // namespace linden
