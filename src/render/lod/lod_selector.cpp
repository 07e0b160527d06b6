#include "render/lod/lod_selector.hpp"

#include "base/cancel.hpp"
#include "render/lod/occlusion_grid.hpp"
#include "render/lod/plant_walk.hpp"
#include "render/view/frustum.hpp"
#include "scene/motion.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace linden {
namespace {

/// A node of no more things is drawn whole, however near.
constexpr double fewestToSplit = 8;
/// A node of more things is split when its radius passes `largestChunkRadius` splats.
constexpr double manyThings = 4200;
constexpr float largestChunkRadius = 96;
/// One level of detail serves a node whose radius is under this share of its distance.
constexpr float largestRadiusOverDepth = 0.3F;
/// Floats place the contents of a part to a hundredth of a pixel up to this radius, in pixels.
constexpr float largestExactRadius = 1e5F;
/// Shown area over the radius squared. A denser node hides much of itself, which only splitting it can reveal.
constexpr float denseCover = 2.5F;
/// Cells of the occlusion grid along the side of a square picture.
constexpr float cellsAcross = 60;
/// A scene of fewer things is drawn whole, hidden or not.
constexpr double fewestToCull = 100'000;
/// A walk this long is in a pile of things in one place. It goes on depth first, to draw at least a part of the pile.
constexpr std::size_t mostSortedVisits = 200'000;
/// Only a pile takes too many triangles at this size of splat, in pixels.
constexpr float largestSplat = 24;
/// The most triangles drawn of such a pile.
constexpr double pileTriangles = 100'000;

class LodSelector {
public:
    LodSelector(const PreparedScene& prepared, std::span<LodTree* const> trees, const View& view,
                const LodSettings& settings, const Highlight* highlight, const std::stop_token& stop)
        : prepared_(prepared), scene_(*prepared.scene), trees_(trees), view_(view), frustum_(view), settings_(settings),
          highlight_(highlight), stop_(stop), lines_(scene_.drawnInLines()), sorted_(!lines_),
          cellSide_(std::max(std::sqrt(static_cast<float>(view.size.x) * static_cast<float>(view.size.y)) / cellsAcross,
                             4.0F)),
          greatestSway_(Wind(scene_.wind, 0, 0).greatestSway()) {
        const double things = static_cast<double>(scene_.stats.segments) + static_cast<double>(scene_.stats.shapes);
        if (!lines_ && settings.opaqueLayers > 0 && (things > fewestToCull || scene_.undergrowth)) {
            grid_.emplace(view.size, cellSide_);
        }
        for (const Specimen& specimen : scene_.specimens) {
            growths_.emplace_back(*specimen.model, scene_.growth);
        }
        selection_.splatPixels = settings.splatPixels;
        outlineBias_ = static_cast<int>(std::lround(2 * std::log2(settings.splatPixels / settings.outlinePixels)));
    }

    /// Gives up once the triangles pass `limit`.
    LodSelection run(double limit) && {
        PlantWalk plants(prepared_, view_, settings_);
        pushPlantings(plants.nearPlants());
        // Every planting takes a triangle or two, and looking costs too, or an unseen pile could take for ever.
        limit += 4 * static_cast<double>(plantings_.size());
        for (std::size_t visits = 1; !pending_.empty() || !plantings_.empty(); ++visits) {
            if (visits % 4096 == 0) {
                throwIfStopped(stop_);
                sorted_ = sorted_ && visits < mostSortedVisits;
            }
            selection_.triangles += visits > mostSortedVisits ? 40 : 0;
            if (selection_.triangles > limit || selection_.placements.size() == SelectedChunk::plantingFlag) {
                selection_.triangles = HUGE_VAL;
                break;
            }
            visit(pop());
        }
        plants.addImpostors(selection_, grid_ ? &*grid_ : nullptr);
        return std::move(selection_);
    }

private:
    static constexpr std::uint32_t none = UINT32_MAX;

    /// What the walk needs of a Planting.
    struct Sized {
        std::uint32_t specimen = 0;
        double scale = 1;
    };

    /// One use of a part, in draw space.
    struct Frame {
        PartFrame part;
        /// As Scene::plant counts them.
        std::uint32_t planting = 0;
        Sized plant;
        Highlight::InPart highlighted;
        /// Its latest PlacementRecord, and the role in that.
        std::uint32_t record = none;
        HighlightRole recordRole = HighlightRole::Plain;
    };

