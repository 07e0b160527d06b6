#include "render/select/scenery.hpp"

#include "base/parallel.hpp"

#include <algorithm>

namespace linden {
namespace {

std::shared_ptr<const Shade> shadeOf(const std::shared_ptr<const Model>& model, const Scenery* previous) {
    for (std::size_t i = 0; previous != nullptr && i < previous->shades.size(); ++i) {
        if (previous->scene->specimens[i].model == model) {
            return previous->shades[i];
        }
    }
    const std::vector<Blob> blobs = blobsOf(*model, longestSide(model->extent.value_or(Box{})) / SkyVolume::resolution);
    return std::make_shared<Shade>(Shade{SkyVolume(*model, blobs), canopyOf(*model, blobs)});
}

} // namespace

float Scenery::foliage(std::size_t specimen) const {
    const float presence = palettes[specimen].presence(scene->specimens[specimen].model->root().whole.shapeMesh);
    return std::min(presence, 1.0F) * static_cast<float>(scene->growth * scene->growth);
}

glm::vec2 Scenery::canopyWeights() const {
    float sum = 0;
    for (std::size_t i = 0; i < palettes.size(); ++i) {
        sum += foliage(i);
    }
    const auto growth = static_cast<float>(scene->growth);
    return glm::vec2{growth, sum / static_cast<float>(palettes.size())} * growth;
}

std::shared_ptr<const Scenery> prepareScenery(std::shared_ptr<const Scene> scene,
                                              const std::shared_ptr<const Scenery>& previous) {
    if (previous && previous->scene == scene) {
        return previous;
    }
    auto scenery = std::make_shared<Scenery>(Scenery{std::move(scene)});
    const std::vector<Specimen>& specimens = scenery->scene->specimens;
    for (const Specimen& specimen : specimens) {
        scenery->palettes.emplace_back(specimen.material, *specimen.model, scenery->scene->season);
    }
    if (scenery->scene->drawnInLines()) {
        return scenery;
    }

    std::vector<std::shared_ptr<const Shade>>& shades = scenery->shades;
    shades.resize(specimens.size());
    const auto firstWithModelOf = [&](std::size_t i) -> std::size_t {
        return std::ranges::find(specimens, specimens[i].model, &Specimen::model) - specimens.begin();
    };
    parallelFor(specimens.size(), 0, [&](std::size_t i) {
        if (firstWithModelOf(i) == i) {
            shades[i] = shadeOf(specimens[i].model, previous.get());
        }
    });
    std::vector<const Canopy*> canopies;
    for (std::size_t i = 0; i < specimens.size(); ++i) {
        shades[i] = shades[firstWithModelOf(i)];
        canopies.push_back(&shades[i]->canopy);
    }
    const bool unchanged =
        previous && previous->shades == shades && previous->scene->plantings == scenery->scene->plantings;
    scenery->canopy = unchanged ? previous->canopy : std::make_shared<Canopy>(canopyOf(*scenery->scene, canopies));
    return scenery;
}

} // namespace linden
