#include "render/grass_pass.hpp"

#include "render/view/box_culler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace linden {
namespace {

/// As in turf.glsl.
constexpr int cellsAcrossPatch = 12;
constexpr int itemsPerPatch = cellsAcrossPatch * cellsAcrossPatch;
constexpr std::array<std::uint16_t, 3> straightBlade{0, 1, 2};
constexpr std::array<std::uint16_t, 15> curvedBlade{0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5, 4, 5, 6};
constexpr std::array<std::uint16_t, 12> twoQuads{0, 1, 2, 2, 1, 3, 4, 5, 6, 6, 5, 7};

constexpr double thinnestBladePixels = 1.2;
/// Blades thin out between these heights, in least widths.
constexpr double shortestBlade = 1.5;
constexpr double shortestDenseBlade = 7;
/// A blade is curved from this height, in the frame's pixels.
constexpr double leastCurvedPixels = 22;
/// The farthest that a blade reaches from its foot, in `grassHeight`s.
constexpr double tallestBlade = 2.4;
/// In tree sizes: 10 cm and 4 cm under a tree of 20 m.
constexpr double fallenLeafSize = 0.005;
constexpr double flowerSize = 0.002;
/// A patch's side is an item's size times two to the power of its level. As in turf.glsl.
constexpr int lowestPatchLevel = -2;
constexpr int patchLevels = 20;
/// Places are told apart within this many patches of one size.
constexpr double patchPeriod = 8192;
/// Bounds the work for a picture, whatever the terrain.
constexpr std::size_t mostPatches = 20'000;

struct TurfPatch {
    /// As turf.glsl reads it: 13 bits each of its place along X and Z, and its level.
    std::uint32_t code;
    float distance;
};

/// Walks a quadtree over the ground. A patch is listed if any of its cells is large enough to need an item.
struct PatchWalk {
    BoxCuller culler;
    /// In draw space, where the world's origin is `origin`.
    Ground ground;
    glm::dvec2 origin;
    /// How far an item may reach from its foot.
    double margin;
    TurfDensity density;
    /// Whether a square with this corner and side may hold any.
    std::function<bool(glm::dvec2, double)> mayHold;
    std::vector<TurfPatch> patches;

    /// `place` counts patches of this size from the world's origin.
    void visit(glm::dvec2 place, int level) {
        const double side = std::ldexp(density.size, level);
        const glm::dvec2 corner = origin + side * place;
        const double cell = side / cellsAcrossPatch;
        // The first test needs no look at the ground, and ends most walks.
        if (level < lowestPatchLevel ||
            !(cell * cell * density.at(glm::length(glm::clamp(glm::dvec2{0}, corner, corner + side))) > 1)) {
            return;
        }
        const glm::dvec2 heights = ground.heightsOver({corner.x, 0, corner.y}, side);
        const glm::dvec3 half{side / 2, (heights.y - heights.x) / 2, side / 2};
        const glm::dvec3 middle = glm::dvec3{corner.x, heights.x, corner.y} + half;
        const double distance = distanceToBox(middle, half);
        if (!(cell * cell * density.at(distance) > 1) || patches.size() == mostPatches ||
            culler.outside(middle + glm::dvec3{0, margin / 2, 0}, half + glm::dvec3{0.6, 0.5, 0.6} * margin) ||
            (mayHold && !mayHold(corner, side))) {
            return;
        }
        const glm::uvec2 wrapped = glm::mod(place, patchPeriod);
        patches.push_back({wrapped.x | wrapped.y << 13U | static_cast<std::uint32_t>(level - lowestPatchLevel) << 26U,
                           static_cast<float>(distance)});
        for (unsigned i = 0; i < 4; ++i) {
            visit(2.0 * place + glm::dvec2(i & 1U, i >> 1U), level - 1);
        }
    }

