// Smooth random fields over the ground. Stored landscapes depend on their values, so these never change.
#pragma once

#include "base/chance.hpp"

#include <glm/common.hpp>
#include <glm/vec2.hpp>

namespace linden {

/// The key of one point of a square lattice.
inline Key latticeKey(Key key, std::int64_t x, std::int64_t y) {
    return childKey(key, static_cast<std::uint64_t>(x) * 0x10001U + (static_cast<std::uint64_t>(y) << 34U));
}

/// Gradient noise (Perlin, 2002), within about 0.7 of zero, and zero at whole points. With a `period` above 0 it
/// repeats after so many units.
inline double gradientNoise(Key key, glm::dvec2 point, std::int64_t period = 0) {
    const glm::dvec2 cell = glm::floor(glm::clamp(point, -1e15, 1e15));
    const glm::dvec2 past = glm::min(point - cell, 1.0);
    glm::vec<2, std::int64_t> low = cell;
    glm::vec<2, std::int64_t> high = low + std::int64_t{1};
    if (period > 0) {
        const auto length = static_cast<double>(period);
        low = cell - glm::floor((cell + 0.5) / length) * length;
        high = {low.x + 1 < period ? low.x + 1 : 0, low.y + 1 < period ? low.y + 1 : 0};
    }
    const auto slope = [key](std::int64_t x, std::int64_t y, double alongX, double alongY) {
        const auto bits = static_cast<std::uint64_t>(latticeKey(key, x, y));
        return (static_cast<std::int16_t>(bits) * alongX + static_cast<std::int16_t>(bits >> 16U) * alongY) / 32768;
    };
    const glm::dvec2 ease = past * past * past * (past * (past * 6.0 - 15.0) + 10.0);
    return glm::mix(
        glm::mix(slope(low.x, low.y, past.x, past.y), slope(high.x, low.y, past.x - 1, past.y), ease.x),
        glm::mix(slope(low.x, high.y, past.x, past.y - 1), slope(high.x, high.y, past.x - 1, past.y - 1), ease.x),
        ease.y);
}

} // namespace linden
