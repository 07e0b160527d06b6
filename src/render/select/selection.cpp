#include "render/select/selection.hpp"

#include "base/cancel.hpp"
#include "render/select/emitter.hpp"
#include "render/select/grass.hpp"

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// A scene of fewer things is drawn whole at the finest grain, hidden or not.
constexpr double worthHiding = 200'000;
/// A scene of fewer things can afford an even finer one.
constexpr double fewThings = 20'000;
/// Behind this many layers the grain starts to coarsen.
constexpr float partlyHidden = 1.5F;

/// Walks one planting: drops what is out of view or hidden, and applies growth, wind and season to the rest.
class Gatherer {
public:
    Gatherer(DrawList& list, const Sight& sight, OcclusionGrid* covered, Emitter& emitter, std::size_t mostCost,
             const std::stop_token& stop)
        : list_(list), sight_(sight), covered_(covered), emitter_(emitter), mostCost_(mostCost), stop_(stop) {}

    void gather(ClusterWalk& walk, const Stand& stand) {
        stand_ = &stand;
        scale_ = static_cast<float>(stand.scale);
        const Cluster& whole = stand.model.root().whole;
        if (whole.radius >= 0 && opens({&whole, stand.root.place(whole.centre)}, stand.root)) {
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
        const float pixels = radius * glimpse->zoom;
        const Key key = childKey(frame.key, (std::uint64_t{placed.firstItem} << 8U) + placed.level * 4U +
                                                static_cast<unsigned>(placed.list));
        // Each cluster changes at a distance of its own, so that no whole layer of a model pops at once.
        float grain = list_.grain * (0.85F + 0.3F * static_cast<float>(uniform(key)));
        if (covered_ != nullptr) {
            const float layers = covered_->layersBefore(glimpse->pixel, pixels, glimpse->depth - radius, partlyHidden);
            if (layers >= OcclusionGrid::opaque) {
                return false;
            }
            grain *= 1 + 0.8F * std::max(layers - partlyHidden, 0.0F);
        }
        // Little is misplaced when a cluster that is mostly air becomes a dot.
        const float substance = std::sqrt(std::sqrt((cluster.tubeCover + cluster.shapeCover) / 2));
        if (pixels * std::clamp(substance, emitter_.leastSubstance(), 1.0F) >= grain) {
            return true;
        }
        dot(placed, radius, key, *glimpse);
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const Part& part = *frame.part;
        const Joint& tip = part.joints[index];
        const Joint& base = part.joints[tip.parent];
        const GrowthFront& growth = stand_->growth;
        Limb limb{.startReach = frame.reach + base.reach, .endReach = frame.reach + tip.reach};
        const glm::vec3 from = stand_->swayed(frame.place(base.position), limb.startReach);
        const glm::vec3 to = stand_->swayed(frame.place(tip.position), limb.endReach);
        const float fromRadius = tip.width / 2 * scale_;
        const float toRadius = endRadius(part, tip, stand_->material.tubes) * scale_;
        const float length = glm::distance(from, to);
        const float bound = 0.5F * length + 2 * std::max(fromRadius, toRadius);
        const std::optional<Glimpse> glimpse = sight_.see((from + to) / 2.0F, bound);
        if (!glimpse || !growth.reached(limb.startReach)) {
            return;
        }
        const glm::vec3 direction = length > 0 ? (to - from) / length : glm::vec3{0, 1, 0};
        limb.tube = {{from, fromRadius, direction}, {to, toRadius, direction}};
        if (stand_->material.tubes == TubeStyle::Wood && bound * glimpse->zoom > 5 * list_.grain) {
            const Tube bent = tubeOf(part, index, TubeStyle::Wood);
            limb.tube.start.tangent = frame.rotation * glm::dvec3(bent.start.tangent) / stand_->scale;
            limb.tube.end.tangent = frame.rotation * glm::dvec3(bent.end.tangent) / stand_->scale;
            limb.tube.capped = bent.capped;
        }
        if (!growth.complete()) {
            if (const float extension = growth.extension(limb.startReach, limb.endReach); extension < 1) {
                limb.tube = {limb.tube.start, limb.tube.at(extension)};
                limb.endReach = glm::mix(limb.startReach, limb.endReach, double{extension});
            }
            limb.tube.start.radius *= growth.thickness(limb.startReach);
            limb.tube.end.radius *= growth.thickness(limb.endReach);
        }
        limb.colorIndex = tip.color + frame.colorShift;
        limb.glimpse = *glimpse;
        widenDepths(glimpse->depth, bound);
        emitter_.limb(*stand_, limb);
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const Shape& shape = frame.part->shapes[index];
        const double reach = frame.reach + shape.reach;
        Sprig sprig{.origin = stand_->swayed(frame.place(shape.position), reach), .mesh = shape.mesh};
        float size = shape.size * stand_->growth.unfolded(reach);
        glm::quat rotation = shape.rotation;
        if (stand_->palette.isFoliage(shape.mesh)) {
            const Foliage& foliage = stand_->palette.foliage(shape.mesh, frame.key, index);
            sprig.color = foliage.color;
            size *= shape.mesh < firstPolygonMesh ? foliage.scale : std::min(foliage.scale * 1.3F, 1.0F);
            if (stand_->wind.blows() && shape.mesh < firstPolygonMesh) {
                rotation *= stand_->wind.flutter(static_cast<float>(uniform(childKey(frame.key, ~index))));
            }
        } else {
            sprig.color = stand_->solidColor(sprig.origin, shape.color + frame.colorShift, reach);
        }
        sprig.size = std::abs(size) * scale_;
        const std::optional<Glimpse> glimpse = sight_.see(sprig.origin, 1.1F * sprig.size);
        if (!glimpse || sprig.size == 0) {
            return;
        }
        sprig.axes = glm::mat3(frame.rotation) * glm::mat3_cast(rotation) * size;
        // A negative size turns the shape about; it must not mirror it.
        sprig.axes[2] *= std::copysign(1.0F, size);
        sprig.glimpse = *glimpse;
        widenDepths(glimpse->depth, 1.1F * sprig.size);
        emitter_.sprig(*stand_, sprig);
    }

private:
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
    const Stand* stand_ = nullptr;
    float scale_ = 1;
    std::size_t visits_ = 0;
};

/// The plantings in view, nearest first.
std::vector<std::size_t> plantingsInView(const Scene& scene, const Lens& lens) {
    std::vector<std::pair<float, std::size_t>> seen;
    const Sight sight(lens);
    for (std::size_t i = 0; i < scene.plantings.size(); ++i) {
        const Planting& planting = scene.plantings[i];
        const Cluster& whole = scene.specimens[planting.specimen].model->root().whole;
        const double aside = std::hypot(whole.centre.x, whole.centre.z);
        const glm::dvec3 centre = planting.position + glm::dvec3{0, whole.centre.y * planting.scale, 0};
        const auto radius = static_cast<float>((1.4 * whole.radius + aside) * planting.scale * lens.scale);
        if (const std::optional<Glimpse> glimpse = sight.see(lens.drawFromWorld(centre), radius)) {
            seen.emplace_back(glimpse->depth, i);
        }
    }
    std::ranges::sort(seen);
    std::vector<std::size_t> plantings(seen.size());
    std::ranges::transform(seen, plantings.begin(), &std::pair<float, std::size_t>::second);
    return plantings;
}

/// Leaves room around what was found, and keeps the near plane in front of the eye.
DepthRange clipDepths(DepthRange found, const Scene& scene, const Lens& lens) {
    if (found.nearest > found.farthest) {
        return {1, 2};
    }
    const double room = 0.01 * (found.farthest - found.nearest) + 1e-4 * std::abs(found.farthest) + 1e-9;
    if (lens.orthographic) {
        return {found.nearest - room, found.farthest + room};
    }
    const double width = scene.specimens.front().model->width;
    const double closest = std::min(0.02, std::min(0.004 * scene.specimenSize, 0.2 * width) * lens.scale);
    const double nearest = std::max({0.99 * found.nearest, closest, 1e-6 * found.farthest, 1e-12});
    return {nearest, std::max(found.farthest + room, 2 * nearest)};
}

template <class MakeEmitter>
DrawList select(const Scenery& scenery, const Lens& lens, double time, Detail detail, const std::stop_token& stop,
                MakeEmitter makeEmitter) {
    const Scene& scene = *scenery.scene;
    const Sight sight(lens);
    const std::vector<std::size_t> plantings = plantingsInView(scene, lens);
    const double things = static_cast<double>(scene.stats.segments) + static_cast<double>(scene.stats.shapes);
    if (things < fewThings && detail.grain < 2.5F * finestGrain) {
        detail.grain /= 2;
    }
    ClusterWalk walk;
    walk.order = scene.drawnInLines() ? glm::dvec3{0} : -lens.worldFromView[2];
    for (float step = 1.4F;; step *= 1.15F) {
        DrawList list{.grain = detail.grain};
        std::optional<OcclusionGrid> grid;
        if (!scene.drawnInLines() && detail.grain > 0 && things * detail.grain > worthHiding * finestGrain) {
            grid.emplace(lens.size, std::clamp(2.5F * detail.grain, 4.0F, 64.0F));
        }
        OcclusionGrid* covered = grid ? &*grid : nullptr;
        auto emitter = makeEmitter(list, sight, covered);
        // Every planting takes at least a dot.
        Gatherer gatherer(list, sight, covered, emitter, detail.mostCost + 3 * plantings.size(), stop);
        for (std::size_t i = 0; i < plantings.size() && !gatherer.overBudget(); ++i) {
            gatherer.gather(walk, Stand(scenery, plantings[i], lens, time));
        }
        if (!gatherer.overBudget() || detail.grain > 1e6) {
            return list;
        }
        detail.grain = std::max(detail.grain * step, finestGrain);
    }
}

} // namespace

