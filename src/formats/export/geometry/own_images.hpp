// `leaf image` and `bark image`, as exported: as textures where the format holds them, and else as vertex colours.
#pragma once

#include "formats/export/geometry/surface_mesh.hpp"
#include "model/own_shape.hpp"
#include "scene/material.hpp"

namespace linden {

/// What stands for `~leaf` of size 1, which is the unit of its lengths. With `textured` each leaf is a card whose
/// texture 0 is the image; without, a blade cut to the image's outline. Empty if the image is all holes.
std::optional<OwnShape> leafOfImage(const Material& material, bool textured);

void applyBarkImage(SurfaceMesh& wood, const Image& image, bool textured);

} // namespace linden
