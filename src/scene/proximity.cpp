#include "scene/proximity.hpp"

#include "scene/cluster_walk.hpp"
#include "scene/motion.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {

/// A ClusterVisitor for all that lies within `radius` of the origin. With no callback it shrinks that to the nearest.
class Proximity::Search {
public:
    glm::dvec3 centre{0};
    double radius = 0;
    const std::function<void(const Capsule&)>* visit = nullptr;

    void walk(const Scene& scene, const Planting& planting) {
        const Model& model = *scene.specimens[planting.specimen].model;
        if (model.parts.empty()) {
            return;
        }
        const PartFrame root{&model.root(), planting.worldFromModel(), planting.position - centre};
        const Cluster& whole = model.root().whole;
        scale_ = planting.scale;
        growth_.emplace(model, scene.growth);
        if (whole.radius >= 0 && opens({&whole, root.place(whole.centre)}, root)) {
            walk_.run(model, root, *this);
        }
    }

    bool opens(const PlacedCluster& placed, const PartFrame& /*frame*/) {
        const double nearest = glm::length(placed.centre) - placed.cluster->radius * scale_;
        return nearest < (visit != nullptr ? radius : leastGain * radius) && radius > 0 && ++visits_ < mostVisits &&
               growth_->reached(placed.reach + placed.cluster->firstReach);
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const Joint& tip = frame.part->joints[index];
        const Joint& base = frame.part->joints[tip.parent];
        const glm::dvec3 from = frame.place(base.position);
        const glm::dvec3 chord = frame.place(tip.position) - from;
        const double along = std::clamp(-glm::dot(from, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
        const double thickness = tip.width / 2 * scale_;
        const double distance = glm::length(from + chord * along) - thickness;
        if (distance >= radius || !growth_->reached(frame.reach + base.reach)) {
            return;
        }
        if (visit != nullptr) {
            (*visit)({centre + from, centre + from + chord, thickness, (frame.reach + base.reach) * scale_});
        } else {
            radius = std::max(distance, 0.0);
        }
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const Shape& shape = frame.part->shapes[index];
        if (visit == nullptr && growth_->reached(frame.reach + shape.reach)) {
            radius = std::clamp(glm::length(frame.place(shape.position)) - shape.size / 2 * scale_, 0.0, radius);
        }
    }

private:
    /// A cluster that cannot bring the distance below this share is not worth opening.
    static constexpr double leastGain = 0.8;
    /// A curve may retrace itself without end. After this many clusters, what was found has to do.
    static constexpr std::size_t mostVisits = 20'000;

    ClusterWalk walk_;
    double scale_ = 1;
    std::optional<GrowthFront> growth_;
    std::size_t visits_ = 0;
};

Proximity::Proximity(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)), cellSide_(scene_->specimenSize) {
    for (const Planting& planting : scene_->plantings) {
        if (const Model& model = *scene_->specimens[planting.specimen].model; !model.parts.empty()) {
            const Cluster& whole = model.root().whole;
            cellSide_ =
                std::max(cellSide_, (std::hypot(whole.centre.x, whole.centre.z) + whole.radius) * planting.scale);
        }
    }
    for (const Planting& planting : scene_->plantings) {
        const glm::dvec3 cell = glm::floor(planting.position / cellSide_);
        entries_.push_back({{cell.x, cell.z}, entries_.size()});
    }
    std::ranges::sort(entries_, {}, &Entry::cell);
}

void Proximity::run(Search& search) const {
    const glm::dvec3 low = glm::floor((search.centre - search.radius) / cellSide_) - 1.0;
    const glm::dvec3 high = glm::floor((search.centre + search.radius) / cellSide_) + 1.0;
    const auto seek = [&](double x, double z) {
        return std::ranges::lower_bound(entries_, std::pair{x, z}, {}, &Entry::cell);
    };
    for (auto entry = seek(low.x, low.z); entry != entries_.end() && entry->cell.first <= high.x;) {
        if (entry->cell.second < low.z) {
            entry = seek(entry->cell.first, low.z);
        } else if (entry->cell.second > high.z) {
            entry = seek(entry->cell.first, HUGE_VAL);
        } else {
            search.walk(*scene_, scene_->plantings[entry->planting]);
            ++entry;
        }
    }
}

double Proximity::clearance(const glm::dvec3& point, double limit) const {
    // From near to far, since a wide search of a dense model would meet many things before the nearest.
    for (int step = 6; step >= 0; --step) {
        const double radius = std::ldexp(limit, -2 * step);
        Search search;
        search.centre = point;
        search.radius = radius;
        run(search);
        if (search.radius < radius) {
            return search.radius;
        }
    }
    return limit;
}

void Proximity::forEachSegmentNear(const glm::dvec3& centre, double radius,
                                   const std::function<void(const Capsule&)>& visit) const {
    Search search;
    search.centre = centre;
    search.radius = radius;
    search.visit = &visit;
    run(search);
}

} // namespace linden
