// The settings that the turtle draws under, and the steps that every kind of turtle shares.
#pragma once

#include "base/shape_table.hpp"
#include "growth/program.hpp"
#include "language/turtle_state.hpp"

#include <optional>

namespace linden {

struct TurtleShape {
    ShapeDefinition definition;
    /// One that takes the name of a built-in shape has its seasons, and its `leaf size`.
    FoliageClass foliage = FoliageClass::None;
    double scale = 1;
};

struct TurtleSettings {
    TurtleState start;
    /// A unit vector.
    std::optional<glm::dvec3> tropism;
    double leafSize = 1;
    /// Set if widths follow the pipe model.
    std::optional<double> pipeExponent;
    /// Set if a width is a share of each segment's length, to the least that this may give.
    std::optional<double> relativeWidthFloor;
    /// By ShapeId, from `firstOwnShape`.
    std::vector<TurtleShape> ownShapes;
};

TurtleSettings turtleSettings(const Grammar& grammar, const Program& program);

/// All that a route must be able to do to draw the program.
FeatureSet featuresOf(const Program& program, const TurtleSettings& settings);

inline float widthOf(const TurtleState& state, const TurtleSettings& settings, double length) {
    if (settings.relativeWidthFloor) [[unlikely]] {
        return toStored(std::max(state.width * std::abs(length), *settings.relativeWidthFloor));
    }
    return state.width;
}

/// The length of a move, or the size of a shape.
inline double lengthOf(const TurtleState& state, const Item& item, const double* arguments) {
    return item.argumentCount > 0 ? arguments[0] : state.step;
}

/// Turns the heading toward the tropism vector ("The Algorithmic Beauty of Plants", 1990, chapter 2).
void applyTropism(TurtleState& state, const glm::dvec3& tropism);

void callSymbol(TurtleState& state, const Item& item, const double* arguments);

/// Carries out a turn or a symbol's function, and ignores any other action.
[[gnu::always_inline]] inline void steer(TurtleState& state, const Item& item, const double* arguments) {
    // clang-format off
    switch (item.action) {
    case Action::Yaw:   state.rotate(&TurtleState::heading, &TurtleState::left, item.turn); break;
    case Action::Pitch: state.rotate(&TurtleState::heading, &TurtleState::up, item.turn); break;
    case Action::Roll:  state.rotate(&TurtleState::left, &TurtleState::up, item.turn); break;
    case Action::Call:  callSymbol(state, item, arguments); break;
    default: break;
    }
    // clang-format on
}

} // namespace linden
