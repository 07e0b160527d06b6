#include "scene/maps/bark_maps.hpp"

#include "base/parallel.hpp"
#include "scene/maps/map_cache.hpp"
#include "scene/maps/tiling_noise.hpp"

#include <glm/common.hpp>

#include <array>

namespace linden {
namespace {

/// By Bark.
constexpr std::array<BarkStyle, 5> barkStyles{{{4, 0.028F, 0.28F, 1},
                                               {2, 0.011F, 0.2F, 0.25F, 0.72F, 7},
                                               {2, 0.006F, 0.1F, 0.3F},
                                               {2, 0.016F, 0.3F, 0.5F},
                                               {3, 0.022F, 0.4F, 1.2F}}};

/// What all barks are roughened and stained with.
struct Weathering {
    explicit Weathering(int side) : crumbs(131, 97, side), grit(330, 270, side) {}

    /// Crusts of lichen, from 0 to 1. A larger `amount`, around 0, covers more.
    [[nodiscard]] float lichen(float u, float v, float rough, float amount) const {
        return ramp(0.2F, 0.32F, 0.6F * stains(v, u) + 0.5F * blotches(u, v) + 0.3F * rough + amount);
    }

    ValueNoise stains{4, 3};
    ValueNoise blotches{17, 13};
    ValueNoise chips{53, 43};
    ValueNoise crumbs;
    ValueNoise grit;
};

/// Ridges that part and join, broken into blocks, as on an oak.
struct FurrowedBark : Weathering {
    explicit FurrowedBark(int side) : Weathering(side), fibres(190, 31, side) {}

    SurfacePoint operator()(float u, float v) const {
        const float chip = chips(u, v);
        const float crumb = crumbs(u, v);
        const float fine = grit(u, v);
        const float patch = blotches(u, v);
        const float x =
            u + 0.02F * sway(u, v) + 0.008F * wobble(u, v) + 0.006F * chip + 0.004F * crumb + 0.0015F * fine;
        const CellNoise::Found block = blocks(x, v + 0.008F * chip + 0.005F * crumb + 0.002F * fine);
        // Each block has slipped a little, which gives the ridges ragged edges.
        const float slipped = x + 0.009F * block.random;
        const CellNoise::Found split = splits(slipped, v);
        const float fibre = fibres(x, v);

        // Two sets of furrows lean opposite ways and cross. Each fades out here and there.
        const auto awayFrom = [](float phase) { return std::abs(glm::fract(phase) - 0.5F); };
        const float left =
            2.6F * awayFrom(11 * slipped + 2 * v + 0.7F * lean(u, v)) + 0.45F * ramp(0.15F, 0.5F, fade(u, v));
        const float right = 2.6F * awayFrom(9 * slipped - v + 0.7F * lean(u + 0.4F, v + 0.5F)) +
                            0.45F * ramp(0.15F, 0.5F, fade(u + 0.5F, v + 0.3F));
        const float flank = std::min(std::min(left, right) / (0.6F + 0.3F * patch), 1.0F);
        const float raised = flank * (1.25F - 0.25F * flank * flank * flank);
        const float cleft = ramp(0.42F, -0.1F, split.border) * ramp(-0.45F, 0.1F, wobble(v, u));
        const float crack = ramp(0.24F, -0.04F, block.border) * ramp(-0.12F, 0.28F, wobble(u + 0.5F, v) + 0.6F * chip);
        // Each year's cork shows as a ledge on the side of a ridge.
        const float ledge = (std::abs(glm::fract(raised * 4 + chip) - 0.5F) - 0.25F) * (1 - flank * flank);
        const float top =
            0.86F + 0.14F * split.random + block.random * (0.14F + 0.26F * block.down) - 0.28F * cleft - 0.2F * crack;
        const float height =
            0.08F + raised * top + 0.1F * ledge + 0.06F * chip + 0.05F * crumb + 0.035F * fine + 0.07F * fibre;

        glm::vec3 color = glm::mix(glm::vec3{0.5F, 0.46F, 0.43F}, {0.95F, 0.89F, 0.82F}, ramp(0, 0.5F, height));
        color = glm::mix(color, {1.2F, 1.21F, 1.22F}, ramp(0.45F, 0.98F, height));
        color =
            glm::mix(color, {1.28F, 1.45F, 1.4F}, 0.5F * lichen(u, v, crumb + fine, -0.05F) * ramp(0.5F, 0.7F, height));
        color *= 1 + 0.17F * block.random + 0.1F * crumb + 0.18F * fine + 0.22F * fibre - 0.1F * crack + 0.35F * ledge;
        color *= 1.0F + stains(u, v) * glm::vec3{0.14F, 0.09F, 0.18F};
        return {color, height, 0.95F - 0.1F * raised};
    }