    /// A node in view.
    struct Candidate {
        float order;
        float radius;
        float distance;
        LodNode* node;
        ProjectedPoint projected;
        /// For a whole part, its own frame is made only if it is not hidden: from `frame` and the placement `index`,
        /// or with no frame from the planting `index`.
        std::uint32_t frame;
        std::uint32_t index;

        bool operator<(const Candidate& other) const { return order > other.order; }
    };

    void offer(LodNode& node, glm::vec3 centre, const Sized& planting, double reach, std::uint32_t frame,
               std::uint32_t index) {
        const auto radius = static_cast<float>(node.bounds.radius * planting.scale * view_.scale);
        const std::optional<ProjectedPoint> projected =
            frustum_.projectIfVisible(centre, boundOf(node, radius, planting));
        if (projected && growths_[planting.specimen].reached(reach + node.bounds.firstReach)) {
            // What will be split must come before its own nearest child.
            const float order = projected->depth - (radius * projected->zoom > 2 * cellSide_ ? 0.6F : 0.3F) * radius;
            pending_.push_back({order, radius, glm::length(centre), &node, *projected, frame, index});
        }
    }

    /// A radius that holds leaves larger than their clusters reckon, and whatever the wind does.
    [[nodiscard]] float boundOf(const LodNode& node, float radius, const Sized& planting) const {
        const double size = greatestSway_ > 0 ? longestSide(scene_.specimens[planting.specimen].model->box()) : 0;
        return radius * (node.bounds.shapeCover > 0 ? 1.15F : 1) +
               greatestSway_ * static_cast<float>(size * planting.scale * view_.scale);
    }

    [[nodiscard]] glm::dmat3 axesOf(std::uint32_t index, const Planting& planting) const {
        return index < scene_.plantings.size() ? (*prepared_.plantingAxes)[index] : planting.worldFromModel();
    }

    void pushPlantings(std::span<const std::uint32_t> plants) {
        pending_.reserve(plants.size());
        selection_.chunks.reserve(plants.size());
        for (const std::uint32_t i : plants) {
            const Planting planting = scene_.plant(i);
            if (LodNode* root = trees_[planting.specimen]->root()) {
                const glm::dvec3 centre = planting.position + axesOf(i, planting) * glm::dvec3(root->bounds.centre);
                offer(*root, view_.drawFromWorld(centre), {planting.specimen, planting.scale}, 0, none, i);
            }
        }
        // Sorting them once takes half the time that they would in the heap.
        plantings_ = std::exchange(pending_, {});
        std::sort(plantings_.begin(), plantings_.end());
    }

    Candidate pop() {
        if (pending_.empty() || (sorted_ && !plantings_.empty() && pending_.front() < plantings_.back())) {
            const Candidate next = plantings_.back();
            plantings_.pop_back();
            return next;
        }
        if (sorted_) {
            std::pop_heap(pending_.begin(), pending_.end());
        }
        const Candidate next = pending_.back();
        pending_.pop_back();
        return next;
    }

    [[nodiscard]] Frame frameOf(const Candidate& candidate) const {
        if (candidate.frame == none) {
            const std::uint32_t planting = candidate.index;
            const Planting plant = scene_.plant(planting);
            return {{.part = candidate.node->part,
                     .rotation = axesOf(planting, plant) * view_.scale,
                     .origin = view_.drawFromWorld(plant.position),
                     .variation = planting},
                    planting,
                    {plant.specimen, plant.scale},
                    highlight_ != nullptr ? highlight_->inPlanting(planting) : Highlight::InPart{}};
        }
        const Frame& outer = frames_[candidate.frame];
        const Model& model = *scene_.specimens[outer.plant.specimen].model;
        return {outer.part.enter(model, candidate.index), outer.planting, outer.plant,
                highlight_ != nullptr ? highlight_->inPlacement(outer.highlighted, candidate.index)
                                      : Highlight::InPart{}};
    }

