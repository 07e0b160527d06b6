#pragma once

#include "base/chance.hpp"
#include "scene/ground.hpp"

#include <glm/vec2.hpp>

namespace linden {

/// How a forest's ground is divided into stands, which are groups of trees of one species and age, and clearings.
class StandMap {
public:
    /// `spacing` is about the distance between trunks, and `clearings` the share of the disc that is left open.
    StandMap(Key key, Ground ground, double radius, double spacing, double clearings);

    /// The same for all the trees of a stand. `tree` blurs the borders.
    [[nodiscard]] Key standAt(glm::dvec2 place, Key tree) const;
    /// The chance that a tree can grow here: none in a clearing or on a cliff.
    [[nodiscard]] double suitability(glm::dvec2 place) const;

private:
    /// Clearings lie where this is highest.
    [[nodiscard]] double openness(glm::dvec2 place) const;

    Key key_;
    Ground ground_;
    double radius_;
    double standSide_;
    double leastOpenness_ = HUGE_VAL;
};

} // namespace linden