    ValueNoise sway{7, 5};
    ValueNoise wobble{23, 19};
    ValueNoise fibres;
    ValueNoise lean{9, 4};
    ValueNoise fade{13, 6};
    CellNoise splits{31, 6};
    CellNoise blocks{22, 23};
};

/// Chalky bands with lenticels and black scars, as on a birch.
struct PaperyBark : Weathering {
    explicit PaperyBark(int side) : Weathering(side), fibres(19, 310, side) {}

    SurfacePoint operator()(float u, float v) const {
        const float chip = chips(u, v);
        const float crumb = crumbs(u, v);
        const float fine = grit(u, v);
        const float y = v + 0.012F * stains(u, v) + 0.003F * blotches(u, v) + 0.0015F * chip;
        const float fibre = fibres(u, y);
        const CellNoise::Found pore = pores(u, y);
        const float along = pore.across / (0.27F + 0.42F * pore.random);
        const float lenticel = ramp(1.2F, 0.5F, along * along + 80 * pore.down * pore.down + 0.7F * crumb) *
                               ramp(-0.4F, -0.3F, pore.random);
        const float band = bands(u, y) + 0.25F * fibre + 0.1F * chip;
        const float peeled = ramp(0.26F, 0.28F, band);
        const float curl = ramp(0.2F, 0.26F, band) * (1 - peeled);
        const CellNoise::Found mark = marks(u, y);
        const float wedge =
            std::abs(mark.across) * (1.1F - mark.random) + std::abs(mark.down) * (2.4F + 2 * mark.random);
        const float scar = ramp(0.03F, -0.03F,
                                wedge - 0.25F - 0.5F * mark.random + 0.2F * chip + 0.2F * fibre + 0.14F * crumb +
                                    0.2F * blotches(u, v));
        const float soot =
            ramp(-0.05F, 0.45F, bands(u + 0.3F, y + 0.4F) * 0.6F + 0.5F * stains(v, u) + 0.35F * fibre + 0.3F * fine);

        glm::vec3 color = glm::mix(glm::vec3{1}, {0.96F, 0.915F, 0.87F}, peeled) * (1 + 0.07F * curl - 0.36F * soot);
        color *= 1 + 0.1F * fibre + 0.05F * fine + 0.05F * chip - 0.9F * peeled * (1 - peeled);
        color = glm::mix(color, {0.46F, 0.41F, 0.38F}, lenticel * (0.75F + 0.5F * fine));
        color = glm::mix(color, glm::vec3{0.3F, 0.28F, 0.27F} * (1 + 0.8F * crumb + 0.7F * fine), scar);
        const float height = 0.7F + 0.05F * fibre + 0.08F * lenticel + 0.12F * curl - 0.05F * peeled + 0.012F * fine +
                             0.25F * blotches(u, v) + scar * (0.5F * crumb + 0.5F * chip + 0.2F * fine - 0.15F);
        return {color, height, 0.7F + 0.25F * scar};
    }

