#include "scene/kinds/ifs.hpp"

#include "scene/scene.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr std::uint64_t usualPointCount = 1'000'000;
/// Enough for maps that shrink by a thousandth to forget where the point began.
constexpr std::uint64_t settlingHops = 40'000;
constexpr std::uint64_t startCount = 4096;

// The games that descend from the seed. Stored files depend on these numbers.
enum Game : std::uint8_t { Settling, Survey, Points };

/// The factor by which a hop changes the distance between two points, in the long run: e to the Lyapunov exponent.
double meanStretch(const ChaosGame& game) {
    const glm::dvec3 anyDirection = glm::normalize(glm::dvec3{0.7548777, 0.5698403, 0.3247180});
    glm::dvec3 gap = anyDirection;
    double logarithm = 0;
    for (std::uint64_t hop = 0; hop < settlingHops; ++hop) {
        gap = game.draw(childKey(Key{}, hop)).linear * gap;
        const double length = glm::length(gap);
        logarithm += std::log(std::max(length, 1e-30));
        gap = length > 1e-30 ? gap / length : anyDirection;
    }
    return std::exp(logarithm / settlingHops);
}

void include(Box& box, const glm::dvec3& point) {
    box = {glm::min(box.min, point), glm::max(box.max, point)};
}

ModelError divergence(const ChaosGame& game) {
    const AffineMap& worst = *std::ranges::max_element(game.maps(), {}, stretchOf);
    return {worst.location, fmt::format("the maps diverge: they do not draw points together, so there is no attractor. "
                                        "This one scales by {:.3g}; make its matrix smaller, or lower its chance",
                                        stretchOf(worst))};
}

} // namespace

void Ifs::checkShrinking() {
    if (!(meanStretch(game) < 0.9999)) {
        throw divergence(game);
    }
    for (const AffineMap& map : game.maps()) {
        if (stretchOf(map) > 1.0001) {
            warnings.push_back({Severity::Warning, map.location,
                                fmt::format("this map scales by {:.3g}, so a run of it diverges and throws stray "
                                            "points far out; make its matrix smaller",
                                            stretchOf(map))});
        }
    }
}

Ifs::Ifs(const Grammar& grammar, const std::stop_token& stop)
    : game(readMaps(grammar.settings)), pointsKey(childKey(seedKey(grammar.seed), Points)),
      countIsFixed(grammar.settings.find("points") != nullptr) {
    checkShrinking();
    stats.seed = grammar.seed;
    pointCount = std::llround(grammar.settings.number("points", 0).value_or(usualPointCount));

    // The extent comes from a game of its own, so that the view does not change with the number of points.
    GamePoint point = game.play({}, childKey(seedKey(stats.seed), Settling), settlingHops, [](const GamePoint&) {});
    extent = {point.position, point.position};
    for (std::uint64_t i = 0; i < startCount; ++i) {
        starts.push_back(point);
        outline.push_back(point.position);
        point = game.play(point, childKey(childKey(seedKey(stats.seed), Survey), i), 48,
                          [&](const GamePoint& next) { include(extent, next.position); });
    }
    Box bounds{glm::dvec3{HUGE_VAL}, glm::dvec3{-HUGE_VAL}};
    game.playLong(starts.front(), pointsKey, pointCount, stop,
                  [&](const GamePoint& next) { include(bounds, next.position); });
    stats.bounds = bounds;
    if (!(longestSide(extent) < 1e100 && longestSide(bounds) < 1e100)) {
        throw divergence(game);
    }
    flat = extent.min.z == 0 && extent.max.z == 0;
    if (longestSide(extent) <= 1e-12 * glm::length(extent.max) + 1e-100) {
        warnings.push_back({Severity::Warning, game.maps().front().location,
                            "all the points fall on one spot; add a map that shrinks toward another"});
        const double margin = std::max(0.5, 1e-3 * glm::length(extent.max));
        extent = {extent.min - margin, extent.max + margin};
        outline = {extent.min, extent.max};
    }

    colors = grammar.settings.colors("colors");
    if (colors.empty()) {
        colors = {hexColor(0x25559c), hexColor(0x1f9aa5), hexColor(0x6dba5a), hexColor(0xf0b429)};
    }
}

void Ifs::forEachPoint(const std::function<void(const glm::dvec3&)>& visit) const {
    game.playLong(starts.front(), pointsKey, pointCount, {}, [&](const GamePoint& point) { visit(point.position); });
}

} // namespace linden
