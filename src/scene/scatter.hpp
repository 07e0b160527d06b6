#pragma once

#include "base/chance.hpp"

#include <glm/vec2.hpp>

#include <optional>
#include <span>
#include <stop_token>
#include <vector>

namespace linden {

/// Up to `count` random points in a disc around the origin, no two closer than `spacing`. Fewer if no more fit.
std::vector<glm::dvec2> scatterInDisc(std::size_t count, double radius, double spacing, Key key,
                                      const std::stop_token& stop = {});

std::optional<double> closestDistance(std::span<const glm::dvec2> points);

} // namespace linden
