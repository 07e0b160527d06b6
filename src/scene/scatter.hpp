#pragma once

#include "base/chance.hpp"

#include <glm/vec2.hpp>

#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

namespace linden {

/// The chance, from 0 to 1, that a point may lie at a place.
using Suitability = std::function<double(glm::dvec2)>;

/// Up to `count` random points in a disc around the origin, no two closer than `spacing`. Fewer if no more fit.
std::vector<glm::dvec2> scatterInDisc(std::size_t count, double radius, double spacing, Key key,
                                      const std::stop_token& stop = {}, const Suitability& suitability = {});

std::optional<double> closestDistance(std::span<const glm::dvec2> points);

} // namespace linden
