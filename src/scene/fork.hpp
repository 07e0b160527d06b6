// Where a side branch leaves its parent, wood swells into a collar that joins the two surfaces.
#pragma once

#include "scene/tube.hpp"

#include <optional>

namespace linden {

/// In the part's space. All the segments of a branch that lie in its collar have the same one.
struct Fork {
    /// The parent, taken for a cone: its ring where the branch comes out, and the radius gained per unit of length.
    TubeEnd parent;
    float parentSlope;
    float parentReach;
    float parentColor;
    /// Of the branch: its direction, radius and reach at the fork, and how far from there the collar ends.
    glm::vec3 direction;
    float radius;
    float reach;
    float length;
};

/// The fork whose collar covers some of this Segment, if there is one in the same part.
std::optional<Fork> forkOf(const Part& part, std::uint32_t joint);

/// That of the stoutest wood near the start of any part, by which a branch's age is judged. It is never 0.
float trunkRadiusOf(const Model& model);
/// The same of one part; 0 if it has no wood there.
float trunkRadiusOf(const Part& part);

} // namespace linden