    void visit(const Candidate& candidate) {
        const ProjectedPoint& projected = candidate.projected;
        const float pixels = candidate.radius * projected.zoom;
        const bool inFront = view_.orthographic || projected.depth > 1.5F * candidate.radius;
        const float layers = grid_ && inFront ? grid_->leastLayers(projected.pixel, pixels, 0.5F) : 0;
        if (const float cells = pixels / cellSide_; layers > 0 && cells > 8) {
            // Only a pile has many large nodes that are hidden, and each takes a long look.
            selection_.triangles += std::min(cells * cells, cellsAcross * cellsAcross);
        }
        if (grid_ && layers >= settings_.opaqueLayers && highlight_ == nullptr) {
            return;
        }
        LodNode& node = *candidate.node;
        const bool whole = node.list == ItemList::PlacedPart;
        if (whole) {
            frames_.push_back(frameOf(candidate));
        }
        const auto frame = whole ? static_cast<std::uint32_t>(frames_.size() - 1) : candidate.frame;
        const std::optional<HighlightRole> role =
            highlight_ != nullptr ? Highlight::roleOf(frames_[frame].highlighted, node.list, node.items)
                                  : HighlightRole::Plain;
        if (!role || (*role == HighlightRole::Picked && node.level >= 0)) {
            split(node, frame);
            return;
        }
        if (grid_ && layers >= settings_.opaqueLayers && *role != HighlightRole::Picked) {
            return;
        }
        // What shows of a node falls faster with each layer than its error grows.
        const float splat = settings_.splatPixels *
                            (layers > 1 ? std::min(std::exp(0.4F * (layers - 1)), settings_.mostHiddenGrowth) : 1);
        if (needsSplitting(candidate, frames_[frame], splat)) {
            split(node, frame);
            return;
        }
        choose(candidate, frames_[frame], splat, *role);
        if (whole) {
            frames_.pop_back();
        }
    }

    [[nodiscard]] bool needsSplitting(const Candidate& candidate, const Frame& frame, float splat) const {
        const LodNode& node = *candidate.node;
        const float pixels = candidate.radius * candidate.projected.zoom;
        const float pixelsPerUnit = pixels / node.bounds.radius;
        if (node.holdsPlacements() && frame.part.part->whole.radius * pixelsPerUnit > largestExactRadius) {
            return pixels > largestChunkRadius;
        }
        if (node.things <= fewestToSplit || node.level < 0 || pixels < 2 * splat) {
            return false;
        }
        if (!view_.orthographic && candidate.radius > largestRadiusOverDepth * candidate.projected.depth) {
            return true;
        }
        const bool dense = grid_ && pixels > settings_.denseNodeCells * cellSide_ &&
                           node.bounds.tubeCover + node.bounds.shapeCover > denseCover;
        if (node.things <= manyThings) {
            return dense && node.holdsPlacements();
        }
        // Baking visits every thing whose cluster is larger than a splat.
        const bool slowToBake = node.things > 16 * manyThings && node.finestRadius * pixelsPerUnit > splat;
        return pixels > largestChunkRadius * splat || slowToBake || (dense && !scene_.forest);
    }

    void split(LodNode& node, std::uint32_t frameIndex) {
        const Frame& frame = frames_[frameIndex];
        const Sized& planting = frame.plant;
        const std::size_t first = pending_.size();
        for (const LodNode::Child& child : trees_[planting.specimen]->childrenOf(node)) {
            glm::dvec3 centre = child.node->bounds.centre;
            double reach = frame.part.reach;
            if (child.placement) {
                const Placement& placement = node.part->placements[*child.placement];
                centre = placement.origin + placement.rotation * centre;
                reach += placement.reach;
            }
            offer(*child.node, frame.part.origin + frame.part.rotation * centre, planting, reach, frameIndex,
                  child.placement.value_or(0));
        }
        if (!sorted_) {
            std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(first), pending_.end());
        }
        for (std::size_t end = first + 1; sorted_ && end <= pending_.size(); ++end) {
            std::push_heap(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(end));
        }
    }

