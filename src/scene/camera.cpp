#include "scene/camera.hpp"

#include "base/degrees.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <cmath>

namespace linden {

glm::dmat3 Camera::worldFromView() const {
    const SinCos around = sinCosDegrees(yaw);
    const SinCos above = sinCosDegrees(pitch);
    const glm::dvec3 right{around.cos, 0, -around.sin};
    const glm::dvec3 back{around.sin * above.cos, above.sin, around.cos * above.cos};
    return {right, glm::cross(back, right), back};
}

glm::dvec3 Camera::eye() const {
    return pivot + worldFromView()[2] * distance;
}

double Camera::halfHeight() const {
    return distance * std::tan(glm::radians(fieldOfView / 2));
}

Ray rayThrough(const Camera& camera, glm::dvec2 point, double aspect) {
    const glm::dmat3 axes = camera.worldFromView();
    const glm::dvec3 offset = (axes[0] * point.x * aspect + axes[1] * point.y) * camera.halfHeight();
    if (camera.orthographic) {
        return {camera.eye() + offset, -axes[2]};
    }
    return {camera.eye(), glm::normalize(offset - axes[2] * camera.distance)};
}

} // namespace linden
