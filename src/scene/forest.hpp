#pragma once

#include "scene/forest_mix.hpp"
#include "scene/scene.hpp"

#include <functional>
#include <stop_token>

namespace linden {

using GrowSpecimen = std::function<Specimen(const Grammar&, const ModelFiles&)>;

/// Throws a species' errors at the line that names it.
Specimen growSpecies(const Species& species, const GrowSpecimen& grow);

/// Gives the scene its ground, for trees of this size in a disc of this radius.
using ShapeGround = std::function<void(double treeSize, double radius)>;

/// Fills in the scene's specimens, plantings and forest figures from its grammar's forest settings.
void plantForest(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                 const ShapeGround& shapeGround, const std::stop_token& stop);

/// How far a trunk that stands here must sink for its downhill side to reach the ground.
double sinkOnSlope(const Ground& ground, const glm::dvec3& position, const Model& model, double scale);

} // namespace linden
