#pragma once

#include "scene/forest_mix.hpp"
#include "scene/scene.hpp"

#include <functional>
#include <stop_token>

namespace linden {

using GrowSpecimen = std::function<Specimen(const Grammar&, const ModelFiles&)>;

/// Fills in the scene's specimens, plantings and forest figures from its grammar's forest settings.
void plantForest(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                 const std::stop_token& stop);

} // namespace linden
