#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

namespace linden {

/// A pose around a pivot. Angles are in degrees.
struct Camera {
    glm::dvec3 pivot{0};
    /// At 0 the eye is on the pivot's +Z side, at 90 on its +X side.
    double yaw = 0;
    /// How far the eye is raised above the pivot, from -90 to 90.
    double pitch = 0;
    double distance = 1;
    /// Vertical. An orthographic view shows what a perspective one shows at the pivot.
    double fieldOfView = 35;
    bool orthographic = false;

    bool operator==(const Camera&) const = default;

    /// The columns point right, up and back toward the viewer.
    [[nodiscard]] glm::dmat3 worldFromView() const;
    [[nodiscard]] glm::dvec3 eye() const;
    /// Half the height of the picture, in world units, at the pivot.
    [[nodiscard]] double halfHeight() const;
};

double allowedFieldOfView(double degrees);

} // namespace linden