    /// Adds the node to the occlusion grid. Returns the share of it that showed until then.
    float occlude(const Candidate& candidate, const Frame& frame) {
        LodNode& node = *candidate.node;
        const std::uint32_t specimen = frame.plant.specimen;
        const GrowthFront& growth = growths_[specimen];
        float tubes = 1;
        float shapes = node.bounds.shapeCover > 0 ? prepared_.palettes[specimen].presence(node.bounds.shapeMesh) : 0;
        if (!growth.complete()) {
            const double last = frame.part.reach + 2 * node.bounds.reach - node.bounds.firstReach;
            tubes = growth.reached(last) ? growth.thickness(last) : 0;
            shapes *= growth.unfolded(last) * growth.unfolded(last);
        }
        const float cells = candidate.radius * candidate.projected.zoom / cellSide_;
        const auto occluders = trees_[specimen]->occludersOf(node, cells < 1.7F ? 0 : (cells < 4 ? 1 : 2));
        const glm::mat3 rotation = frame.part.rotation;
        const glm::vec3 origin = frame.part.origin;
        const float scale = candidate.radius / node.bounds.radius;
        float shown = 0;
        float all = 1e-30F;
        discs_.clear();
        for (const Occluder& occluder : occluders) {
            const float radius = occluder.radius * scale;
            const ProjectedPoint projected = frustum_.project(origin + rotation * occluder.centre, radius);
            // A sphere close to the eye has no simple outline.
            if (view_.orthographic || projected.depth > 2 * radius) {
                const float pixels = radius * projected.zoom;
                const float area = (occluder.tubeCover * tubes + occluder.shapeCover * shapes) * pixels * pixels;
                discs_.emplace_back(projected.pixel, pixels, area);
                if (const float layers = grid_->layersAt(projected.pixel); layers < HUGE_VALF) {
                    shown += area / (1 + layers * (1 + 0.5F * layers));
                    all += area;
                }
            }
        }
        for (const glm::vec4 disc : discs_) {
            if (disc.w > 0) {
                grid_->cover(disc, disc.z, disc.w);
            }
        }
        return occluders.size() > 1 && all > 1e-20F ? shown / all : 1;
    }

    void choose(const Candidate& candidate, Frame& frame, float splat, HighlightRole role) {
        LodNode& node = *candidate.node;
        const Sized& planting = frame.plant;
        const float shown = grid_ ? occlude(candidate, frame) : 1;
        if (settings_.economical) {
            // This spreads the triangles so that the error, weighted by what shows, is least.
            splat = std::max(splat, settings_.splatPixels / std::sqrt(std::sqrt(std::max(shown, 0.02F))));
        }
        // What shows of a node beside the eye is deeper than its centre. But a few leaves that are not split may lie
        // far apart, and the nearest needs its detail.
        const bool fewLeaves = node.list == ItemList::Shapes && node.things <= fewestToSplit;
        const float depth =
            fewLeaves ? std::max(candidate.distance - candidate.radius, 0.15F * candidate.radius)
                      : std::max(std::max(candidate.projected.depth, 0.75F * candidate.distance) - candidate.radius / 3,
                                 0.3F * candidate.radius);
        const float zoom = view_.orthographic ? frustum_.zoom() : frustum_.zoom() / depth;
        const double partRadius = node.part->whole.radius * planting.scale * view_.scale;
        const std::uint32_t stagger = (frame.part.variation + node.items.first / 64 * 5) * 2654435769U;
        const float rounding = settings_.economical ? static_cast<float>(stagger) * 0x1p-32F : 0.5F;
        const float exponent = 2 * std::log2(splat / (zoom * static_cast<float>(partRadius))) + rounding;
        const LodLevel level{static_cast<int>(std::floor(std::max(-120.0F, std::min(exponent, 12.0F)))), outlineBias_};

        Chunk* chunk = node.chunkAt(level);
        selection_.chunks.push_back(
            {trees_[planting.specimen], &node, level, placementOf(candidate, frame, role), chunk});
        selection_.triangles += chunk != nullptr ? static_cast<double>(chunk->triangles)
                                                 : estimatedTriangles(node, candidate.radius * zoom / splat);
        // The picked thing is drawn larger than it is.
        const float bound = boundOf(node, 1.1F * candidate.radius, planting) + 20 / candidate.projected.zoom;
        selection_.depths.nearest = std::min<double>(selection_.depths.nearest, candidate.projected.depth - bound);
        selection_.depths.farthest = std::max<double>(selection_.depths.farthest, candidate.projected.depth + bound);
    }

