#pragma once

#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"

namespace linden {

struct OrnamentSizes {
    MeshSize sheets;
    MeshSize balls;
};

/// Adds leaves, petals and polygons to `sheets`, and spheres and fruit to `balls`. With no meshes it only counts. It
/// takes a step of the job for each.
OrnamentSizes meshOrnaments(const Skeleton& skeleton, const Fidelity& fidelity, SurfaceMesh* sheets, SurfaceMesh* balls,
                            ExportJob& job);

} // namespace linden
