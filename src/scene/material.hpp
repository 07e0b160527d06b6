#pragma once

#include "base/color.hpp"
#include "base/shape_kind.hpp"
#include "grammar/settings.hpp"
#include "model/model.hpp"

#include <cstdint>
#include <vector>

namespace linden {

// These follow the order of their choices in the setting table.
enum class ColorBy : std::uint8_t { Index, Path, Height, Radius };
enum class TubeStyle : std::uint8_t { Pipe, Wood };
enum class Bark : std::uint8_t { Furrowed, Papery, Smooth, Ringed };

/// What a model is made of. Changing it regenerates nothing. No list is empty.
struct Material {
    /// For tubes, polygons and spheres.
    std::vector<Color> colors;
    ColorBy colorBy = ColorBy::Index;
    TubeStyle tubes = TubeStyle::Pipe;
    Bark bark = Bark::Furrowed;

    ShapeKind leafShape = ShapeKind::Oval;
    /// Each leaf, petal or fruit takes a random colour between those of its list.
    std::vector<Color> leafColors;
    std::vector<Color> autumnColors;
    std::vector<Color> petalColors;
    std::vector<Color> fruitColors;
    bool evergreen = false;
    /// Polygons on wood that has no colour to spare for them are taken for leaves.
    bool leafyPolygons = false;

    bool operator==(const Material&) const = default;
};

/// What the settings say, and where they are silent, what suits the model.
Material chooseMaterial(const Settings& settings, const Model& model);

} // namespace linden
