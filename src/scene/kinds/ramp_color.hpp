#pragma once

#include "base/color.hpp"

#include <glm/common.hpp>
#include <glm/vec3.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace linden {

enum class RampEnds : std::uint8_t { Open, Joined };

/// The sRGB colour at a fraction of the way through a list. Joined ends lead from the last colour back to the first.
inline glm::vec3 rampColor(const std::vector<Color>& colors, RampEnds ends, float fraction) {
    const auto count = static_cast<int>(colors.size());
    const bool joined = ends == RampEnds::Joined;
    const auto stop = [&](int index) {
        const Color color = colors[joined ? (index + count) % count : std::clamp(index, 0, count - 1)];
        return glm::vec3(color.red, color.green, color.blue) / 255.0F;
    };
    const float place = fraction * static_cast<float>(joined ? count : count - 1);
    const auto below = static_cast<int>(place);
    const float t = glm::fract(place);
    // A Catmull-Rom spline: straight blends would show a crease at every colour.
    const glm::vec3 rise = stop(below + 1) - stop(below);
    const glm::vec3 leaving = (stop(below + 1) - stop(below - 1)) / 2.0F;
    const glm::vec3 arriving = (stop(below + 2) - stop(below)) / 2.0F;
    const glm::vec3 color =
        stop(below) +
        t * (leaving + t * (3.0F * rise - 2.0F * leaving - arriving + t * (leaving + arriving - 2.0F * rise)));
    return glm::clamp(color, 0.0F, 1.0F);
}

} // namespace linden
