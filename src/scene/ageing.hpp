// The younger stages of a scene that grows by step. They keep the adult's materials, ground and framing.
#pragma once

#include "scene/scene.hpp"

#include <functional>

namespace linden {

using ModelBuilder = std::function<std::shared_ptr<const Model>(const Grammar&)>;
/// One for each specimen that ages.
using SpecimenModels = std::vector<std::shared_ptr<const Model>>;

/// Each specimen after so many iterations, or after its own count if that is less. Throws ModelError and Cancelled.
SpecimenModels modelsAtAge(const Scene& scene, double age, const ModelBuilder& build);

/// The scene, which must have an Ageing, showing these models as its stage at that age.
std::shared_ptr<Scene> withModels(const std::shared_ptr<const Scene>& scene, const SpecimenModels& models, double age);

/// The two together. Throws ModelError and Cancelled.
std::shared_ptr<Scene> sceneAtAge(const std::shared_ptr<const Scene>& scene, double age,
                                  const std::stop_token& stop = {});

/// The exact stage that a morphing scene comes close to, for pictures and exports. Any other scene stays as it is.
std::shared_ptr<const Scene> withoutMorphing(const std::shared_ptr<const Scene>& scene,
                                             const std::stop_token& stop = {});

} // namespace linden
