#include "scene/kinds/affine_maps.hpp"

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr std::size_t mostMaps = 1000;
/// Keeps every product of a few numbers finite.
constexpr double largestNumber = 1e30;

bool givesChance(const NumberRow& row) {
    return row.numbers.size() % 2 == 1;
}

/// The matrix row by row, then the shift, then the chance.
AffineMap readMap(const NumberRow& row) {
    const std::vector<double>& numbers = row.numbers;
    const std::size_t count = numbers.size() - (givesChance(row) ? 1 : 0);
    if (count != 6 && count != 12) {
        throw ModelError(row.location, fmt::format("this map has {} numbers; it takes 6 in 2D (a, b, c, d, e, f) or 12 "
                                                   "in 3D, and then its chance if you like",
                                                   numbers.size()));
    }
    if (std::ranges::any_of(numbers, [](double number) { return std::abs(number) > largestNumber; })) {
        throw ModelError(row.location, fmt::format("a map's numbers must lie within ±{}", largestNumber));
    }
    const int axes = count == 6 ? 2 : 3;
    AffineMap map{.linear = glm::dmat3{0}, .location = row.location};
    for (int axis = 0; axis < axes; ++axis) {
        for (int column = 0; column < axes; ++column) {
            map.linear[column][axis] = numbers[axis * axes + column];
        }
        map.shift[axis] = numbers[axes * axes + axis];
    }
    if (givesChance(row)) {
        map.chance = numbers.back();
    } else {
        // By area the points spread evenly. A map onto a line has none, and must still be drawn.
        const glm::dmat3& m = map.linear;
        const double area = std::max({glm::length(glm::cross(m[0], m[1])), glm::length(glm::cross(m[1], m[2])),
                                      glm::length(glm::cross(m[2], m[0]))});
        map.chance = area > 0 ? area : 0.01;
    }
    if (map.chance < 0) {
        throw ModelError(row.location, fmt::format("this map's chance is {}; it must be at least 0", map.chance));
    }
    return map;
}

double sizeOf(const glm::dmat3& matrix) {
    return glm::length(matrix[0]) + glm::length(matrix[1]) + glm::length(matrix[2]);
}

} // namespace

std::vector<AffineMap> readMaps(const Settings& settings) {
    const std::vector<NumberRow> rows = settings.rows("map");
    if (rows.size() > mostMaps) {
        throw ModelError(rows[mostMaps].location, fmt::format("a model has at most {} maps", mostMaps));
    }
    std::vector<AffineMap> maps;
    double total = 0;
    for (const NumberRow& row : rows) {
        maps.push_back(readMap(row));
        if (givesChance(row) != givesChance(rows.front())) {
            throw ModelError(row.location, fmt::format("this map has {} chance, unlike the one on line {}; end every "
                                                       "map with a chance, or none",
                                                       givesChance(row) ? "a" : "no", rows.front().location.line));
        }
        maps.back().shade = static_cast<double>(maps.size() - 1) / std::max(static_cast<double>(rows.size() - 1), 1.0);
        total += maps.back().chance;
    }
    if (total == 0) {
        throw ModelError(rows.front().location, "every map's chance is 0; give one a chance above 0");
    }
    for (AffineMap& map : maps) {
        map.chance /= total;
    }
    std::erase_if(maps, [](const AffineMap& map) { return map.chance == 0; });
    return maps;
}

double stretchOf(const AffineMap& map) {
    // Gelfand's formula, with the power reached by squaring.
    glm::dmat3 power = map.linear;
    double logarithm = 0;
    for (int squarings = 0; squarings < 40; ++squarings) {
        const double size = sizeOf(power);
        if (size == 0) {
            return 0;
        }
        logarithm += std::ldexp(std::log(size), -squarings);
        power = (power / size) * (power / size);
    }
    return std::exp(logarithm);
}

} // namespace linden
