#pragma once

#include "scene/maps/leaf_maps.hpp"

#include <glm/mat3x3.hpp>

namespace linden {

/// A flat built-in shape as the pointer meets it: its leaves as they are drawn up close, within their maps' outlines.
class LeafTarget {
public:
    explicit LeafTarget(const LeafLook& look);

    /// In a space where the ray is the Z axis: the point of each leaf that the ray meets, or else one that it passes
    /// closely. `axes` are as long as the shape, and `index` is the shape's in its part.
    [[nodiscard]] std::vector<glm::vec3> closestPoints(glm::vec3 origin, const glm::mat3& axes,
                                                       std::uint32_t index) const;

private:
    [[nodiscard]] bool covers(glm::vec2 point) const;

    Spray spray_;
    bool needles_;
    std::shared_ptr<const SurfaceMaps> maps_;
    /// Covered points at the edge of the outline, on the flat leaf.
    std::vector<glm::vec2> rim_;
};

} // namespace linden
