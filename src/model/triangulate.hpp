#pragma once

#include "model/model.hpp"

#include <stop_token>

namespace linden {

/// Fills in the triangles and the area of an outline, which may be concave and need not be planar. One that crosses
/// itself gets some triangles too. Throws Cancelled.
void triangulate(PolygonMesh& mesh, const std::stop_token& stop);

} // namespace linden
