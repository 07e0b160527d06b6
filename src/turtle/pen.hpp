// The turtle's state, and the commands that change it without drawing.
#pragma once

#include "growth/program.hpp"
#include "model/model.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace linden {

/// Geometry is stored in floats, so no length, width or size may be larger.
inline constexpr double largestLength = 1e30;

inline constexpr std::uint32_t noPlacement = UINT32_MAX;

/// What the next thing drawn will grow from.
struct Anchor {
    std::uint32_t joint = 0;
    /// The placement whose last segment ends where the turtle stands.
    std::uint32_t placement = noPlacement;
    /// The turtle has left the joint.
    bool detached = false;
    /// No bracket has opened since it came here.
    bool onAxis = true;
};

/// All that `[` saves.
struct Pen {
    glm::dvec3 position{0};
    double reach = 0;
    glm::dvec3 heading{0, 1, 0};
    glm::dvec3 left{-1, 0, 0};
    glm::dvec3 up{0, 0, 1};
    double step = 1;
    double elasticity = 0;
    double angleScale = 1;
    /// The direction in the XY plane that `~swap` turns to, in degrees.
    double spareBearing = 0;
    /// Factors on the tangent of a turn, which only `~level` takes away from 1.
    float yawGain = 1;
    float pitchGain = 1;
    /// A negative width is a multiple of the default one, which is chosen once the model's size is known.
    float width = -1;
    float color = 0;
    Anchor anchor;

    /// From the axes of a mesh or a part.
    [[nodiscard]] glm::dmat3 rotation() const { return {-left, heading, up}; }
};

struct TurtleSettings {
    Pen start;
    /// A unit vector.
    std::optional<glm::dvec3> tropism;
    double leafSize = 1;
    /// Set if widths follow from what each branch carries.
    std::optional<double> pipeExponent;
    /// Set if a width is a share of each segment's length, to the least that this may give.
    std::optional<double> relativeWidthFloor;
};

TurtleSettings turtleSettings(const Grammar& grammar, const Program& program);

inline double toStoredRange(double value) {
    return std::clamp(value, -largestLength, largestLength);
}

inline float toStored(double value) {
    return static_cast<float>(toStoredRange(value));
}

inline float widthOf(const Pen& pen, const TurtleSettings& settings, double length) {
    if (settings.relativeWidthFloor) [[unlikely]] {
        return toStored(std::max(pen.width * std::abs(length), *settings.relativeWidthFloor));
    }
    return pen.width;
}

/// The length of a move, or the size of a shape.
inline double lengthOf(const Pen& pen, const Item& item, const double* arguments) {
    return item.argumentCount > 0 ? arguments[0] : pen.step;
}

inline void advance(Pen& pen, double length) {
    pen.position += pen.heading * length;
    pen.reach += std::abs(length);
}

inline void moveWithoutDrawing(Pen& pen, double length) {
    advance(pen, length);
    pen.anchor.detached = true;
    pen.anchor.placement = noPlacement;
}

/// Turns `from` toward `to`, and `to` along with it.
[[gnu::always_inline]] inline void turn(glm::dvec3& from, glm::dvec3& to, const Item& item, const double* arguments) {
    const SinCos by = !item.varies || item.variant == halfTurn
                          ? item.turn
                          : sinCosDegrees(item.variant == reversedTurn ? -arguments[0] : arguments[0]);
    const glm::dvec3 turned = from * by.cos + to * by.sin;
    to = to * by.cos - from * by.sin;
    from = turned;
}

/// Turns the heading toward the tropism.
void bend(Pen& pen, const glm::dvec3& tropism);

/// Carries out `$`, the named commands and those for width, step, colour and elasticity, and ignores any other.
void adjust(Pen& pen, const Item& item, const double* arguments);

/// Carries out any command that neither moves nor draws, but for brackets.
[[gnu::always_inline]] inline void steer(Pen& pen, const Item& item, const double* arguments) {
    switch (item.action) {
    case Action::None:
        break;
    case Action::Yaw:
        turn(pen.heading, pen.left, item, arguments);
        break;
    case Action::Pitch:
        turn(pen.heading, pen.up, item, arguments);
        break;
    case Action::Roll:
        turn(pen.left, pen.up, item, arguments);
        break;
    default:
        adjust(pen, item, arguments);
    }
}

} // namespace linden
