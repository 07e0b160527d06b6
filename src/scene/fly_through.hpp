#pragma once

#include "scene/scene.hpp"

#include <vector>

namespace linden {

/// A smooth camera path through a scene's saved viewpoints, in the order of their numbers, at a steady pace.
class FlyThrough {
public:
    /// Throws ModelError if the scene has fewer than two viewpoints, or one that cannot be evaluated.
    explicit FlyThrough(const Scene& scene);

    /// The view at a share of the way, from 0 to 1. It has the projection of the first viewpoint.
    [[nodiscard]] Camera at(double share) const;
    /// A length that suits it, where the user gives none.
    [[nodiscard]] double seconds() const;

private:
    /// A camera as numbers that can be added: the eye, and yaw, pitch, the logarithm of the distance, and the lens.
    struct Pose {
        glm::dvec3 eye{0};
        glm::dvec4 rest{0};
    };

    /// The way from one viewpoint to the next.
    struct Leg {
        Camera from;
        Camera to;
        /// The point of the view's axis that goes straight, from 0 for the eye to 1 for the pivot.
        double anchor = 0;
        /// What to add to the derivative at each end, so that it meets the next leg without a corner.
        Pose startBend;
        Pose endBend;

        [[nodiscard]] Camera unbent(double along) const;
        [[nodiscard]] Camera at(double along) const;
    };

    /// `place` counts legs.
    [[nodiscard]] Camera atPlace(double place) const;
    /// How far apart two close views are, in the measure that the pace keeps steady.
    [[nodiscard]] double separation(const Camera& a, const Camera& b) const;
    void roundCorner(Leg& before, Leg& after) const;

    std::vector<Leg> legs_;
    std::optional<GroundLimit> ground_;
    std::shared_ptr<const Fractal> fractal_;
    /// The eye's travel that a turn of one radian counts for.
    double turnLength_ = 1;
    /// The length up to each of a row of evenly spaced places.
    std::vector<double> lengths_;
};

} // namespace linden
