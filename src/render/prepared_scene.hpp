#pragma once

#include "render/ambient/canopy.hpp"
#include "render/ambient/sky_volume.hpp"
#include "render/lod/impostor_baker.hpp"
#include "render/lod/plant_hierarchy.hpp"
#include "scene/ground_colors.hpp"
#include "scene/palette.hpp"
#include "scene/scene.hpp"

#include <memory>
#include <vector>

namespace linden {

/// The ambient occlusion that a model casts on itself and on the ground.
struct AmbientOcclusion {
    SkyVolume volume;
    Canopy canopy;
};

/// A scene with all that drawing it needs and that no camera changes. Figures drawn in lines have no occlusion.
struct PreparedScene {
    std::shared_ptr<const Scene> scene;
    /// By specimen.
    std::vector<Palette> palettes;
    std::vector<std::shared_ptr<const AmbientOcclusion>> occlusions;
    std::shared_ptr<const Canopy> canopy;
    /// Each planting's `worldFromModel`. It is another object only if the plantings or their models are other ones.
    std::shared_ptr<const std::vector<glm::dmat3>> plantingAxes;
    /// Never null.
    std::shared_ptr<const PlantHierarchy> treeHierarchy;
    std::shared_ptr<const PlantHierarchy> undergrowthHierarchy;
    /// By specimen, and null for one that is in no hierarchy. Empty if none is, or if there are too many.
    std::vector<std::shared_ptr<const Impostor>> impostors;
    GroundColors groundColors{};

    /// The canopy's layers over a planting's foot, less its own.
    [[nodiscard]] glm::vec2 neighbourLayers(std::size_t planting) const;
    /// How much the season leaves of a specimen's shapes, from 0 to 1.
    [[nodiscard]] float leafiness(std::size_t specimen) const;
    /// The same, with the growth counted too.
    [[nodiscard]] float foliage(std::size_t specimen) const;
    /// Weighs a canopy's two layers into one.
    [[nodiscard]] glm::vec2 canopyWeights() const;
};

/// Gusts cross a forest as a wave, and each tree answers a little in its own time. In turns.
double windPhase(const Scene& scene, const Planting& planting);

/// Takes from `previous`, which may be null, whatever still holds.
std::shared_ptr<const PreparedScene> prepareScene(std::shared_ptr<const Scene> scene,
                                                  const std::shared_ptr<const PreparedScene>& previous);

} // namespace linden
