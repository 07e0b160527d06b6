// Simple meshes, and the forms in which a Model holds a mesh.
#pragma once

#include "base/color.hpp"
#include "cpfg/surfaces.hpp"
#include "model/own_shape.hpp"

namespace linden::cpfg {

/// Of diameter 1 in the XY plane, with a hole of that diameter.
SheetMesh discMesh(float hole);
/// From the origin to +Y at length 1: a closed frustum, or the strip that shows it from +Z.
SheetMesh frustumMesh(glm::vec2 widths, bool flat, glm::vec2 textureRepeats);

/// Of the sphere around its origin that holds it; never 0.
double radiusOf(const SheetMesh& sheet);
/// Its triangles, within the unit sphere. Throws Cancelled.
PolygonMesh polygonOf(const SheetMesh& sheet, double radius, const std::stop_token& stop);
/// Those triangles, with the sheet's normals, and with a tinted texture unless that is null.
std::shared_ptr<const OwnShape> ownShapeFrom(PolygonMesh polygon, const SheetMesh& sheet,
                                             std::shared_ptr<const Image> texture, Color tint);

} // namespace linden::cpfg
