#pragma once

#include "scene/scene.hpp"

#include <vector>

namespace linden {

/// A sphere around some plants, from the middle of the scene's extent and in sizes of its largest specimen.
struct PlantGroup {
    glm::vec3 centre{0};
    float radius = 0;
    /// The least and the greatest of its plants' longest sides, and their mean.
    float smallest = 0;
    float largest = 0;
    float meanSize = 0;
    /// The height of its highest point.
    float top = 0;
};

/// A bounding volume hierarchy (BVH) over a large forest's trees, or over the undergrowth, so that a view looks at few
/// plants one by one. Plants take *slots* in an order that keeps neighbours together. Group i of level 0 holds
/// `groupSize` slots from i times that, and each higher level likewise holds `fanOut` groups of the one below.
struct PlantHierarchy {
    static constexpr std::uint32_t groupSize = 16;
    static constexpr std::uint32_t fanOut = 4;

    /// The slots of the undergrowth follow those of the trees.
    std::uint32_t firstSlot = 0;
    std::uint32_t count = 0;
    /// The plant in each slot, as Scene::plant counts them. Empty if that is the slot's own number.
    std::vector<std::uint32_t> order;
    /// The last has one group. There are none if there are no plants.
    std::vector<std::vector<PlantGroup>> levels;

    [[nodiscard]] std::uint32_t plantIn(std::uint32_t slot) const { return order.empty() ? slot : order[slot]; }
};

/// A forest of no more trees than this needs no hierarchy.
inline constexpr std::size_t mostUngroupedTrees = 2000;

PlantHierarchy treeHierarchyOf(const Scene& scene);
PlantHierarchy undergrowthHierarchyOf(const Scene& scene);

} // namespace linden
