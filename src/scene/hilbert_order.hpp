// The order in which a Hilbert curve visits the cells of a square. Any run of that order is a compact piece of ground.
#pragma once

#include <glm/vec2.hpp>

#include <cstdint>

namespace linden {

/// `side` is a power of two, up to 65,536.
inline std::uint32_t hilbertIndex(glm::uvec2 cell, std::uint32_t side) {
    std::uint32_t index = 0;
    for (std::uint32_t half = side / 2; half > 0; half /= 2) {
        const std::uint32_t right = (cell.x & half) != 0 ? 1 : 0;
        const std::uint32_t up = (cell.y & half) != 0 ? 1 : 0;
        index = 4 * index + ((3 * right) ^ up);
        // In the lower quadrants the curve is reflected in a diagonal. Masks do it, since a branch would be a guess.
        cell ^= glm::uvec2{0U - (right & ~up)};
        cell ^= glm::uvec2{(cell.x ^ cell.y) & (up - 1)};
    }
    return index;
}

} // namespace linden
