#pragma once

#include "base/lanes.hpp"
#include "growth/sky.hpp"
#include "growth/work_meter.hpp"

#include <span>

namespace linden {

/// Sky light in a voxel grid of leaf and wood area, for words with too many casters to trace. Each ray is swept down
/// through the grid's layers as a plane of transmittances, so that a point takes one trilinear lookup. The cost is in
/// proportion to the cells and the casters, and stored files depend on each constant.
class LightGrid {
public:
    /// The grid spans the box, which must be finite and hold the casters' centres. `typicalSize` is positive.
    void reset(const glm::dvec3& low, const glm::dvec3& high, double typicalSize, std::size_t casterCount);
    /// `size` is the caster's longest extent.
    void add(const ShadowCaster& caster, double size, WorkMeter& meter);
    /// Follows the last `add`.
    void sweep(WorkMeter& meter);

    /// Only layers above the point's own shade it, so a bud is not darkened by its shoot.
    [[nodiscard]] OpenRays at(const glm::dvec3& point, WorkMeter& meter) const;

private:
    /// A ray that moves `t` sideways for each unit down loses `flat + upright * t` of itself in the cell.
    struct Cover {
        float flat;
        float upright;
    };

    [[nodiscard]] glm::dvec3 inCells(const glm::dvec3& point) const { return (point - corner_) * cellsPerUnit_; }
    [[nodiscard]] std::size_t indexOf(int x, int layer, int z) const {
        return (static_cast<std::size_t>(layer) * static_cast<std::size_t>(cells_.z) + static_cast<std::size_t>(z)) *
                   static_cast<std::size_t>(cells_.x) +
               static_cast<std::size_t>(x);
    }
    void splat(const glm::dvec3& point, Cover cover);
    void addCapsule(const ShadowCaster& caster, WorkMeter& meter);
    void fillCapsule(const ShadowCaster& caster, WorkMeter& meter);
    void addFlat(const ShadowCaster& caster, double size, WorkMeter& meter);
    [[nodiscard]] OpenRays march(const glm::dvec3& place, WorkMeter& meter) const;

    /// The middle of the first cell's floor. A row's length is a multiple of four.
    glm::dvec3 corner_{0};
    glm::dvec3 cellsPerUnit_{1};
    glm::ivec3 cells_{0};
    BulkVector<Cover> cover_;
    /// What reaches each cell from the layers above it: the sum of the open rays, and then their count.
    BulkVector<Lanes> light_;
};

} // namespace linden
