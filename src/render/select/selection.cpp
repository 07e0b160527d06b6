#include "render/select/selection.hpp"

#include "base/parallel.hpp"
#include "render/select/gatherer.hpp"
#include "render/select/grass.hpp"

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// A scene of fewer things is drawn whole at the finest grain, hidden or not.
constexpr double worthHiding = 200'000;
/// A scene of fewer things can afford an even finer one.
constexpr double fewThings = 20'000;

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
                const Highlight* highlight, MakeEmitter makeEmitter) {
    const Scene& scene = *scenery.scene;
    const Sight sight(lens);
    const std::vector<std::size_t> plantings = plantingsInView(scene, lens);
    const double things = static_cast<double>(scene.stats.segments) + static_cast<double>(scene.stats.shapes);
    if (things < fewThings && detail.grain < 2.5F * finestGrain) {
        detail.grain /= 2;
    }
    highlight = highlight != nullptr && highlight->suits(scene) ? highlight : nullptr;
    ClusterWalk walk;
    walk.order = scene.drawnInLines() ? glm::dvec3{0} : -lens.worldFromView[2];
    const float asked = detail.grain;
    bool lastTry = false;
    for (float step = 1.4F;; step *= 1.15F) {
        DrawList list{.grain = detail.grain};
        std::optional<OcclusionGrid> grid;
        if (!scene.drawnInLines() && detail.grain > 0 && things * detail.grain > worthHiding * finestGrain) {
            grid.emplace(lens.size, std::clamp(1.3F * detail.grain, 4.0F, 16.0F));
        }
        OcclusionGrid* covered = grid ? &*grid : nullptr;
        auto emitter = makeEmitter(list, sight, covered);
        // Every planting takes at least a dot.
        Gatherer gatherer(list, sight, covered, emitter, detail.mostCost + 3 * plantings.size(), stop, highlight);
        for (std::size_t i = 0; i < plantings.size() && !gatherer.overBudget(); ++i) {
            Stand stand(scenery, plantings[i], lens, time);
            gatherer.gather(walk, stand, plantings[i]);
        }
        if (!gatherer.overBudget() || lastTry) {
            return list;
        }
        lastTry = detail.grain >= coarsestGrain;
        detail.grain = lastTry ? asked : std::clamp(detail.grain * step, finestGrain, coarsestGrain);
    }
}

/// One of `count` upright strips of the view.
Lens stripOf(Lens lens, int index, int count) {
    const int left = lens.size.x * index / count;
    const int right = lens.size.x * (index + 1) / count;
    const double pixel = 1 / lens.pixelsPerUnit();
    lens.low.x += left * pixel;
    lens.high.x = lens.low.x + (right - left) * pixel;
    lens.size.x = right - left;
    return lens;
}

} // namespace

DrawList selectSolids(const Scenery& scenery, const Lens& lens, double time, Detail detail, Ground ground,
                      const std::stop_token& stop, const Highlight* highlight) {
    // What reaches into two strips is drawn twice, which does no harm since all is opaque.
    const int count = std::clamp(detail.threads, 1, 1 + lens.size.x / 128);
    detail.mostCost = 2 * detail.mostCost / (count + 1);
    std::vector<DrawList> strips(count);
    parallelFor(strips.size(), count, [&](std::size_t index) {
        strips[index] = select(scenery, stripOf(lens, static_cast<int>(index), count), time, detail, stop, highlight,
                               [](DrawList& list, const Sight& sight, OcclusionGrid* covered) {
                                   return SolidEmitter(list, sight, covered, false);
                               });
    });
    DrawList solids = std::move(strips.front());
    for (const DrawList& strip : std::span(strips).subspan(1)) {
        solids.append(strip);
    }
    if (ground == Ground::Grassy) {
        addGrass(solids, *scenery.scene, lens, time, detail.grain);
    }
    solids.depths = clipDepths(solids.depths, *scenery.scene, lens);
    return solids;
}

DrawList selectShadowCasters(const Scenery& scenery, const Lens& lens, double time, Detail detail,
                             const std::stop_token& stop) {
    DrawList casters = select(scenery, lens, time, detail, stop, nullptr,
                              [](DrawList& list, const Sight& sight, OcclusionGrid* covered) {
                                  return SolidEmitter(list, sight, covered, true);
                              });
    casters.depths = clipDepths(casters.depths, *scenery.scene, lens);
    return casters;
}

DrawList selectStrokes(const Scenery& scenery, const Lens& lens, double time, Detail detail, float thinnest,
                       const std::stop_token& stop, const Highlight* highlight) {
    DrawList strokes =
        select(scenery, lens, time, detail, stop, highlight,
               [&](DrawList& list, const Sight&, OcclusionGrid*) { return StrokeEmitter(list, thinnest); });
    strokes.depths = clipDepths(strokes.depths, *scenery.scene, lens);
    return strokes;
}

} // namespace linden
