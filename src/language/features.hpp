// What a model may use. The general route can do all of it; growth/fast_routes.hpp lists what each other route can.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>

namespace linden {

enum class Feature {
    // Turtle symbols. Each row of the table in turtle_symbols.cpp names one.
    Basic,            ///< Segments, moves, turns, branches, polygons, shapes, a new step or width.
    WidthScaling,     ///< Limbs taper, so the default width may be larger.
    ColorShift,       ///< A colour relative to the present one.
    ColorIndex,       ///< An absolute colour.
    Elasticity,       ///< Tropism may act although the `elasticity` setting is 0.
    VariableTurns,    ///< The angle of a turn depends on the turtle's state.
    OtherTurtleState, ///< Any other use of the TurtleState, such as its orientation in the world.
    Cut,
    // Settings.
    Tropism,
    PipeModel,
    RelativeWidth,
    // Rewriting.
    Chance, ///< Stochastic rules, `random` or `normal`.
    Conditions,
    VariableArguments,
    IterationCount, ///< `iterations` in a rule, so that each count grows a model of its own.
    Context,
    LongContext, ///< More than one symbol on a side.
    BracketsInContext,
    LongPredecessor,
    SplitPolygons, ///< A polygon may close outside the successor that opened it.
    Iteration,     ///< `iteration`, outside the axiom.
    Sensing,       ///< `turtle.x`, `inside`, `light` and the like.
    Queries,       ///< `?P` and `?H`.
    Pruning,
    Decomposition,
    PartialStep, ///< A fractional number of iterations.
    Ancestry,    ///< Segments are told by their ancestry, as `cut branches` does.
    LightColors, ///< `color by: light`.
    Count,
};

class FeatureSet {
public:
    constexpr FeatureSet() = default;
    constexpr FeatureSet(std::initializer_list<Feature> features) {
        for (const Feature feature : features) {
            add(feature);
        }
    }

    constexpr void add(Feature feature, bool used = true) { has_[static_cast<std::size_t>(feature)] |= used; }
    [[nodiscard]] constexpr bool has(Feature feature) const { return has_[static_cast<std::size_t>(feature)]; }
    [[nodiscard]] constexpr bool includes(const FeatureSet& other) const { return (*this | other) == *this; }

    constexpr FeatureSet operator|(FeatureSet other) const {
        std::ranges::transform(has_, other.has_, other.has_.begin(), [](bool a, bool b) { return a || b; });
        return other;
    }
    bool operator==(const FeatureSet&) const = default;

private:
    std::array<bool, static_cast<std::size_t>(Feature::Count)> has_{};
};

/// Whether it is written to be seen at every iteration count, and between them: it looks around or decomposes.
constexpr bool growsByStep(const FeatureSet& features) {
    using enum Feature;
    return features.has(Iteration) || features.has(Sensing) || features.has(Queries) || features.has(Pruning) ||
           features.has(Decomposition);
}

} // namespace linden
