#pragma once

#include "grammar/grammar.hpp"

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <vector>

namespace linden {

struct AffineMap {
    glm::dmat3 linear{1};
    glm::dvec3 shift{0};
    /// Those of a system add up to 1.
    double chance = 1;
    /// Its place among the file's maps, from 0 to 1.
    double shade = 0;
    Location location;

    [[nodiscard]] glm::dvec3 operator()(const glm::dvec3& point) const { return linear * point + shift; }
};

/// The `map` lines that have any chance. A 2D map sends every point into the XY plane. Throws ModelError.
std::vector<AffineMap> readMaps(const Settings& settings);

/// The factor by which the map, applied again and again, stretches at each step: its spectral radius.
double stretchOf(const AffineMap& map);

} // namespace linden
