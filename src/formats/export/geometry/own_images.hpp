// `leaf image` and `bark image`, in a mesh with no textures or a drawing.
#pragma once

#include "formats/export/geometry/surface_mesh.hpp"
#include "model/own_shape.hpp"
#include "scene/material.hpp"

namespace linden {

/// What stands for `~leaf` of size 1, which is the unit of its lengths. Each leaf is a blade
/// cut to the image's outline. Empty if the image is all holes.
std::optional<OwnShape> leafOfImage(const Material& material);

void applyBarkImage(SurfaceMesh& wood, const Image& image);

} // namespace linden
