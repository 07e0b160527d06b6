#pragma once

#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "scene/shape_mesh.hpp"

namespace linden {

/// With one vertex wherever several agree in place and normal.
Mesh welded(const Mesh& loose);

struct ShapeMeshSizes {
    MeshSize sheets;
    MeshSize balls;
};

/// Adds leaves, petals and polygons to `sheets`, and spheres and fruit to `balls`. With no meshes it only counts. It
/// takes a step of the job for each.
ShapeMeshSizes meshShapes(const Skeleton& skeleton, const MeshTolerances& tolerances, SurfaceMesh* sheets,
                          SurfaceMesh* balls, ExportJob& job);

} // namespace linden
