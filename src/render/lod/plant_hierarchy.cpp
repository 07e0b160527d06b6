#include "render/lod/plant_hierarchy.hpp"

#include "base/parallel.hpp"
#include "scene/hilbert_order.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace linden {
namespace {

PlantGroup groupAround(std::span<const PlantGroup> members) {
    glm::vec3 low{HUGE_VALF};
    glm::vec3 high{-HUGE_VALF};
    PlantGroup group{.smallest = HUGE_VALF, .top = -HUGE_VALF};
    for (const PlantGroup& member : members) {
        low = glm::min(low, member.centre - member.radius);
        high = glm::max(high, member.centre + member.radius);
        group.smallest = std::min(group.smallest, member.smallest);
        group.largest = std::max(group.largest, member.largest);
        group.meanSize += member.meanSize / static_cast<float>(members.size());
        group.top = std::max(group.top, member.top);
    }
    group.centre = (low + high) / 2.0F;
    for (const PlantGroup& member : members) {
        group.radius = std::max(group.radius, glm::distance(group.centre, member.centre) + member.radius);
    }
    return group;
}

void buildLevels(PlantHierarchy& hierarchy, const Scene& scene) {
    // A specimen's sphere is on its axis, so that it holds the plant however that is turned.
    std::vector<PlantGroup> bySpecimen;
    for (const Specimen& specimen : scene.specimens) {
        const Cluster& whole = specimen.model->root().whole;
        const auto size = static_cast<float>(specimen.model->size());
        const float radius = 1.15F * std::max(whole.radius, 0.0F) + std::hypot(whole.centre.x, whole.centre.z);
        bySpecimen.push_back(
            {{0, whole.centre.y, 0}, radius, size, size, size, static_cast<float>(specimen.model->box().max.y)});
    }
    const glm::dvec3 middle = middleOf(scene.extent);
    const auto sphereOf = [&](std::uint32_t slot) {
        const Planting plant = scene.plant(hierarchy.plantIn(hierarchy.firstSlot + slot));
        const PlantGroup& own = bySpecimen[plant.specimen];
        const glm::vec3 foot = (plant.position - middle) / scene.specimenSize;
        const auto scale = static_cast<float>(plant.scale / scene.specimenSize);
        const float size = own.largest * scale;
        return PlantGroup{foot + own.centre * scale, own.radius * scale, size, size, size, foot.y + own.top * scale};
    };
    constexpr std::uint32_t groupSize = PlantHierarchy::groupSize;
    constexpr std::size_t groupsPerJob = 1024;
    std::vector<PlantGroup> level((hierarchy.count + groupSize - 1) / groupSize);
    ThreadPool::shared().forEach((level.size() + groupsPerJob - 1) / groupsPerJob, [&](std::size_t job) {
        for (std::size_t i = job * groupsPerJob; i < std::min((job + 1) * groupsPerJob, level.size()); ++i) {
            const auto first = static_cast<std::uint32_t>(i * groupSize);
            const std::uint32_t count = std::min(groupSize, hierarchy.count - first);
            std::array<PlantGroup, groupSize> members;
            for (std::uint32_t member = 0; member < count; ++member) {
                members.at(member) = sphereOf(first + member);
            }
            level[i] = groupAround(std::span(members).first(count));
        }
    });
    while (!level.empty()) {
        const std::span<const PlantGroup> below = hierarchy.levels.emplace_back(std::exchange(level, {}));
        for (std::size_t first = 0; below.size() > 1 && first < below.size(); first += PlantHierarchy::fanOut) {
            level.push_back(
                groupAround(below.subspan(first, std::min<std::size_t>(PlantHierarchy::fanOut, below.size() - first))));
        }
    }
}

} // namespace

PlantHierarchy treeHierarchyOf(const Scene& scene) {
    if (scene.plantings.size() <= mostUngroupedTrees) {
        return {};
    }
    constexpr std::uint32_t side = 1024;
    std::vector<std::uint64_t> keys;
    keys.reserve(scene.plantings.size());
    for (const Planting& tree : scene.plantings) {
        const glm::dvec3 share = (tree.position - scene.extent.min) / longestSide(scene.extent);
        const glm::uvec2 cell = glm::clamp(glm::dvec2{share.x, share.z} * double{side}, 0.0, side - 1.0);
        keys.push_back(std::uint64_t{hilbertIndex(cell, side)} << 32U | keys.size());
    }
    std::ranges::sort(keys);
    PlantHierarchy hierarchy{.count = static_cast<std::uint32_t>(keys.size()), .order = {keys.begin(), keys.end()}};
    buildLevels(hierarchy, scene);
    return hierarchy;
}

PlantHierarchy undergrowthHierarchyOf(const Scene& scene) {
    PlantHierarchy hierarchy{static_cast<std::uint32_t>(scene.plantings.size()),
                             static_cast<std::uint32_t>(scene.plantCount() - scene.plantings.size())};
    buildLevels(hierarchy, scene);
    return hierarchy;
}

} // namespace linden
