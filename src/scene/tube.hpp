// The surface around a segment. Neighbours along a branch agree on the ring where they meet, so wood is seamless.
#pragma once

#include "model/model.hpp"
#include "scene/material.hpp"

#include <cmath>
#include <cstdint>

namespace linden {

struct TubeEnd {
    glm::vec3 position{0};
    float radius = 0;
    /// A unit vector.
    glm::vec3 tangent{0, 1, 0};
};

/// A cubic Hermite curve with a radius.
struct Tube {
    TubeEnd start;
    TubeEnd end;
    /// Whether an end would stand open without a round cap.
    bool capped = true;

    /// The ring at a fraction of the way along.
    [[nodiscard]] TubeEnd at(float along) const;
};

/// The radius where the segment ends: that of the segment which carries it on.
inline float endRadius(const Part& part, const Joint& joint, TubeStyle style) {
    if (joint.next != noJoint) {
        return part.joints[joint.next].width / 2;
    }
    return joint.width / 2 * (style == TubeStyle::Wood ? woodTipTaper : 1);
}

/// The height, in radii, over which a trunk's flare falls by the factor e.
inline constexpr float flareLength = 1.3F;

/// The share by which wood widens toward the ground, at a distance from the model's root.
inline float rootFlare(float reach, float radius) {
    const float lengths = reach / (flareLength * radius);
    return lengths < 4 ? 0.55F * (std::exp(-lengths) - std::exp(-4.0F)) : 0;
}

/// The tube that leads to a Segment joint, in its part's space.
Tube tubeOf(const Part& part, std::uint32_t joint, TubeStyle style);

} // namespace linden