    /// The nearest first, so that those behind are seldom shaded.
    std::vector<TurfPatch> run() && {
        if (!(density.most > 0 && density.most < HUGE_VAL && density.size > 0)) {
            return {};
        }
        // The four patches around the eye reach past the last item.
        const int level = static_cast<int>(std::clamp<double>(std::ceil(std::log2(2 * density.fade.y / density.size)),
                                                              lowestPatchLevel, lowestPatchLevel + patchLevels - 1));
        const glm::dvec2 first = glm::round(-origin / std::ldexp(density.size, level)) - 1.0;
        for (unsigned i = 0; i < 4 && glm::length(first) < 1e9; ++i) {
            visit(first + glm::dvec2(i & 1U, i >> 1U), level);
        }
        std::ranges::sort(patches, {}, &TurfPatch::distance);
        return std::move(patches);
    }
};

std::vector<std::uint32_t> codesOf(std::span<const TurfPatch> patches) {
    std::vector<std::uint32_t> codes(patches.size());
    std::ranges::transform(patches, codes.begin(), &TurfPatch::code);
    return codes;
}

/// By level: the patch that the eye is in, and its place within that.
std::array<glm::vec4, patchLevels> eyeInPatches(const View& view, double itemSize) {
    std::array<glm::vec4, patchLevels> places{};
    for (int i = 0; i < patchLevels; ++i) {
        const glm::dvec2 eye =
            glm::dvec2{view.origin.x, view.origin.z} * view.scale / std::ldexp(itemSize, lowestPatchLevel + i);
        places.at(i) = {glm::mod(glm::floor(eye), patchPeriod), glm::fract(eye)};
    }
    return places;
}

} // namespace

double turfTop(const Scene& scene) {
    return std::max(tallestBlade * scene.grassHeight, 2 * fallenLeafSize * scene.specimenSize);
}

double TurfDensity::at(double distance) const {
    return most * std::min(steepWithin / (distance + size) + leastSteepness, 1.0) * std::min(thinning / distance, 1.0) *
           (1 - glm::smoothstep(fade.x, fade.y, distance));
}

GrassPass::GrassPass(Shaders& shaders, const GroundMaps& maps)
    : shaders_(shaders), maps_(maps), curvedBlades_(curvedBlade, 7, itemsPerPatch),
      straightBlades_(straightBlade, 3, itemsPerPatch), flowers_(twoQuads, 8, itemsPerPatch),
      litter_(twoQuads, 8, itemsPerPatch) {}

void GrassPass::clear() {
    for (PatchBuffer* buffer : {&curvedBlades_, &straightBlades_, &flowers_, &litter_}) {
        buffer->clear();
    }
    reach_ = 0;
}

