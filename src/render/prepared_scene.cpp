#include "render/prepared_scene.hpp"

#include "base/parallel.hpp"

#include <algorithm>

namespace linden {
namespace {

std::shared_ptr<const AmbientOcclusion> ambientOcclusionOf(const std::shared_ptr<const Model>& model,
                                                           const PreparedScene* previous) {
    for (std::size_t i = 0; previous != nullptr && i < previous->occlusions.size(); ++i) {
        if (previous->scene->specimens[i].model == model) {
            return previous->occlusions[i];
        }
    }
    const std::vector<ProxySphere> spheres = proxySpheresOf(*model, longestSide(model->box()) / SkyVolume::resolution);
    return std::make_shared<AmbientOcclusion>(AmbientOcclusion{SkyVolume(*model, spheres), canopyOf(*model, spheres)});
}

std::shared_ptr<const std::vector<glm::dmat3>> axesOf(const std::vector<Planting>& plantings) {
    auto axes = std::make_shared<std::vector<glm::dmat3>>(plantings.size());
    std::ranges::transform(plantings, axes->begin(), &Planting::worldFromModel);
    return axes;
}

/// `previous` may be null.
std::vector<std::shared_ptr<const Impostor>> impostorsOf(const PreparedScene& prepared, const PreparedScene* previous) {
    /// Each takes 0.8 MB.
    constexpr std::size_t mostImpostors = 200;
    const Scene& scene = *prepared.scene;
    const std::size_t count = scene.specimens.size();
    const std::size_t first = prepared.treeHierarchy->levels.empty() ? count - scene.undergrowthSpecimens : 0;
    if (first == count || count > mostImpostors) {
        return {};
    }
    std::vector<std::shared_ptr<const Impostor>> impostors(count);
    ThreadPool::shared().forEach(count - first, [&](std::size_t job) {
        const std::size_t i = first + job;
        const bool same = previous != nullptr && i < previous->impostors.size() && previous->impostors[i] &&
                          previous->scene->specimens[i].model == scene.specimens[i].model &&
                          previous->scene->season == scene.season &&
                          previous->scene->specimens[i].material == scene.specimens[i].material;
        impostors[i] =
            same ? previous->impostors[i]
                 : std::make_shared<Impostor>(bakeImpostor(scene.specimens[i], prepared.palettes[i],
                                                           prepared.occlusions[i]->volume, prepared.leafiness(i)));
    });
    return impostors;
}

} // namespace

double windPhase(const Scene& scene, const Planting& planting) {
    return planting.turn / 1000 - 0.15 * planting.position.x / scene.specimenSize;
}

glm::vec2 PreparedScene::neighbourLayers(std::size_t planting) const {
    const Planting& place = scene->plantings[planting];
    return canopy ? canopy->at({place.position.x, place.position.z}) - occlusions[place.specimen]->canopy.at({0, 0})
                  : glm::vec3{0};
}

float PreparedScene::leafiness(std::size_t specimen) const {
    return std::min(palettes[specimen].presence(scene->specimens[specimen].model->root().whole.shapeMesh), 1.0F);
}

float PreparedScene::foliage(std::size_t specimen) const {
    return leafiness(specimen) * static_cast<float>(scene->growth * scene->growth);
}

glm::vec2 PreparedScene::canopyWeights() const {
    float sum = 0;
    const std::size_t trees = palettes.size() - scene->undergrowthSpecimens;
    for (std::size_t i = 0; i < trees; ++i) {
        sum += foliage(i);
    }
    const auto growth = static_cast<float>(scene->growth);
    return glm::vec2{growth, sum / static_cast<float>(trees)} * growth;
}

std::shared_ptr<const PreparedScene> prepareScene(std::shared_ptr<const Scene> scene,
                                                  const std::shared_ptr<const PreparedScene>& previous) {
    if (previous && previous->scene == scene) {
        return previous;
    }
    auto prepared = std::make_shared<PreparedScene>(PreparedScene{std::move(scene)});
    const std::vector<Specimen>& specimens = prepared->scene->specimens;
    const bool sameModels =
        previous && std::ranges::equal(specimens, previous->scene->specimens, {}, &Specimen::model, &Specimen::model);
    for (std::size_t i = 0; i < specimens.size(); ++i) {
        const bool same = sameModels && previous->scene->season == prepared->scene->season &&
                          previous->scene->specimens[i].material == specimens[i].material;
        prepared->palettes.push_back(
            same ? previous->palettes[i]
                 : Palette(specimens[i].material, *specimens[i].model, prepared->scene->season));
    }
    const bool sameLayout = sameModels && previous->scene->plantings == prepared->scene->plantings;
    prepared->plantingAxes = sameLayout ? previous->plantingAxes : axesOf(prepared->scene->plantings);
    prepared->treeHierarchy =
        sameLayout ? previous->treeHierarchy : std::make_shared<PlantHierarchy>(treeHierarchyOf(*prepared->scene));
    prepared->undergrowthHierarchy = sameLayout && previous->scene->undergrowth == prepared->scene->undergrowth
                                         ? previous->undergrowthHierarchy
                                         : std::make_shared<PlantHierarchy>(undergrowthHierarchyOf(*prepared->scene));
    prepared->groundColors = groundColorsOf(*prepared->scene);
    if (prepared->scene->drawnInLines()) {
        return prepared;
    }

    std::vector<std::shared_ptr<const AmbientOcclusion>>& occlusions = prepared->occlusions;
    occlusions.resize(specimens.size());
    const auto firstWithModelOf = [&](std::size_t i) -> std::size_t {
        return std::ranges::find(specimens, specimens[i].model, &Specimen::model) - specimens.begin();
    };
    ThreadPool::shared().forEach(specimens.size(), [&](std::size_t i) {
        if (firstWithModelOf(i) == i) {
            occlusions[i] = ambientOcclusionOf(specimens[i].model, previous.get());
        }
    });
    std::vector<const Canopy*> canopies;
    for (std::size_t i = 0; i < specimens.size(); ++i) {
        occlusions[i] = occlusions[firstWithModelOf(i)];
        canopies.push_back(&occlusions[i]->canopy);
    }
    const bool unchanged = sameLayout && previous->occlusions == occlusions &&
                           std::ranges::equal(specimens, previous->scene->specimens, {}, shedsLeaves, shedsLeaves);
    prepared->canopy = unchanged ? previous->canopy : std::make_shared<Canopy>(canopyOf(*prepared->scene, canopies));
    prepared->impostors = impostorsOf(*prepared, previous.get());
    return prepared;
}

} // namespace linden
