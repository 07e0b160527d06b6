#pragma once

#include "render/select/canopy.hpp"
#include "render/select/sky_volume.hpp"
#include "scene/palette.hpp"
#include "scene/scene.hpp"

#include <memory>
#include <vector>

namespace linden {

/// How a model keeps the sky from itself and from the ground.
struct Shade {
    SkyVolume volume;
    Canopy canopy;
};

/// A scene with all that drawing it needs and that no camera changes. Figures drawn in lines have no shade.
struct Scenery {
    std::shared_ptr<const Scene> scene;
    /// By specimen.
    std::vector<Palette> palettes;
    std::vector<std::shared_ptr<const Shade>> shades;
    std::shared_ptr<const Canopy> canopy;

    /// How much the season and the growth leave of a specimen's shapes, from 0 to 1.
    [[nodiscard]] float foliage(std::size_t specimen) const;
    /// Weighs a canopy's two layers into one.
    [[nodiscard]] glm::vec2 canopyWeights() const;
};

/// Takes from `previous`, which may be null, whatever still holds.
std::shared_ptr<const Scenery> prepareScenery(std::shared_ptr<const Scene> scene,
                                              const std::shared_ptr<const Scenery>& previous);

} // namespace linden