    /// `radius` is in splats.
    [[nodiscard]] double estimatedTriangles(const LodNode& node, double radius) const {
        const double area = (node.bounds.tubeCover + node.bounds.shapeCover) * radius * radius;
        // Only clusters under a splat are merged, and then they can do no more than fill the node.
        const bool merged = node.finestRadius * radius < node.bounds.radius;
        const double filled = merged ? 3 * radius * radius * (lines_ ? 1 : radius) : HUGE_VAL;
        return 1 + std::min({2 * node.things, lines_ ? HUGE_VAL : area, filled});
    }

    std::uint32_t placementOf(const Candidate& candidate, Frame& frame, HighlightRole role) {
        const auto pixelsPerSceneSize =
            static_cast<float>(longestSide(scene_.extent) * view_.scale) * candidate.projected.zoom;
        if (candidate.frame == none && highlight_ == nullptr && scene_.forest &&
            frame.planting < SelectedChunk::plantingFlag && pixelsPerSceneSize < largestExactRadius) {
            return frame.planting | SelectedChunk::plantingFlag;
        }
        if (frame.record == none || frame.recordRole != role) {
            const GrowthFront& growth = growths_[frame.plant.specimen];
            const glm::dmat3 axes = frame.part.rotation * double{frame.part.part->whole.radius};
            const std::uint32_t tags = (frame.planting * variationCount + frame.part.variation % variationCount) * 4 +
                                       static_cast<std::uint32_t>(role);
            frame.record = static_cast<std::uint32_t>(selection_.placements.size());
            frame.recordRole = role;
            selection_.placements.push_back(
                {frame.part.origin, static_cast<float>(frame.part.reach - (growth.complete() ? 0 : growth.front())),
                 axes[0], frame.part.colorShift, axes[1], std::bit_cast<float>(tags | 1U << 30U)});
        }
        return frame.record;
    }

    const PreparedScene& prepared_;
    const Scene& scene_;
    std::span<LodTree* const> trees_;
    const View& view_;
    Frustum frustum_;
    LodSettings settings_;
    const Highlight* highlight_;
    const std::stop_token& stop_;
    bool lines_;
    /// Whether `pending_` is a heap by depth; else it is a stack.
    bool sorted_;
    float cellSide_;
    float greatestSway_;
    int outlineBias_ = 0;
    std::optional<OcclusionGrid> grid_;
    std::vector<GrowthFront> growths_;
    std::vector<Frame> frames_;
    /// The plantings not yet visited, the nearest last; and the nodes within the others.
    std::vector<Candidate> plantings_;
    std::vector<Candidate> pending_;
    /// Of the node in hand: centres, radii and areas, in pixels.
    std::vector<glm::vec4> discs_;
    LodSelection selection_;
};

} // namespace

LodSettings coarsened(LodSettings settings, float factor) {
    constexpr float coarsestOutline = 2.8F;
    settings.splatPixels *= factor;
    settings.outlinePixels = std::max(settings.outlinePixels, std::min(settings.outlinePixels * factor * factor,
                                                                       coarsestOutline * settings.splatPixels));
    return settings;
}

LodSelection selectLod(const PreparedScene& prepared, std::span<LodTree* const> trees, const View& view,
                       LodSettings settings, const Highlight* highlight, const std::stop_token& stop) {
    highlight = highlight != nullptr && highlight->suits(*prepared.scene) ? highlight : nullptr;
    const LodSettings asked = settings;
    // Without impostors every planting takes a triangle or two.
    const bool grouped =
        !prepared.treeHierarchy->levels.empty() && !prepared.impostors.empty() && prepared.scene->growth >= 1;
    const double allowed = asked.mostTriangles +
                           4.0 * static_cast<double>(grouped ? mostUngroupedTrees : prepared.scene->plantings.size());
    for (;;) {
        LodSelection selection =
            LodSelector(prepared, trees, view, settings, highlight, stop).run(4 * asked.mostTriangles);
        const double excess = selection.triangles / allowed;
        if (excess <= 1 || (settings.splatPixels >= largestSplat && excess < HUGE_VAL)) {
            return selection;
        }
        if (settings.splatPixels >= largestSplat) {
            return LodSelector(prepared, trees, view, asked, highlight, stop)
                .run(std::min(asked.mostTriangles, pileTriangles));
        }
        const auto step = static_cast<float>(std::clamp(std::sqrt(excess), 1.1, 2.0));
        settings = coarsened(settings, std::min(step, 1.001F * largestSplat / settings.splatPixels));
    }
}

} // namespace linden
