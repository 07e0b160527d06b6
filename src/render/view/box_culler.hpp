#pragma once

#include "render/view/view.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>

namespace linden {

/// The four sides of a view's frustum, for culling boxes that lie along the axes of draw space.
class BoxCuller {
public:
    explicit BoxCuller(const View& view) {
        const auto plane = [&](glm::dvec2 inward, double edge) {
            return glm::dvec4{view.worldFromView * glm::dvec3{inward, view.orthographic ? 0 : edge},
                              view.orthographic ? -edge : 0};
        };
        planes_ = {plane({1, 0}, view.low.x), plane({-1, 0}, -view.high.x), plane({0, 1}, view.low.y),
                   plane({0, -1}, -view.high.y)};
    }

    [[nodiscard]] bool outside(const glm::dvec3& middle, const glm::dvec3& half) const {
        return std::ranges::any_of(planes_, [&](const glm::dvec4& plane) {
            return glm::dot(glm::dvec3(plane), middle) + glm::dot(glm::abs(glm::dvec3(plane)), half) + plane.w < 0;
        });
    }

private:
    /// Their normals point inward.
    std::array<glm::dvec4, 4> planes_{};
};

/// From the origin, which is the eye.
inline double distanceToBox(const glm::dvec3& middle, const glm::dvec3& half) {
    return glm::length(glm::max(glm::abs(middle) - half, 0.0));
}

} // namespace linden
