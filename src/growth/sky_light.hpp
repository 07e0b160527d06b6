#pragma once

#include "growth/bvh.hpp"
#include "growth/light_grid.hpp"

#include <span>

namespace linden {

struct SkySample {
    double share = 1;
    /// A unit vector toward the mean of the open sky; straight up if none is open.
    glm::dvec3 direction{0, 1, 0};
};

/// The light of an evenly bright sky on a level surface. A few casters are traced exactly, and many go into a
/// LightGrid. Of many, those that would stretch the grid far past the rest, such as a roof, are still traced.
class SkyLight {
public:
    /// The lists count as one, however it is divided. Keeps its memory from one call to the next.
    void build(std::span<const ShadowCasters> lists, WorkMeter& meter);

    /// What the point lies in or on casts no shadow on it, so a bud is not darkened by its own shoot.
    [[nodiscard]] SkySample at(const glm::dvec3& point, WorkMeter& meter) const;

private:
    void fillGrid(std::span<const ShadowCasters> lists, std::size_t count, WorkMeter& meter);
    [[nodiscard]] OpenRays trace(const glm::dvec3& point, WorkMeter& meter) const;

    std::vector<ShadowCaster> traced_;
    Bvh bvh_;
    bool hasGrid_ = false;
    LightGrid grid_;
    /// Of each caster, while the grid is filled.
    BulkVector<double> sizes_;
};

} // namespace linden
