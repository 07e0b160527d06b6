// Where wind, growth and season put a segment or a shape. Drawing and picking both ask here, so they agree. It comes in
// stages, so that what turns out to be out of view costs little.
#pragma once

#include "render/select/emitter.hpp"

#include <cmath>

namespace linden {

/// Swayed, but neither bent nor cut back to the growth so far. It has no glimpse yet.
inline Limb straightLimb(const Stand& stand, const PartFrame& frame, std::uint32_t index) {
    const Part& part = *frame.part;
    const Joint& tip = part.joints[index];
    const Joint& base = part.joints[tip.parent];
    const auto scale = static_cast<float>(stand.scale);
    Limb limb{.startReach = frame.reach + base.reach,
              .endReach = frame.reach + tip.reach,
              .colorIndex = tip.color + frame.colorShift};
    const glm::vec3 from = stand.swayed(frame.place(base.position), limb.startReach);
    const glm::vec3 to = stand.swayed(frame.place(tip.position), limb.endReach);
    const float length = glm::distance(from, to);
    const glm::vec3 direction = length > 0 ? (to - from) / length : glm::vec3{0, 1, 0};
    limb.tube = {{from, tip.width / 2 * scale, direction},
                 {to, endRadius(part, tip, stand.material.tubes) * scale, direction}};
    return limb;
}

/// The radius of a sphere around the middle of a straight tube that holds it, bent or not.
inline float boundOf(const Tube& tube) {
    return 0.5F * glm::distance(tube.start.position, tube.end.position) +
           2 * std::max(tube.start.radius, tube.end.radius);
}

inline void bendLimb(Limb& limb, const Stand& stand, const PartFrame& frame, std::uint32_t index) {
    if (stand.material.tubes == TubeStyle::Wood) {
        const Tube bent = tubeOf(*frame.part, index, TubeStyle::Wood);
        limb.tube.start.tangent = frame.rotation * glm::dvec3(bent.start.tangent) / stand.scale;
        limb.tube.end.tangent = frame.rotation * glm::dvec3(bent.end.tangent) / stand.scale;
        limb.tube.capped = bent.capped;
    }
}

/// For a limb whose start the growth has reached.
inline void growLimb(Limb& limb, const GrowthFront& growth) {
    if (growth.complete()) {
        return;
    }
    if (const float extension = growth.extension(limb.startReach, limb.endReach); extension < 1) {
        limb.tube = {limb.tube.start, limb.tube.at(extension)};
        limb.endReach = glm::mix(limb.startReach, limb.endReach, double{extension});
    }
    limb.tube.start.radius *= growth.thickness(limb.startReach);
    limb.tube.end.radius *= growth.thickness(limb.endReach);
}

/// A sprig that still lacks its axes and its glimpse. Its size is 0 if it has yet to unfold, or has fallen.
struct SprigPose {
    Sprig sprig;
    glm::quat rotation;
    /// In the model's units.
    float size;

    Sprig& turned(const PartFrame& frame) {
        sprig.axes = glm::mat3(frame.rotation) * glm::mat3_cast(rotation) * size;
        // A negative size turns the shape about; it must not mirror it.
        sprig.axes[2] *= std::copysign(1.0F, size);
        return sprig;
    }
};

inline SprigPose poseOf(const Stand& stand, const PartFrame& frame, std::uint32_t index) {
    const Shape& shape = frame.part->shapes[index];
    const double reach = frame.reach + shape.reach;
    SprigPose pose{{.origin = stand.swayed(frame.place(shape.position), reach), .mesh = shape.mesh},
                   shape.rotation,
                   shape.size * stand.growth.unfolded(reach)};
    if (stand.palette.isFoliage(shape.mesh)) {
        const Foliage& foliage = stand.palette.foliage(shape.mesh, frame.key, index);
        pose.sprig.color = foliage.color;
        pose.size *= shape.mesh < firstPolygonMesh ? foliage.scale : std::min(foliage.scale * 1.3F, 1.0F);
        if (stand.wind.blows() && shape.mesh < firstPolygonMesh) {
            pose.rotation *= stand.wind.flutter(static_cast<float>(uniform(childKey(frame.key, ~index))));
        }
    } else {
        pose.sprig.color = stand.solidColor(pose.sprig.origin, shape.color + frame.colorShift, reach);
    }
    pose.sprig.size = std::abs(pose.size) * static_cast<float>(stand.scale);
    return pose;
}

} // namespace linden
