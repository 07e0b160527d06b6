#include "scene/fork.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>

namespace linden {
namespace {

/// A collar is sought over no more segments than this, on the branch and on its parent.
constexpr int mostCollarSegments = 8;
/// How far a collar reaches from the parent's surface, in radii of the branch. As in shaders/swelling.glsl.
constexpr float collarHeight = 2.2F;

bool isSegment(const Part& part, std::uint32_t joint) {
    return joint != noJoint && part.joints[joint].kind == JointKind::Segment;
}

/// `first` is the branch's first segment.
Fork forkAt(const Part& part, std::uint32_t first) {
    const Joint& base = part.joints[part.joints[first].parent];
    const Tube branch = tubeOf(part, first, TubeStyle::Pipe);
    std::uint32_t stem = part.joints[first].parent;
    const TubeEnd atFork = tubeOf(part, stem, TubeStyle::Wood).end;
    const float cosine = glm::dot(branch.start.tangent, atFork.tangent);
    const float sine = std::sqrt(std::max(1 - cosine * cosine, 0.08F));

    const float exit = base.reach + atFork.radius * cosine / sine;
    for (int i = 0; i < mostCollarSegments && part.joints[stem].reach < exit && isSegment(part, part.joints[stem].next);
         ++i) {
        stem = part.joints[stem].next;
    }
    const float from = part.joints[part.joints[stem].parent].reach;
    const float span = std::max(part.joints[stem].reach - from, 1e-30F);
    const float along = std::clamp((exit - from) / span, 0.0F, 1.0F);
    const Tube tube = tubeOf(part, stem, TubeStyle::Wood);
    const float radius = branch.start.radius;
    return {.parent = tube.at(along),
            .parentSlope = std::clamp((tube.end.radius - tube.start.radius) / span, -0.2F, 0.2F),
            .parentReach = from + span * along,
            .parentColor = part.joints[stem].color,
            .direction = branch.start.tangent,
            .radius = radius,
            .reach = base.reach,
            .length = (atFork.radius + radius * (collarHeight + std::abs(cosine))) / sine};
}

} // namespace

std::optional<Fork> forkOf(const Part& part, std::uint32_t joint) {
    const float start = part.joints[part.joints[joint].parent].reach;
    for (int i = 0; i < mostCollarSegments && isSegment(part, part.joints[joint].parent); ++i) {
        const std::uint32_t base = part.joints[joint].parent;
        if (part.joints[base].next != joint) {
            const Fork fork = forkAt(part, joint);
            return start < fork.reach + fork.length && fork.parent.radius > 0 ? std::optional(fork) : std::nullopt;
        }
        joint = base;
    }
    return std::nullopt;
}

float trunkRadiusOf(const Part& part) {
    constexpr std::size_t jointsLookedAt = 16;
    float width = 0;
    for (std::uint32_t joint = 0; joint < std::min(part.joints.size(), jointsLookedAt); ++joint) {
        width = std::max(width, isSegment(part, joint) ? part.joints[joint].width : 0);
    }
    return width / 2;
}

float trunkRadiusOf(const Model& model) {
    float radius = 0;
    for (const Part& part : model.parts) {
        radius = std::max(radius, trunkRadiusOf(part));
    }
    return std::max(radius > 0 ? radius : static_cast<float>(model.width) / 2, 1e-30F);
}

} // namespace linden
