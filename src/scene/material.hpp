#pragma once

#include "base/color.hpp"
#include "base/image.hpp"
#include "grammar/settings.hpp"
#include "model/model.hpp"

#include <cassert>
#include <cstdint>
#include <memory>
#include <vector>

namespace linden {

// These follow the order of their choices in the setting table.
enum class ColorBy : std::uint8_t { Index, Path, Height, Radius, Light };
enum class TubeStyle : std::uint8_t { Pipe, Wood };
enum class Bark : std::uint8_t { Furrowed, Papery, Smooth, Ringed, Plated };

/// What a model is made of. Changing it regenerates nothing. No list is empty.
struct Material {
    /// For tubes, polygons and spheres.
    std::vector<Color> colors;
    ColorBy colorBy = ColorBy::Index;
    TubeStyle tubes = TubeStyle::Pipe;
    Bark bark = Bark::Furrowed;

    ShapeId leafShape = genericLeaf;
    /// How many leaves or shoots each `~leaf` is drawn as; 0 for what is usual for its shape.
    int leafSpray = 0;
    /// Each leaf, petal or fruit takes a random colour between those of its list.
    std::vector<Color> leafColors;
    std::vector<Color> autumnColors;
    std::vector<Color> petalColors;
    std::vector<Color> fruitColors;
    bool evergreen = false;
    /// Polygons on wood that has no colour to spare for them are taken for leaves.
    bool leafyPolygons = false;

    /// Those of `leaf image` and `bark image`, or null. A pointer stays the same while its file does.
    std::shared_ptr<const Image> leafImage;
    std::shared_ptr<const Image> barkImage;

    bool operator==(const Material&) const = default;
};

/// The shape that is drawn for a mesh which is not a polygon.
inline ShapeId drawnShape(MeshId mesh, ShapeId leafShape) {
    assert(mesh < shapeTable().size());
    return mesh == genericLeaf ? leafShape : static_cast<ShapeId>(mesh);
}

inline FoliageClass foliageClassOf(MeshId mesh, bool leafyPolygons) {
    if (mesh >= firstOwnMesh) {
        return ownFoliageOf(mesh);
    }
    const FoliageClass ofPolygons = leafyPolygons ? FoliageClass::Leaves : FoliageClass::None;
    return mesh < firstPolygonMesh ? shapeTable()[mesh].foliage : ofPolygons;
}

/// What the settings say, and where they are silent, what suits the model.
Material chooseMaterial(const Settings& settings, const Model& model);

} // namespace linden
