#include "scene/camera.hpp"

#include "base/degrees.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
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

double allowedFieldOfView(double degrees) {
    return std::clamp(degrees, 1.0, 150.0);
}

} // namespace linden