void GrassPass::prepare(const PreparedScene& prepared, const View& view, double pixelsPerUnit, double mostTriangles,
                        DepthRange& depths) {
    clear();
    const Scene& scene = *prepared.scene;
    const Ground ground = scene.ground.inSpace(view.origin, view.scale);
    const double eyeHeight = -ground.heightAt({});
    if (view.orthographic || !(eyeHeight > 0)) {
        return;
    }
    view_ = view;
    thinnest_ = thinnestBladePixels / pixelsPerUnit;
    const double blade = scene.grassHeight * view.scale;
    const double leaf = fallenLeafSize * scene.specimenSize * view.scale;
    const double flower = flowerSize * scene.specimenSize * view.scale;
    const double top = turfTop(scene) * view.scale;
    const glm::dvec3 origin = view.drawFromWorld({});
    const auto underCrowns = [&](glm::dvec2 corner, double side) {
        const glm::dvec2 low = corner / view.scale + glm::dvec2{view.origin.x, view.origin.z};
        return prepared.canopy->mayCover(low, side / view.scale);
    };

    std::vector<TurfPatch> blades;
    std::vector<TurfPatch> flowers;
    std::vector<TurfPatch> litter;
    std::size_t curved = 0;
    const auto listPatches = [&](double share) {
        // With fewer blades, each is wider; and what is only just large enough to see goes first.
        bladeWidth_ = blade / (36 * std::pow(share, 0.35));
        const double seen = std::max(std::sqrt(share), 0.3) / thinnest_;
        bladeDensity_ = {.size = blade,
                         .most = 300 * share / (blade * blade),
                         .thinning = blade / (100 * thinnest_),
                         .steepWithin = (eyeHeight + 0.5 * blade) / 0.6,
                         .leastSteepness = ground.field() ? 0.06 : 0,
                         .fade = blade / thinnest_ / glm::dvec2{shortestDenseBlade, shortestBlade}};
        flowerDensity_ = {.size = flower,
                          .most = blade > 0 && scene.snow < 0.5 ? 0.3 * std::sqrt(share) / (flower * flower) : 0,
                          .thinning = flower * seen / 12,
                          .steepWithin = flower * seen / 8,
                          .fade = flower * seen / glm::dvec2{3.5, 1.4}};
        // The finest patches hold crumbs of leaves.
        litterDensity_ = {.size = leaf,
                          .most = scene.snow < 0.9 ? 80 * std::sqrt(share) / (leaf * leaf) : 0,
                          .thinning = leaf * seen / 70,
                          .steepWithin = leaf * seen / (55 - 25 * prepared.groundColors.fallen),
                          .fade = leaf * seen / glm::dvec2{6, 2}};
        const auto walk = [&](const TurfDensity& density, decltype(PatchWalk::mayHold) mayHold) {
            return PatchWalk{BoxCuller(view), ground, {origin.x, origin.z}, top, density, std::move(mayHold)}.run();
        };
        blades = walk(bladeDensity_, {});
        flowers = walk(flowerDensity_, {});
        litter = walk(litterDensity_, underCrowns);
        const double curvedWithin = blade * view.pixelsPerUnit() / leastCurvedPixels;
        curved = std::ranges::lower_bound(blades, static_cast<float>(curvedWithin), {}, &TurfPatch::distance) -
                 blades.begin();
        return static_cast<double>(itemsPerPatch * (blades.size() + 4 * (curved + flowers.size() + litter.size())));
    };
    double share = mostTriangles < HUGE_VAL ? share_ : 1;
    const double room = mostTriangles / std::max(listPatches(share), 1.0);
    if (room < 1 || (room > 1.8 && share < 1)) {
        share = std::clamp(std::exp2(std::floor(3 * std::log2(share * std::min(room, 1 + 0.5 * room))) / 3), 1e-3, 1.0);
        listPatches(share);
    }
    share_ = mostTriangles < HUGE_VAL ? share : share_;
    reach_ = blades.empty() ? 0 : blade * pixelsPerUnit * std::sqrt(share);
    for (const auto& [patches, density] :
         {std::pair{&blades, &bladeDensity_}, {&flowers, &flowerDensity_}, {&litter, &litterDensity_}}) {
        if (!patches->empty()) {
            // A point at the edge of a wide view is less deep than it is far.
            depths.nearest = std::min(depths.nearest, 0.3 * (patches->front().distance - top));
            depths.farthest = std::max(depths.farthest, density->fade.y + top);
        }
    }
    curvedBlades_.assignWords(codesOf(std::span(blades).first(curved)));
    straightBlades_.assignWords(codesOf(std::span(blades).subspan(curved)));
    flowers_.assignWords(codesOf(flowers));
    litter_.assignWords(codesOf(litter));
}

void GrassPass::draw(const Scene& scene, const GeometrySample& sample) const {
    const auto drawPatches = [&](const PatchBuffer& patches, const TurfDensity& density, std::string_view shader,
                                 std::string_view define) {
        if (patches.empty()) {
            return;
        }
        const Shader& program =
            shaders_.use(fmt::format("{}.vert", shader), fmt::format("{}.frag", shader),
                         fmt::format("{} {} {}", define, maps_.shaderDefine(), scene.wind > 0 ? "WIND" : ""));
        setSampleUniforms(program, scene, view_, sample);
        maps_.bind(program, view_);
        const double gustLength = 0.5 * scene.specimenSize;
        program.set("windFromDraw",
                    glm::vec3(glm::dvec3{1 / view_.scale, view_.origin.x, view_.origin.z} / gustLength));
        program.set("densityTerms",
                    glm::vec4(density.most, density.thinning, density.steepWithin, density.leastSteepness));
        program.set("densityFade", glm::vec2(density.fade));
        program.set("eyeInPatches", eyeInPatches(view_, density.size));
        program.set("itemSize", static_cast<float>(density.size));
        program.set("thinnest", static_cast<float>(thinnest_));
        program.set("bladeWidth", static_cast<float>(bladeWidth_));
        program.set("grassHeight", static_cast<float>(bladeDensity_.size));
        patches.draw();
    };
    drawPatches(curvedBlades_, bladeDensity_, "grass", "CURVED");
    drawPatches(straightBlades_, bladeDensity_, "grass", "");
    drawPatches(flowers_, flowerDensity_, "litter", "FLOWERS");
    drawPatches(litter_, litterDensity_, "litter", "");
}

} // namespace linden
