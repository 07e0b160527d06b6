// Shapes from files, as exported.
#pragma once

#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "model/own_shape.hpp"

#include <functional>
#include <map>

namespace linden {

class OwnShapeMesher {
public:
    explicit OwnShapeMesher(const MeshTolerances& tolerances) : tolerances_(tolerances) {}

    /// Adds the level of detail that suits to `mesh`, unless that is null, and returns its size.
    MeshSize append(const OwnShape& shape, const SkeletonShape& placed, SurfaceMesh* mesh);

private:
    const SurfaceMesh& patternOf(const OwnShape& shape, std::size_t level);

    MeshTolerances tolerances_;
    std::map<std::pair<const OwnShape*, std::size_t>, SurfaceMesh> patterns_;
};

/// Loops in the shape's space that, filled by the non-zero rule, cover what it covers on paper.
std::vector<std::vector<glm::vec3>> silhouetteOf(const OwnShape& shape, float tolerance,
                                                 const std::function<glm::dvec2(glm::vec3)>& onPaper);

} // namespace linden
