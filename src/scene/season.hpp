#pragma once

#include "scene/scene.hpp"

namespace linden {

/// Sets the season of a scene that has its look, and the snow that comes with it unless the text gives `snow`.
void setSeason(Scene& scene, double season, int iterations);

} // namespace linden
