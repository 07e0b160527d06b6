// The state of cpfg's turtle, and the ways in which it bends.
#pragma once

#include "base/degrees.hpp"
#include "cpfg/drawing.hpp"
#include "cpfg/view_file.hpp"

#include <memory>

namespace linden::cpfg {

/// Where the turtle is and what it draws with: all that a control point of a generalised cylinder records.
struct TurtleFrame {
    glm::dvec3 position{0};
    glm::dvec3 heading{0, 1, 0};
    glm::dvec3 left{-1, 0, 0};
    /// cpfg's own, which is Linden's -U.
    glm::dvec3 up{0, 0, -1};
    double reach = 0;
    double width = 1;
    int color = 0;
    /// From 1; 0 for none.
    int texture = 0;
    /// How often the texture has repeated along the branch.
    double textureRepeats = 0;

    /// Null for a circle.
    const ContourCurve* contour = nullptr;
    int sides = 8;
    /// The lengths of the curve's tangents before and after a control point, in chords.
    glm::vec2 tangents{1.2F};
    /// The same for the radius; 0 for a straight slope.
    std::array<glm::vec2, 2> radiusTangents{};
    bool scalesRadiusTangents = false;

    /// Its columns are the axes of a Model's meshes: -L, H and U.
    [[nodiscard]] glm::dmat3 axes() const { return {-left, heading, -up}; }
    /// Gives `up` the least turn that takes `from`'s heading to this one's.
    void carryUp(const glm::dvec3& fromHeading, const glm::dvec3& fromUp);
};

struct Sweep;

struct CpfgTurtleState : TurtleFrame {
    double scale = 1;
    double elasticity = 0;
    std::array<double, maxTropisms> elasticities{};
    /// As they were after the last segment.
    glm::dvec3 settledHeading = heading;
    glm::dvec3 settledUp = up;
    std::uint32_t anchor = noMark;
    /// The generalised cylinder that is under way, which a branch shares until it adds to it.
    std::shared_ptr<const Sweep> sweep;

    void settle() {
        settledHeading = heading;
        settledUp = up;
    }
    /// Drops the rolls since the last segment, unless the heading is unchanged.
    void untwist();
    /// By the `tropism:` and `torque:` lines.
    void bendBeforeMove(std::span<const TropismLine> lines);
    /// By the `tropism direction`.
    void bendAfterMove(const glm::dvec3& direction);
};

/// Turns two axes in their plane, the first toward the second.
inline void turnToward(glm::dvec3& first, glm::dvec3& second, SinCos angle) {
    const glm::dvec3 turned = first * angle.cos + second * angle.sin;
    second = second * angle.cos - first * angle.sin;
    first = turned;
}

/// How far a texture advances along that much of a cylinder.
double textureAdvance(const ViewFile& view, int texture, double width, double length);

} // namespace linden::cpfg
