#include "scene/palette.hpp"

#include "scene/maps/leaf_maps.hpp"
#include "scene/shape_mesh.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

std::vector<glm::vec3> toVectors(const std::vector<Color>& colors) {
    std::vector<glm::vec3> vectors;
    vectors.reserve(colors.size());
    for (const Color color : colors) {
        vectors.push_back(glm::vec3(color.red, color.green, color.blue) / 255.0F);
    }
    return vectors;
}

glm::vec3 gradient(const std::vector<glm::vec3>& stops, float fraction) {
    const float position = (fraction > 0 ? std::min(fraction, 1.0F) : 0) * static_cast<float>(stops.size() - 1);
    const auto below = static_cast<std::size_t>(position);
    return glm::mix(stops[below], stops[std::min(below + 1, stops.size() - 1)], position - static_cast<float>(below));
}

/// One sample of a FoliageTable: its place in the list of colours, and a second, unrelated number for its size and
/// timing.
struct FoliageRandoms {
    float shade;
    float jitter;

    [[nodiscard]] float size() const { return 0.78F + 0.4F * jitter; }
    /// Goes from 0 to 1 at this sample's own moment between two seasons.
    [[nodiscard]] float passes(float season, float earliest, float latest, float duration) const {
        const float start = glm::mix(earliest, latest - duration, 0.6F * shade + 0.4F * jitter);
        return glm::smoothstep(start, start + duration, season);
    }
};

/// An image that has colours of its own stands in for the list, with its mean times each of `shades`.
std::vector<glm::vec3> colorsOrImage(const std::vector<Color>& colors, const std::shared_ptr<const Image>& image,
                                     bool opaque, std::initializer_list<float> shades) {
    if (!image || meanOf(image, opaque).grey) {
        return toVectors(colors);
    }
    std::vector<glm::vec3> shaded;
    for (const float shade : shades) {
        shaded.push_back(glm::min(meanOf(image, opaque).color * shade, 1.0F));
    }
    return shaded;
}

Foliage leafIn(float season, FoliageRandoms random, const Material& material, const std::vector<glm::vec3>& colors) {
    const glm::vec3 summer = gradient(colors, random.shade);
    const glm::vec3 fresh = glm::min(summer * glm::vec3{1.3F, 1.22F, 0.9F} + glm::vec3{0.07F, 0.06F, 0}, 1.0F);
    const float mature = glm::smoothstep(0.0F, 0.28F, season);
    if (material.evergreen) {
        return {glm::mix(fresh, summer, 0.7F + 0.3F * mature), random.size()};
    }
    const glm::vec3 autumn = gradient(toVectors(material.autumnColors), random.shade);
    const glm::vec3 color =
        glm::mix(glm::mix(fresh, summer, mature), autumn, random.passes(season, 0.4F, 0.74F, 0.16F));
    return {color, random.size() * glm::mix(0.6F, 1.0F, mature) * (1 - random.passes(season, 0.72F, 1, 0.02F))};
}

} // namespace

FoliageSeed::FoliageSeed(std::uint32_t index) {
    const auto topBits = [](std::uint64_t draw, unsigned count) {
        return static_cast<std::uint32_t>(static_cast<std::uint64_t>(childKey(seedKey(0), draw)) >> (64 - count));
    };
    bits = topBits(index, 12) | topBits(~std::uint64_t{index >> foliageRunBits}, 12) << 12U | topBits(~index, 8) << 24U;
}

FoliageSeed FoliageSeed::holdingLight(float light) const {
    FoliageSeed seed = *this;
    seed.bits = (bits & 0xffffffU) | static_cast<std::uint32_t>(std::lround(std::clamp(light, 0.0F, 1.0F) * 255))
                                         << 24U;
    return seed;
}

FoliageSeed FoliageSeed::varied(std::uint32_t variation) const {
    // Each field comes round after `variationCount` steps, which are of different lengths to keep them unrelated.
    static_assert(variationCount == 32);
    FoliageSeed seed = *this;
    seed.bits = (bits + 19 * 128 * variation) % 4096 | ((bits >> 12U) + 13 * 128 * variation) % 4096 << 12U |
                ((bits >> 24U) + 7 * 8 * variation) << 24U;
    return seed;
}

