#include "scene/terrain.hpp"

#include "base/ascii.hpp"
#include "scene/setting_values.hpp"

#include <algorithm>

namespace linden {
namespace {

/// The defaults: the size over that of a tree and over the planted radius, whichever gives more; and the height over
/// the size.
constexpr double terrainSizePerTree = 24;
constexpr double terrainSizePerRadius = 2.2;
constexpr double terrainHeightPerSize = 0.06;

} // namespace

bool terrainIsFlat(const Settings& settings) {
    return settings.text("terrain").empty() || lowerCase(settings.text("terrain")) == "flat";
}

void TerrainBuilder::shapeGround(Scene& scene, int iterations, const std::shared_ptr<const GreyImage>& picture,
                                 const TerrainNeeds& needs) {
    const Settings& settings = scene.grammar.settings;
    scene.terrainSize =
        settings.number("terrain size", iterations)
            .value_or(std::max(terrainSizePerTree * needs.treeSize, terrainSizePerRadius * needs.radius));
    scene.terrainHeight =
        settings.number("terrain height", iterations).value_or(terrainHeightPerSize * scene.terrainSize);
    scene.ground = Ground(needs.level);
    if (terrainIsFlat(settings) || !Look{choiceOr(settings, "look", LookName::Daylight)}.outdoors() ||
        !(scene.terrainHeight > 0)) {
        return;
    }
    const Key key = childKey(seedKey(scene.grammar.seed), ~std::uint64_t{2});
    if (!field_ || key_ != key || picture_ != picture) {
        field_ = std::make_shared<Heightfield>(
            picture ? heightfieldOfPicture({picture->width, picture->height}, picture->samples, key)
                    : rollingHills(key));
        key_ = key;
        picture_ = picture;
    }
    scene.ground =
        Ground(field_, scene.terrainSize / (picture ? pictureShareOfField : 1), scene.terrainHeight, needs.level);
}

} // namespace linden
