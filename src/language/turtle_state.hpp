// The turtle of Prusinkiewicz and Lindenmayer, "The Algorithmic Beauty of Plants" (1990), section 1.5.
#pragma once

#include "base/degrees.hpp"
#include "base/lanes.hpp"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace linden {

/// Geometry is stored in floats, so no length, width or size may be larger, in model units.
inline constexpr double maxLength = 1e30;

inline constexpr std::uint32_t noPlacement = UINT32_MAX;

/// Where the next segment or shape attaches to the part that is being built.
struct alignas(16) Anchor {
    std::uint32_t joint = 0;
    /// The placement whose last segment ends where the turtle stands.
    std::uint32_t placement = noPlacement;
    /// The turtle has moved away from the joint.
    bool detached = false;
    /// No bracket has opened since the turtle came here.
    bool onAxis = true;
};

/// A vector of the turtle's state and the number that follows it there, as SIMD pairs.
struct Halves {
    Doubles xy;
    Doubles zw;
};

/// All that `[` saves and `]` restores. It is copied 16 bytes at a time, and a processor stalls on a load that spans
/// two recent stores. So each vector is followed by a number, and the commonest steps write them as Halves.
struct TurtleState {
    glm::dvec3 position{0};
    /// The path length from the root.
    double reach = 0;
    glm::dvec3 heading{0, 1, 0};
    double step = 1;
    glm::dvec3 left{-1, 0, 0};
    double elasticity = 0;
    glm::dvec3 up{0, 0, 1};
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

    /// From the axes of a mesh or a part to those that the turtle moves in.
    [[nodiscard]] glm::dmat3 rotation() const { return {-left, heading, up}; }

    using Vector = glm::dvec3 TurtleState::*;

    [[nodiscard]] Halves halvesOf(Vector vector) const {
        const double* const first = &(this->*vector).x;
        return {loadLanes<Doubles>(first), loadLanes<Doubles>(first + 2)};
    }

    void set(Vector vector, Halves halves) {
        double* const first = &(this->*vector).x;
        std::memcpy(first, &halves.xy, sizeof(Doubles));
        std::memcpy(first + 2, &halves.zw, sizeof(Doubles));
    }

    /// Keeps the number that follows.
    void set(Vector vector, Doubles xy, double z) { set(vector, {xy, Doubles{z, halvesOf(vector).zw[1]}}); }

    /// Turns the axis `from` toward the axis `to`, and `to` along with it.
    [[gnu::always_inline]] void rotate(Vector from, Vector to, SinCos by) {
        const Halves a = halvesOf(from);
        const Halves b = halvesOf(to);
        set(from, a.xy * by.cos + b.xy * by.sin, a.zw[0] * by.cos + b.zw[0] * by.sin);
        set(to, b.xy * by.cos - a.xy * by.sin, b.zw[0] * by.cos - a.zw[0] * by.sin);
    }

    /// Where `advance` would leave the position and the reach, along that heading.
    [[nodiscard]] Halves ahead(Halves direction, double length) const {
        const Halves here = halvesOf(&TurtleState::position);
        return {here.xy + direction.xy * length, here.zw + Doubles{direction.zw[0] * length, std::abs(length)}};
    }

    void advance(double length) { set(&TurtleState::position, ahead(halvesOf(&TurtleState::heading), length)); }

    /// The turtle has drawn a segment that ends at this joint.
    void attachTo(std::uint32_t joint) {
        static constexpr Anchor fresh;
        auto words = loadLanes<Words>(&fresh);
        words[0] = joint;
        std::memcpy(static_cast<void*>(&anchor), &words, sizeof anchor);
    }

    void moveWithoutDrawing(double length) {
        advance(length);
        anchor.detached = true;
        anchor.placement = noPlacement;
    }
};

static_assert(offsetof(TurtleState, heading) == 32 && offsetof(TurtleState, left) == 64 &&
              offsetof(TurtleState, up) == 96 && offsetof(Anchor, joint) == 0 && sizeof(Anchor) == sizeof(Words));

inline double toStoredRange(double value) {
    return std::clamp(value, -maxLength, maxLength);
}

inline float toStored(double value) {
    return static_cast<float>(toStoredRange(value));
}

} // namespace linden
