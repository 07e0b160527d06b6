#pragma once

#include "scene/scene.hpp"

#include <functional>
#include <memory>
#include <vector>

namespace linden {

/// A segment in the world, as a straight tube with round ends.
struct Capsule {
    glm::dvec3 from{0};
    glm::dvec3 to{0};
    double radius = 0;
    /// From the root to `from`, along the branches.
    double reach = 0;
};

/// Finds what is near a point of a scene at rest. The cost follows what is there, and not the size of the scene.
class Proximity {
public:
    explicit Proximity(std::shared_ptr<const Scene> scene);

    /// The distance to the nearest segment or shape, up to a quarter too long, or `limit` if there is none so near.
    [[nodiscard]] double clearance(const glm::dvec3& point, double limit) const;
    /// Visits the segments that reach into the sphere.
    void forEachSegmentNear(const glm::dvec3& centre, double radius,
                            const std::function<void(const Capsule&)>& visit) const;

private:
    class Search;

    /// A tree, filed under the square of the ground that its foot stands in.
    struct Entry {
        std::pair<double, double> cell;
        std::size_t planting = 0;
    };

    void run(Search& search) const;

    std::shared_ptr<const Scene> scene_;
    /// No tree reaches further from its foot.
    double cellSide_ = 0;
    /// Sorted by cell.
    std::vector<Entry> entries_;
};

} // namespace linden
