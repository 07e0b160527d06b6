#include "render/lod/plant_walk.hpp"

#include <algorithm>
#include <numeric>

namespace linden {
namespace {

/// Undergrowth is left out where its mean plant is smaller than this many splats.
constexpr float leastUndergrowthSplats = 3;
/// The most that an impostor is magnified.
constexpr float mostImpostorZoom = 3;
/// Of the triangle budget, the most that the undergrowth's impostors may add.
constexpr double undergrowthShare = 0.4;
/// Far groups of this level are not opened. It takes longer to cull their members than to draw them.
constexpr std::size_t wholeGroupLevel = 1;
constexpr std::uint32_t allMembers = (1U << PlantHierarchy::groupSize) - 1;

} // namespace

PlantWalk::PlantWalk(const PreparedScene& prepared, const View& view, const LodSettings& settings)
    : prepared_(prepared), scene_(*prepared.scene), view_(view), frustum_(view), settings_(settings),
      // An impostor shows a grown plant.
      impostorPixels_(prepared.impostors.empty() || scene_.growth < 1
                          ? 0
                          : Impostor::side * std::min(settings.splatPixels * settings.impostorZoom, mostImpostorZoom)) {
    if (const PlantHierarchy& trees = *prepared.treeHierarchy; trees.levels.empty()) {
        near_.resize(scene_.plantings.size());
        std::iota(near_.begin(), near_.end(), 0);
    } else {
        visit(trees, trees.levels.size() - 1, 0);
    }
    if (const PlantHierarchy& small = *prepared.undergrowthHierarchy; !small.levels.empty()) {
        const double leastPixels = leastUndergrowthSplats * settings.splatPixels * (impostorPixels_ > 0 ? 1 : 4);
        const double reach =
            small.levels.back().front().meanSize * scene_.specimenSize * view.scale * frustum_.zoom() / leastPixels;
        undergrowthReach_ = view.orthographic ? (reach > 1 ? HUGE_VALF : 0) : static_cast<float>(reach);
        visit(small, small.levels.size() - 1, 0);
    }
}

float PlantWalk::zoomAt(float distance) const {
    return view_.orthographic ? frustum_.zoom() : frustum_.zoom() / std::max(distance, 1e-20F);
}

void PlantWalk::visit(const PlantHierarchy& hierarchy, std::size_t level, std::uint32_t index) {
    const PlantGroup& group = hierarchy.levels[level][index];
    const auto scale = static_cast<float>(scene_.specimenSize * view_.scale);
    const glm::vec3 centre =
        view_.drawFromWorld(middleOf(scene_.extent) + glm::dvec3(group.centre) * scene_.specimenSize);
    const float radius = (group.radius + 0.1F * static_cast<float>(scene_.wind) * group.largest) * scale;
    const float distance = view_.orthographic ? 0 : std::max(glm::length(centre) - radius, 0.0F);
    const std::optional<ProjectedPoint> projected = frustum_.projectIfVisible(centre, radius);
    // A far group is still drawn if one of its plants is large enough to need its geometry.
    const bool far = group.largest * scale * zoomAt(distance) < std::max(impostorPixels_, 1e-20F);
    const bool outOfReach = hierarchy.firstSlot > 0 && distance >= undergrowthReach_;
    if (!projected || (outOfReach && (far || impostorPixels_ == 0)) ||
        (level > 0 && distance > radius && behindTerrain(group))) {
        return;
    }
    const std::uint32_t span = PlantHierarchy::groupSize << (2 * level);
    static_assert(PlantHierarchy::fanOut == 4);
    const std::uint32_t firstSlot = hierarchy.firstSlot + index * span;
    const std::uint32_t count = std::min(span, hierarchy.count - index * span);
    if (level == 0 || (far && level <= wholeGroupLevel)) {
        if (const std::uint32_t members = far ? allMembers : sortMembers(hierarchy, firstSlot, count); members != 0) {
            far_.push_back({*projected, radius, distance, firstSlot, count, members});
        }
        return;
    }
    const auto below = static_cast<std::uint32_t>(hierarchy.levels[level - 1].size());
    for (std::uint32_t child = 4 * index; child < std::min(4 * index + 4, below); ++child) {
        visit(hierarchy, level - 1, child);
    }
}

std::uint32_t PlantWalk::sortMembers(const PlantHierarchy& hierarchy, std::uint32_t firstSlot, std::uint32_t count) {
    std::uint32_t members = 0;
    for (std::uint32_t member = 0; member < count; ++member) {
        const std::uint32_t index = hierarchy.plantIn(firstSlot + member);
        const Planting plant = scene_.plant(index);
        const auto size =
            static_cast<float>(scene_.specimens[plant.specimen].model->size() * plant.scale * view_.scale);
        if (size * zoomAt(static_cast<float>(glm::length(view_.drawFromWorld(plant.position))) - size / 2) <
            impostorPixels_) {
            members |= 1U << member;
        } else {
            near_.push_back(index);
        }
    }
    return members;
}

bool PlantWalk::behindTerrain(const PlantGroup& group) const {
    const Ground& ground = scene_.ground;
    if (!ground.field() || !(settings_.opaqueLayers > 0)) {
        return false;
    }
    const glm::dvec3 top =
        middleOf(scene_.extent) + glm::dvec3{group.centre.x, group.top, group.centre.z} * scene_.specimenSize;
    const double radius = group.radius * scene_.specimenSize;
    // The lines of sight to the group pass a point within a square, all of which must stand above them.
    constexpr int steps = 9;
    for (int step = 1; step < steps; ++step) {
        const double share = static_cast<double>(step) / steps;
        const glm::dvec3 point = glm::mix(view_.origin, top, share);
        if (ground.heightAt(point) > point.y &&
            ground.heightsOver(point - share * radius, 2 * share * radius).x > point.y) {
            return true;
        }
    }
    return false;
}

void PlantWalk::addImpostors(LodSelection& selection, const OcclusionGrid* grid) {
    std::ranges::sort(far_, {}, [](const FarRun& run) { return run.projected.depth; });
    const double behindAll = selection.depths.farthest;
    double undergrowthLeft = undergrowthShare * settings_.mostTriangles / 2;
    selection.undergrowthReach = std::min(undergrowthReach_, 1e30F);
    for (const FarRun& run : far_) {
        const ProjectedPoint& projected = run.projected;
        if (grid != nullptr && projected.depth - run.radius > 0.8 * behindAll &&
            grid->leastLayers(projected.pixel, run.radius * projected.zoom, settings_.opaqueLayers) >=
                settings_.opaqueLayers) {
            continue;
        }
        const bool isUndergrowth = run.firstSlot >= scene_.plantings.size();
        undergrowthLeft -= isUndergrowth ? run.count : 0;
        if (isUndergrowth && undergrowthLeft < 0) {
            selection.undergrowthReach =
                view_.orthographic ? 1e30F : std::min(selection.undergrowthReach, run.distance + run.radius);
            continue;
        }
        for (std::uint32_t first = 0; first < run.count; first += PlantHierarchy::groupSize) {
            const std::uint32_t count = std::min(run.count - first, PlantHierarchy::groupSize);
            selection.impostors.emplace_back(run.firstSlot + first, run.members & ((1U << count) - 1));
        }
        // A quad's corners stick out of the sphere.
        selection.depths.nearest = std::min<double>(selection.depths.nearest, projected.depth - 1.5F * run.radius);
        selection.depths.farthest = std::max<double>(selection.depths.farthest, projected.depth + 1.5F * run.radius);
    }
}

} // namespace linden
