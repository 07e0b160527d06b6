#include "render/select/stand.hpp"

namespace linden {
namespace {

const Specimen& specimenOf(const Scenery& scenery, std::size_t planting) {
    return scenery.scene->specimens[scenery.scene->plantings[planting].specimen];
}

/// Gusts cross a forest as a wave, and each tree answers a little in its own time.
Wind windAt(const Scene& scene, const Planting& planting, double time) {
    return {scene.wind, time, planting.turn / 1000 - 0.15 * planting.position.x / scene.specimenSize};
}

} // namespace

Stand::Stand(const Scenery& scenery, std::size_t planting, const Lens& lens, double time)
    : model(*specimenOf(scenery, planting).model), material(specimenOf(scenery, planting).material),
      palette(scenery.palettes[scenery.scene->plantings[planting].specimen]), growth(model, scenery.scene->growth),
      wind(windAt(*scenery.scene, scenery.scene->plantings[planting], time)) {
    const Planting& place = scenery.scene->plantings[planting];
    const Box box = model.extent.value_or(Box{});
    const double modelSize = longestSide(box) > 0 ? longestSide(box) : 1;
    root = {.part = &model.root(),
            .rotation = place.worldFromModel() * lens.scale,
            .origin = lens.drawFromWorld(place.position),
            .key = seedKey(planting)};
    scale = place.scale * lens.scale;
    modelSize_ = static_cast<float>(modelSize);
    size_ = static_cast<float>(modelSize * scale);
    slack = wind.greatestSway() * size_;
    unitsFromDraw_ = glm::transpose(root.rotation) / (scale * scale * modelSize);
    middle_ = root.origin + root.rotation * middleOf(box);
    tint_ = place.tint;
    freedomPerReach_ = model.reach > 0 ? 1 / model.reach : 0;
    foliage_ = scenery.foliage(place.specimen);
    if (scenery.canopy) {
        const Shade& shade = *scenery.shades[place.specimen];
        volume_ = &shade.volume;
        const glm::vec2 neighbours = scenery.canopy->at({place.position.x, place.position.z}) - shade.canopy.at({0, 0});
        skyAtFoot_ = std::exp(-0.6F * glm::clamp(glm::dot(neighbours, scenery.canopyWeights()), 0.0F, 1.5F));
    }
}

} // namespace linden