Palette::Palette(const Material& material, const Model& model, double season)
    : colors_(colorsOrImage(material.colors,
                            material.tubes == TubeStyle::Wood && !model.colorsAreLight ? material.barkImage : nullptr,
                            /*opaque=*/true, {1})),
      colorBy_(material.colorBy), leafArea_(leafLookOf(material).shownArea()), leafyPolygons_(material.leafyPolygons),
      reach_(model.reach) {
    if (model.extent) {
        halfSize_ = (model.extent->max - model.extent->min) / 2.0;
    }
    const auto now = static_cast<float>(season);
    const std::vector<glm::vec3> leafColors =
        colorsOrImage(material.leafColors, material.leafImage, /*opaque=*/false, {0.82F, 1.18F});
    const std::vector<glm::vec3> petalColors = toVectors(material.petalColors);
    const std::vector<glm::vec3> fruitColors = toVectors(material.fruitColors);
    auto& [leaves, petals, fruit] = tables_;
    const auto count = static_cast<float>(leaves.samples.size());
    for (std::size_t i = 0; i < leaves.samples.size(); ++i) {
        const FoliageRandoms random{(static_cast<float>(i) + 0.5F) / count,
                                    glm::fract(static_cast<float>(i) * 0.618034F)};
        const float petalsGone = material.evergreen ? 0 : random.passes(now, 0.35F, 0.55F, 0.02F);
        const float fruitGone = material.evergreen ? 0 : random.passes(now, 0.8F, 1, 0.02F);
        leaves.samples.at(i) = leafIn(now, random, material, leafColors);
        petals.samples.at(i) = {gradient(petalColors, random.shade), (0.9F + 0.2F * random.jitter) * (1 - petalsGone)};
        fruit.samples.at(i) = {gradient(fruitColors, random.shade),
                               (0.85F + 0.15F * random.jitter) * glm::smoothstep(0.0F, 0.28F, now) * (1 - fruitGone)};
        for (FoliageTable& table : tables_) {
            table.meanArea += table.samples.at(i).scale * table.samples.at(i).scale / count;
        }
    }
}

glm::vec3 Palette::solid(const ColorPlace& place) const {
    if (colors_.size() == 1) {
        return colors_[0];
    }
    switch (colorBy_) {
    case ColorBy::Path:
        return gradient(colors_, static_cast<float>(place.reach / reach_));
    case ColorBy::Height:
        return gradient(colors_, 0.5F + 0.5F * place.offset.y / halfSize_.y);
    case ColorBy::Radius:
        return gradient(colors_, glm::length(place.offset / std::max({halfSize_.x, halfSize_.y, halfSize_.z})));
    case ColorBy::Light:
        return gradient(colors_, place.colorIndex);
    case ColorBy::Index:
        break;
    }
    const auto count = static_cast<float>(colors_.size());
    const float wrapped = place.colorIndex - count * std::floor(place.colorIndex / count);
    const float position = wrapped > 0 && wrapped < count ? wrapped : 0;
    const auto below = static_cast<std::size_t>(position);
    return glm::mix(colors_[below], colors_[below + 1 < colors_.size() ? below + 1 : 0],
                    position - static_cast<float>(below));
}

const Palette::FoliageTable& Palette::tableOf(MeshId mesh) const {
    return tables_.at(static_cast<std::size_t>(foliageClassOf(mesh, leafyPolygons_)) - 1);
}

const Foliage& Palette::foliage(MeshId mesh, Key part, std::uint32_t index) const {
    const auto& samples = tableOf(mesh).samples;
    const double own = uniform(childKey(part, index));
    const double bough = uniform(childKey(part, ~std::uint64_t{index >> foliageRunBits}));
    return samples[static_cast<std::size_t>((own + bough) / 2 * static_cast<double>(samples.size()))];
}

float Palette::presence(MeshId mesh) const {
    if (mesh >= firstOwnMesh && isFoliage(mesh)) {
        return std::min(tableOf(mesh).meanArea, 1.0F);
    }
    if (mesh >= firstPolygonMesh || !isFoliage(mesh)) {
        return 1;
    }
    return tableOf(mesh).meanArea * (mesh == genericLeaf ? leafArea_ : shownArea(mesh)) /
           shapeTable()[mesh].nominalArea();
}

} // namespace linden
