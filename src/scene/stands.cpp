#include "scene/stands.hpp"

#include "scene/land_noise.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace linden {
namespace {

/// What each of a map's fields is drawn from. Stored forests depend on the order.
enum StandDraw : std::uint8_t { StandWarpX, StandWarpZ, StandCells, Glades, Pastures, Edges };

/// The width of a stand, in trunks, unless the forest is too small for several of those.
constexpr double trunksAcrossStand = 18;
/// Trees thin out between these heights of the ground's normal: slopes of 40 and 50 degrees.
constexpr double steepestWooded = 0.77;
constexpr double leastSteepBare = 0.64;

} // namespace

StandMap::StandMap(Key key, Ground ground, double radius, double spacing, double clearings)
    : key_(key), ground_(std::move(ground)), radius_(std::max(radius, 1e-300)),
      standSide_(std::max(std::min(trunksAcrossStand * spacing, 0.6 * radius), 1e-6 * radius_)) {
    if (clearings > 0) {
        // The quantile, from points spread evenly over the disc (Vogel, 1979).
        std::vector<double> samples(2048);
        const auto count = static_cast<double>(samples.size());
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const double angle = static_cast<double>(i) * std::numbers::pi * (3 - std::sqrt(5.0));
            const double distance = radius * std::sqrt((static_cast<double>(i) + 0.5) / count);
            samples[i] = openness(distance * glm::dvec2{std::cos(angle), std::sin(angle)});
        }
        std::ranges::sort(samples);
        leastOpenness_ = samples[static_cast<std::size_t>((1 - clearings) * (count - 1))];
    }
}

Key StandMap::standAt(glm::dvec2 place, Key tree) const {
    const glm::dvec2 point = place / standSide_;
    const glm::dvec2 warp{gradientNoise(childKey(key_, StandWarpX), 0.8 * point + 0.37),
                          gradientNoise(childKey(key_, StandWarpZ), 0.8 * point + 0.71)};
    const glm::dvec2 blur{uniform(childKey(tree, 0), -1, 1), uniform(childKey(tree, 1), -1, 1)};
    const glm::dvec2 warped = point + 1.1 * warp + 0.13 * blur;
    // Every other row is shifted, as bricks are, so that no four stands meet at a point.
    const auto row = static_cast<std::int64_t>(std::floor(warped.y));
    const auto column = static_cast<std::int64_t>(std::floor(warped.x + (row % 2 == 0 ? 0 : 0.5)));
    return latticeKey(childKey(key_, StandCells), column, row);
}

double StandMap::openness(glm::dvec2 place) const {
    const glm::dvec2 point = place / standSide_;
    const double noise = 0.7 * gradientNoise(childKey(key_, Glades), 0.9 * point + 0.5) +
                         0.8 * gradientNoise(childKey(key_, Pastures), 0.27 * point + 0.5) +
                         0.25 * gradientNoise(childKey(key_, Edges), 2.9 * point + 0.5);
    // Valley floors are meadows. The middle is open, to stand in; and the rim frays, so that the disc does not show.
    const double height = ground_.field() ? ground_.field()->at(ground_.cellsAt({place.x, 0, place.y})) : 1;
    return noise + 0.4 * glm::smoothstep(0.22, 0.03, height) + 0.9 * glm::smoothstep(0.6, 0.1, glm::length(point)) +
           0.5 * glm::smoothstep(0.88, 1.02, glm::length(place) / radius_);
}

double StandMap::suitability(glm::dvec2 place) const {
    // A few lone trees stand out in the open, near the edge of the wood.
    const double past = leastOpenness_ < HUGE_VAL ? openness(place) - leastOpenness_ : -1;
    const double wooded = past < 0 ? 1 : 0.02 * glm::smoothstep(0.2, 0.0, past);
    return wooded > 0
               ? wooded * glm::smoothstep(leastSteepBare, steepestWooded, ground_.normalAt({place.x, 0, place.y}).y)
               : 0;
}

} // namespace linden
