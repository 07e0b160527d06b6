#pragma once

#include "scene/maps/leaf_form.hpp"
#include "scene/maps/surface_maps.hpp"

namespace linden {

/// The size of a map that is `rows` high, for a thing so wide: a power of two across, which halves evenly.
glm::ivec2 leafMapSize(int rows, float width);

/// The flat blade, with its stalk and veins. The maps are as wide as the form.
SurfaceMaps paintBlade(const BladeForm& form, int rows);
/// The shoot and its needles, seen from +Z.
SurfaceMaps paintShoot(const ShootForm& form, int rows);

} // namespace linden
