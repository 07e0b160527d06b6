#pragma once

#include "model/model.hpp"

#include <vector>

namespace linden {

/// A lump of a model, for work that needs only its rough form.
struct Blob {
    glm::dvec3 centre{0};
    double radius = 0;
    /// The mean area that it shows from a random direction.
    double tubeArea = 0;
    double shapeArea = 0;
    MeshId mesh = 0;
};

/// The model as lumps of radius `grain` or less, except for single shapes and thick tubes that are larger.
std::vector<Blob> blobsOf(const Model& model, double grain);

} // namespace linden
