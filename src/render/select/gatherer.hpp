#pragma once

#include "base/cancel.hpp"
#include "render/select/emitter.hpp"
#include "render/select/highlight.hpp"
#include "render/select/pose.hpp"

#include <algorithm>
#include <cmath>

namespace linden {

/// Only a pile of things in one place costs too much at this grain, and a part of that looks more like it than a dot.
inline constexpr float coarsestGrain = 40;
/// Behind this many layers the grain starts to coarsen.
inline constexpr float partlyHidden = 1.5F;

/// What was picked is drawn large enough to stand out of the dots around it. Returns the radius that this takes.
inline float keepVisible(Limb& limb, float grain) {
    const float least = std::max(1.6F, 2 * grain) / limb.glimpse.zoom;
    limb.tube.start.radius = std::max(limb.tube.start.radius, least);
    limb.tube.end.radius = std::max(limb.tube.end.radius, least);
    return least;
}

inline void keepVisible(Sprig& sprig, float grain) {
    const float factor = std::max(std::max(7.0F, 5 * grain) / (sprig.size * sprig.glimpse.zoom), 1.0F);
    sprig.size *= factor;
    sprig.axes *= factor;
}

/// Walks one planting: drops what is out of view or hidden, and applies growth, wind and season to the rest.
class Gatherer {
public:
    Gatherer(DrawList& list, const Sight& sight, OcclusionGrid* covered, Emitter& emitter, std::size_t mostCost,
             const std::stop_token& stop, const Highlight* highlight)
        : list_(list), sight_(sight), covered_(covered), emitter_(emitter), mostCost_(mostCost), stop_(stop),
          spotlight_(highlight) {}

    void gather(ClusterWalk& walk, Stand& stand, std::size_t planting) {
        stand_ = &stand;
        const Cluster& whole = stand.model.root().whole;
        const bool highlighted = spotlight_.turnTo(planting);
        if (whole.radius >= 0 && (highlighted || opens({&whole, stand.root.place(whole.centre)}, stand.root))) {
            walk.run(stand.model, stand.root, *this);
        }
    }

    /// Looking costs too, or a pile of things that are all out of view could take for ever.
    [[nodiscard]] bool overBudget() const { return list_.cost + visits_ / 8 > mostCost_; }

    bool opens(const PlacedCluster& placed, const PartFrame& frame) {
        if (++visits_ % 4096 == 0) {
            throwIfStopped(stop_);
        }
        const Cluster& cluster = *placed.cluster;
        const auto radius = static_cast<float>(cluster.radius * stand_->scale);
        // A leaf may be a little larger than its cluster reckons.
        const float bound = radius * (cluster.shapeCover > 0 ? 1.15F : 1) + stand_->slack;
        const std::optional<Glimpse> glimpse = sight_.see(placed.centre, bound);
        if (!glimpse || overBudget() || !stand_->growth.reached(placed.reach + cluster.firstReach)) {
            return false;
        }
        const std::optional<Glow> glow = spotlight_.enter(placed, *frame.part);
        if (!glow) {
            return true;
        }
        const float pixels = radius * glimpse->zoom;
        const Key key = childKey(frame.key, (std::uint64_t{placed.firstItem} << 8U) + placed.level * 4U +
                                                static_cast<unsigned>(placed.list));
        // Each cluster changes at a distance of its own, so that no whole layer of a model pops at once.
        float grain = list_.grain * (0.85F + 0.3F * static_cast<float>(uniform(key)));
        if (covered_ != nullptr) {
            const float layers = covered_->layersBefore(glimpse->pixel, pixels, glimpse->depth - radius, partlyHidden);
            if (layers >= hiddenBehind()) {
                return false;
            }
            // What shows of a cluster falls faster with each layer than its error grows.
            grain = layers > 0
                        ? std::min({grain * std::exp(0.7F * (layers - partlyHidden)), 4 * grain + 8, coarsestGrain})
                        : grain;
        }
        // Little is misplaced when a cluster that is mostly air becomes a dot.
        // In a coarse picture, only the size of that dot counts.
        const float fill = std::sqrt((cluster.tubeCover + cluster.shapeCover) / 2);
        if (pixels * std::clamp(coarse() ? fill : std::sqrt(fill), emitter_.leastSubstance(), 1.0F) >= grain) {
            return true;
        }
        stand_->glow = *glow;
        dot(placed, radius, key, *glimpse);
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        Limb limb = straightLimb(*stand_, frame, index);
        const float bound = boundOf(limb.tube);
        const std::optional<Glimpse> glimpse =
            sight_.see((limb.tube.start.position + limb.tube.end.position) / 2.0F, bound);
        if (!glimpse || !stand_->growth.reached(limb.startReach) || hidden(*glimpse, bound)) {
            return;
        }
        if (bound * glimpse->zoom > 5 * list_.grain) {
            bendLimb(limb, *stand_, frame, index);
        }
        growLimb(limb, stand_->growth);
        limb.glimpse = *glimpse;
        stand_->glow = spotlight_.glowOf(ThingKind::Segment, index);
        widenDepths(glimpse->depth, stand_->glow == Glow::Picked ? bound + keepVisible(limb, list_.grain) : bound);
        emitter_.limb(*stand_, limb);
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        SprigPose pose = poseOf(*stand_, frame, index);
        const std::optional<Glimpse> glimpse = sight_.see(pose.sprig.origin, 1.1F * pose.sprig.size);
        if (!glimpse || pose.sprig.size == 0) {
            return;
        }
        Sprig& sprig = pose.turned(frame);
        sprig.glimpse = *glimpse;
        stand_->glow = spotlight_.glowOf(ThingKind::Shape, index);
        if (stand_->glow == Glow::Picked) {
            keepVisible(sprig, list_.grain);
        }
        widenDepths(glimpse->depth, 1.1F * sprig.size);
        emitter_.sprig(*stand_, sprig);
    }

private:
    [[nodiscard]] bool coarse() const { return list_.grain > 2.5F; }
    /// A coarse picture can bear a speck of background in a hundred; a fine one cannot.
    [[nodiscard]] float hiddenBehind() const { return coarse() ? 4.5F : OcclusionGrid::opaque; }

