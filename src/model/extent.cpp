// Branch and bound for the farthest point along each axis. Where many parts tie, as on a cube's face, they are seen
// from few directions, so remembering each answer keeps the search small.
#include "model/extent.hpp"

#include "base/cancel.hpp"
#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace linden {
namespace {

class ExtentSearch {
public:
    ExtentSearch(const Model& model, Measured what, const std::stop_token& stop)
        : model_(model), what_(what), stop_(stop) {
        for (const Part& part : model.parts) {
            spheres_.push_back(sphereAround(part));
        }
    }

    std::optional<Box> run() {
        if (spheres_.back().radius < 0) {
            return std::nullopt;
        }
        const auto root = static_cast<std::uint32_t>(model_.parts.size() - 1);
        Box box;
        for (int axis = 0; axis < 3; ++axis) {
            for (const double sign : {-1.0, 1.0}) {
                glm::dvec3 direction{0};
                direction[axis] = sign;
                slack_ = spheres_.back().radius * 1e-12;
                visits_ = 0;
                (sign < 0 ? box.min : box.max)[axis] = sign * farthest(root, direction, -HUGE_VAL).distance;
            }
        }
        return box;
    }

private:
    struct Answer {
        double distance = -HUGE_VAL;
        /// Whether a point lies at `distance`. Otherwise that is only an upper bound.
        bool reached = true;
    };

    template <class Visit>
    void forEachOwn(const Part& part, Visit visit) const {
        for (const Joint& joint : part.joints) {
            if (joint.kind == JointKind::Segment) {
                visit(Sphere{joint.position, 0});
                visit(Sphere{part.joints[joint.parent].position, 0});
            }
        }
        if (what_ == Measured::Segments) {
            return;
        }
        for (const Shape& shape : part.shapes) {
            if (shape.mesh < firstPolygonMesh) {
                visit(sphereOf(shape));
                continue;
            }
            const OwnShape* own = ownShapeOf(model_, shape.mesh);
            for (const glm::vec3& vertex :
                 own != nullptr ? own->extremes : model_.polygons[shape.mesh - firstPolygonMesh].vertices) {
                visit(Sphere{shape.position + shape.rotation * vertex * shape.size, 0});
            }
        }
    }

    [[nodiscard]] Sphere placedSphere(const Placement& placement) const {
        const Sphere& sphere = spheres_[placement.part];
        return {placement.origin + placement.rotation * sphere.centre, sphere.radius};
    }

    [[nodiscard]] Sphere sphereAround(const Part& part) const {
        const auto forEach = [&](auto visit) {
            forEachOwn(part, visit);
            for (const Placement& placement : part.placements) {
                if (const Sphere sphere = placedSphere(placement); sphere.radius >= 0) {
                    visit(sphere);
                }
            }
        };
        Box box{glm::dvec3{HUGE_VAL}, glm::dvec3{-HUGE_VAL}};
        forEach([&](const Sphere& sphere) {
            box = {glm::min(box.min, sphere.centre - sphere.radius), glm::max(box.max, sphere.centre + sphere.radius)};
        });
        Sphere around{(box.min + box.max) / 2.0};
        forEach([&](const Sphere& sphere) {
            around.radius = std::max(around.radius, glm::distance(around.centre, sphere.centre) + sphere.radius);
        });
        return around;
    }

    /// Only a distance beyond `toBeat` is of interest.
    Answer farthest(std::uint32_t index, const glm::dvec3& direction, double toBeat) {
        const auto rounded = [](double value) { return std::llround(value * 0x1p36); };
        const std::array<long long, 4> key{index, rounded(direction.x), rounded(direction.y), rounded(direction.z)};
        if (const auto found = known_.find(key);
            found != known_.end() && (found->second.reached || found->second.distance <= toBeat + slack_)) {
            return found->second;
        }
        // A round crown has countless near ties, so the tolerance grows with the length of the search.
        if (++visits_ % 1024 == 0) {
            throwIfStopped(stop_);
            slack_ *= 2;
        }
        const Part& part = model_.parts[index];
        const auto along = [&](const Sphere& sphere) { return glm::dot(sphere.centre, direction) + sphere.radius; };
        double best = -HUGE_VAL;
        forEachOwn(part, [&](const Sphere& sphere) { best = std::max(best, along(sphere)); });

        std::vector<std::pair<double, const Placement*>> candidates;
        for (const Placement& placement : part.placements) {
            if (const Sphere sphere = placedSphere(placement); sphere.radius >= 0) {
                candidates.emplace_back(along(sphere), &placement);
            }
        }
        std::ranges::sort(candidates, std::greater{});
        double unexplored = -HUGE_VAL;
        for (const auto& [upperBound, placement] : candidates) {
            const double threshold = std::max(best, toBeat);
            if (upperBound <= threshold + slack_ && std::isfinite(threshold)) {
                unexplored = std::max(unexplored, upperBound);
                break;
            }
            const double offset = glm::dot(placement->origin, direction);
            const Answer inner = farthest(placement->part, direction * placement->rotation, threshold - offset);
            double& record = inner.reached ? best : unexplored;
            record = std::max(record, inner.distance + offset);
        }
        const bool reached = best >= toBeat || best >= unexplored;
        return known_[key] = {reached ? best : unexplored, reached};
    }

    const Model& model_;
    Measured what_;
    const std::stop_token& stop_;
    std::vector<Sphere> spheres_;
    std::map<std::array<long long, 4>, Answer> known_;
    double slack_ = 0;
    std::uint64_t visits_ = 0;
};

} // namespace

std::optional<Box> measureExtent(const Model& model, Measured what, const std::stop_token& stop) {
    return ExtentSearch(model, what, stop).run();
}

} // namespace linden
