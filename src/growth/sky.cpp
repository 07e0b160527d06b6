#include "growth/sky.hpp"

#include "base/degrees.hpp"

#include <cmath>

namespace linden {

const std::array<glm::dvec3, skyRayCount>& skyRays() {
    // A sunflower spiral on the unit disc, raised to the hemisphere (Malley's method).
    static const std::array<glm::dvec3, skyRayCount> all = [] {
        constexpr double goldenAngleDegrees = 137.50776405003785;
        std::array<glm::dvec3, skyRayCount> rays{};
        for (std::size_t pair = 0; 2 * pair < skyRayCount; ++pair) {
            const double square = static_cast<double>(2 * pair + 1) / skyRayCount;
            const SinCos bearing = sinCosDegrees(goldenAngleDegrees / 2 * static_cast<double>(pair));
            const double level = std::sqrt(square);
            const glm::dvec3 ray{level * bearing.cos, std::sqrt(1 - square), level * bearing.sin};
            rays[2 * pair] = ray;
            rays[2 * pair + 1] = {-ray.x, ray.y, -ray.z};
        }
        return rays;
    }();
    return all;
}

} // namespace linden
