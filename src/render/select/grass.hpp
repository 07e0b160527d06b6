#pragma once

#include "render/select/draw_list.hpp"
#include "scene/scene.hpp"

namespace linden {

/// In the world's units.
inline double grassHeight(const Scene& scene) {
    return 0.013 * scene.specimenSize;
}

/// Adds blades wherever they are tall enough to see, as many as it takes to hide the ground there and no more. Their
/// paint only varies the meadow's colour.
void addGrass(DrawList& list, const Scene& scene, const Lens& lens, double time, float grain);

} // namespace linden