DrawList selectSolids(const Scenery& scenery, const Lens& lens, double time, Detail detail, Ground ground,
                      const std::stop_token& stop) {
    DrawList solids =
        select(scenery, lens, time, detail, stop, [](DrawList& list, const Sight& sight, OcclusionGrid* covered) {
            return SolidEmitter(list, sight, covered, false);
        });
    if (ground == Ground::Grassy) {
        addGrass(solids, *scenery.scene, lens, time, detail.grain);
    }
    solids.depths = clipDepths(solids.depths, *scenery.scene, lens);
    return solids;
}

DrawList selectShadowCasters(const Scenery& scenery, const Lens& lens, double time, Detail detail,
                             const std::stop_token& stop) {
    DrawList casters =
        select(scenery, lens, time, detail, stop, [](DrawList& list, const Sight& sight, OcclusionGrid* covered) {
            return SolidEmitter(list, sight, covered, true);
        });
    casters.depths = clipDepths(casters.depths, *scenery.scene, lens);
    return casters;
}

DrawList selectStrokes(const Scenery& scenery, const Lens& lens, double time, Detail detail, float thinnest,
                       const std::stop_token& stop) {
    DrawList strokes = select(scenery, lens, time, detail, stop, [&](DrawList& list, const Sight&, OcclusionGrid*) {
        return StrokeEmitter(list, thinnest);
    });
    strokes.depths = clipDepths(strokes.depths, *scenery.scene, lens);
    return strokes;
}

} // namespace linden
