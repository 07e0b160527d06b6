// From the `terrain` settings to a scene's Ground.
#pragma once

#include "scene/files/image_file.hpp"
#include "scene/scene.hpp"

namespace linden {

/// Whether the text asks for no hills and no picture.
bool terrainIsFlat(const Settings& settings);

/// What stands on a terrain, which its default size must suit.
struct TerrainNeeds {
    double treeSize = 1;
    /// Of the planted disc.
    double radius = 0;
    /// The ground's height at the origin.
    double level = 0;
};

/// Keeps the last heightfield, so that an edit to anything but its seed or its picture makes no other.
class TerrainBuilder {
public:
    /// Sets the scene's ground, `terrainSize` and `terrainHeight`. Indoors the ground is level. `picture` is the file
    /// that `terrain` names, or null.
    void shapeGround(Scene& scene, int iterations, const std::shared_ptr<const GreyImage>& picture,
                     const TerrainNeeds& needs);

private:
    Key key_{};
    std::shared_ptr<const GreyImage> picture_;
    std::shared_ptr<const Heightfield> field_;
};

} // namespace linden