    [[nodiscard]] bool hidden(const Glimpse& glimpse, float radius) {
        return covered_ != nullptr &&
               covered_->layersBefore(glimpse.pixel, radius * glimpse.zoom, glimpse.depth - radius, hiddenBehind()) > 0;
    }

    void dot(const PlacedCluster& placed, float radius, Key key, const Glimpse& glimpse) {
        const Cluster& cluster = *placed.cluster;
        const Palette& palette = stand_->palette;
        const GrowthFront& growth = stand_->growth;
        const double reach = placed.reach + cluster.reach;
        float tubes = cluster.tubeCover;
        float shapes = cluster.shapeCover > 0 ? cluster.shapeCover * palette.presence(cluster.shapeMesh) : 0;
        if (!growth.complete()) {
            tubes *= growth.reached(reach) ? growth.thickness(reach) : 0;
            shapes *= growth.unfolded(reach) * growth.unfolded(reach);
        }
        const glm::vec3 centre = stand_->swayed(placed.centre, reach);
        Dot dot{centre, radius, tubes * radius * radius, shapes * radius * radius, {}, false, key, glimpse};
        if (shapes > 0) {
            const bool foliage = palette.isFoliage(cluster.shapeMesh);
            dot.color = foliage ? palette.foliage(cluster.shapeMesh, key, 0).color
                                : stand_->solidColor(centre, cluster.shapeColor + placed.colorShift, reach);
            dot.leafy = foliage && shapes > tubes;
        }
        if (tubes > 0 || shapes == 0) {
            dot.color = glm::mix(stand_->solidColor(centre, cluster.tubeColor + placed.colorShift, reach), dot.color,
                                 shapes > 0 ? shapes / (shapes + tubes) : 0);
        }
        if (growth.reached(reach)) {
            widenDepths(glimpse.depth, 2 * radius);
            emitter_.dot(*stand_, dot);
        }
    }

    void widenDepths(float depth, float radius) {
        list_.depths.nearest = std::min<double>(list_.depths.nearest, depth - radius);
        list_.depths.farthest = std::max<double>(list_.depths.farthest, depth + radius);
    }

    DrawList& list_;
    const Sight& sight_;
    OcclusionGrid* covered_;
    Emitter& emitter_;
    std::size_t mostCost_;
    const std::stop_token& stop_;
    Spotlight spotlight_;
    Stand* stand_ = nullptr;
    std::size_t visits_ = 0;
};

} // namespace linden