    ValueNoise fibres;
    ValueNoise bands{4, 37};
    CellNoise pores{9, 27};
    CellNoise marks{3, 5};
};

/// A mottled skin with faint wrinkles, as on a beech.
struct SmoothBark : Weathering {
    explicit SmoothBark(int side) : Weathering(side), wrinkles(17, 150, side) {}

    SurfacePoint operator()(float u, float v) const {
        const float chip = chips(u, v);
        const float crumb = crumbs(u, v);
        const float fine = grit(u, v);
        const float y = v + 0.02F * stains(u, v) + 0.008F * blotches(u, v);
        const float wrinkle = wrinkles(u, y) * ramp(-0.4F, 0.4F, folds(u, y));
        const CellNoise::Found pore = pores(u, y);
        const float lenticel =
            ramp(0.04F, 0.01F, pore.across * pore.across + 3 * pore.down * pore.down) * ramp(-0.1F, 0.3F, pore.random);
        const float streak = streaks(u + 0.004F * chip, v);
        glm::vec3 color = 1.0F + stains(u, v) * glm::vec3{0.17F, 0.14F, 0.21F};
        color = glm::mix(color, {1.22F, 1.28F, 1.27F}, 0.55F * lichen(u, y, chip + crumb, 0));
        color *= 1 + 0.1F * folds(u, y) + 0.08F * chip + 0.1F * crumb + 0.17F * fine + 0.16F * wrinkle + 0.1F * streak +
                 0.2F * lenticel;
        return {color,
                0.6F + 0.5F * blotches(u, v) + 0.22F * wrinkle + 0.2F * streak + 0.1F * crumb + 0.06F * fine +
                    0.2F * lenticel,
                0.7F};
    }

    ValueNoise wrinkles;
    ValueNoise folds{3, 19};
    ValueNoise streaks{47, 5};
    CellNoise pores{23, 41};
};

/// The scars of fallen fronds, with fibres between them, as on a palm.
struct RingedBark : Weathering {
    explicit RingedBark(int side) : Weathering(side), fibres(170, 19, side) {}

    SurfacePoint operator()(float u, float v) const {
        const float fibre = fibres(u, v);
        const float crumb = crumbs(u, v);
        const float band = glm::fract(0.3F * stains(u, v) + 0.12F * blotches(u, v) + 0.07F * fibre - v * 6);
        const float raised = ramp(0, 0.5F, band) * ramp(1, 0.9F, band);
        const float split = ramp(0.3F, 0.42F, splits(u + 0.004F * chips(u, v), v));
        const float shade = 0.7F + 0.36F * raised + 0.24F * fibre + 0.15F * stains(v, u) + 0.1F * crumb +
                            0.16F * grit(u, v) - 0.3F * split;
        return {shade * glm::mix(glm::vec3{1.04F, 0.97F, 0.9F}, glm::vec3{1}, raised),
                0.25F + 0.65F * raised + 0.12F * fibre + 0.05F * crumb - 0.2F * split, 0.9F};
    }

    ValueNoise fibres;
    ValueNoise splits{83, 11};
};

/// Flat, flaking plates between dark fissures, as on a pine.
struct PlatedBark : Weathering {
    using Weathering::Weathering;

