#pragma once

#include "model/model.hpp"

#include <stop_token>

namespace linden {

/// Builds each part's bounding volume hierarchy (BVH). Polygons must be final, and widths too, but that a
/// negative one is made that multiple of `model.width` on the way. Throws Cancelled.
void buildClusters(Model& model, int threads, const std::stop_token& stop);

} // namespace linden
