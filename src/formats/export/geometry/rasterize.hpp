// Scan conversion on the processor, so that exporting needs no OpenGL.
#pragma once

#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <algorithm>
#include <cmath>

namespace linden {

/// Calls `visit(x, y, weights)` for each pixel whose centre the triangle covers, with the centre's barycentric weights.
template <class Visit>
void fillTriangle(glm::ivec2 size, glm::vec2 a, glm::vec2 b, glm::vec2 c, const Visit& visit) {
    const float area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (!std::isnormal(area)) {
        return;
    }
    const auto firstFrom = [](float edge, int end) {
        return static_cast<int>(std::clamp(std::ceil(edge - 0.5F), 0.0F, static_cast<float>(end)));
    };
    const glm::vec3 perX = glm::vec3{b.y - c.y, c.y - a.y, a.y - b.y} / area;
    const glm::vec3 perY = glm::vec3{c.x - b.x, a.x - c.x, b.x - a.x} / area;
    const int bottom = firstFrom(std::max({a.y, b.y, c.y}), size.y);
    for (int y = firstFrom(std::min({a.y, b.y, c.y}), size.y); y < bottom; ++y) {
        // The weights straight above or below `a`, and how far to each side of there they all stay positive.
        const glm::vec3 start = glm::vec3{1, 0, 0} + perY * (static_cast<float>(y) + 0.5F - a.y);
        float left = -HUGE_VALF;
        float right = HUGE_VALF;
        for (int i = 0; i < 3; ++i) {
            if (perX[i] > 0) {
                left = std::max(left, -start[i] / perX[i]);
            } else if (perX[i] < 0) {
                right = std::min(right, -start[i] / perX[i]);
            }
        }
        const int end = firstFrom(a.x + right, size.x);
        for (int x = firstFrom(a.x + left, size.x); x < end; ++x) {
            visit(x, y, start + perX * (static_cast<float>(x) + 0.5F - a.x));
        }
    }
}

} // namespace linden