    SurfacePoint operator()(float u, float v) const {
        const float chip = chips(u, v);
        const float crumb = crumbs(u, v);
        const float fine = grit(u, v);
        const float x = u + 0.02F * stains(u, v) + 0.022F * blotches(u, v) + 0.009F * chip + 0.003F * crumb;
        const float y = v + 0.035F * blotches(v, u) + 0.016F * chips(v, u) + 0.004F * crumb;
        const CellNoise::Found plate = plates(x, y);
        const CellNoise::Found flake = flakes(x + 0.012F * chip, y);
        const float flank = ramp(-0.05F, 0.36F + 0.3F * blotches(u + 0.5F, v), plate.border);
        const float layer = std::abs(glm::fract(flank * 3 + chip) - 0.5F) * (1 - flank);
        const float rim = ramp(0.12F, 0, flake.border) * ramp(-0.3F, 0.2F, chip);
        const float height = 0.08F + 0.12F * layer + 0.04F * crumb + 0.02F * fine +
                             flank * (0.7F + 0.16F * plate.random + flake.random * (0.22F + 0.2F * flake.across) +
                                      0.12F * flake.down - 0.04F * rim);
        const float grey = ramp(-0.4F, 0.45F, flake.random + 0.6F * plate.random + 0.5F * stains(v, u));
        const glm::vec3 face = glm::mix(glm::vec3{1.14F, 1.04F, 0.96F}, {1.02F, 1.1F, 1.2F}, grey);
        const glm::vec3 color = glm::mix({0.52F, 0.49F, 0.48F}, face, flank * (0.4F + 0.6F * flank));
        return {color *
                    (1 + 0.2F * flake.random + 0.16F * chip + 0.14F * crumb + 0.22F * fine - 0.2F * rim + 0.4F * layer),
                height, 0.9F};
    }

    CellNoise plates{10, 4};
    CellNoise flakes{25, 13};
};

/// Crumbs and pits.
struct BarkGrain : Weathering {
    using Weathering::Weathering;

    SurfacePoint operator()(float u, float v) const {
        const float chip = chips(u, v);
        const CellNoise::Found flake = flakes(u + 0.02F * chip + 0.03F * blotches(u, v), v + 0.03F * chips(v, u));
        const float tilted = flake.random * (0.45F + 0.5F * flake.across);
        return {.height = 0.55F + tilted - 0.15F * ramp(0.25F, 0, flake.border) + 0.3F * chip + 0.25F * crumbs(u, v)};
    }

    CellNoise flakes{15, 9};
};

template <class Pattern>
SurfaceGrid gridOf(int side) {
    const Pattern pattern(side);
    SurfaceGrid grid({side, side});
    const float texel = 1 / static_cast<float>(side);
    ThreadPool::shared().forEach(side, [&](std::size_t row) {
        const auto y = static_cast<int>(row);
        for (int x = 0; x < side; ++x) {
            grid.at(x, y) = pattern((x + 0.5F) * texel, (y + 0.5F) * texel);
        }
    });
    return grid;
}

auto& barkMapCache() {
    static MapCache<std::pair<Bark, int>, std::shared_ptr<const SurfaceMaps>> cache;
    return cache;
}

} // namespace

BarkStyle BarkLook::style() const {
    // An image is the same on every branch, and its lightness says little about its heights.
    return image ? BarkStyle{2, 0.006F, 0, 0} : barkStyles.at(static_cast<std::size_t>(bark));
}

std::shared_ptr<const SurfaceMaps> barkGrainMaps() {
    static const auto maps = std::make_shared<const SurfaceMaps>(mapsOf(gridOf<BarkGrain>(256), glm::vec2{0.014F}));
    return maps;
}

bool hasBarkMaps(const BarkLook& look, int side) {
    return barkMapCache().find({look.bark, side}, look.image).has_value();
}

std::shared_ptr<const SurfaceMaps> barkMaps(const BarkLook& look, int side) {
    constexpr std::array<SurfaceGrid (*)(int), barkStyles.size()> patterns{
        gridOf<FurrowedBark>, gridOf<PaperyBark>, gridOf<SmoothBark>, gridOf<RingedBark>, gridOf<PlatedBark>};
    return barkMapCache().get({look.bark, side}, look.image, [&] {
        const float depth = look.style().depth;
        return std::make_shared<SurfaceMaps>(
            look.image ? mapsOfImage(look.image, 2 * side, depth, /*opaque=*/true)
                       : mapsOf(patterns.at(static_cast<std::size_t>(look.bark))(side), glm::vec2{depth}));
    });
}

} // namespace linden
