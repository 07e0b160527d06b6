#include "scene/season.hpp"

#include <glm/common.hpp>

namespace linden {

void setSeason(Scene& scene, double season, int iterations) {
    constexpr double firstSnow = 0.92;
    scene.season = season;
    const double usual = glm::smoothstep(firstSnow, 1.0, season);
    const double snow = scene.grammar.settings.number("snow", iterations).value_or(usual);
    scene.snow = scene.look.outdoors() ? snow : 0;
}

} // namespace linden
