#pragma once

#include "base/model_files.hpp"
#include "grammar/grammar.hpp"
#include "model/model.hpp"
#include "scene/ground.hpp"
#include "scene/look.hpp"
#include "scene/material.hpp"

#include <memory>
#include <optional>
#include <vector>

namespace linden {

class Fractal;
struct Species;

struct Specimen {
    std::shared_ptr<const Model> model;
    Material material;
    /// The entry of the forest's mix that it grew from; null outside a forest.
    std::shared_ptr<const Species> species;
};

/// One specimen standing in the world.
struct Planting {
    std::uint32_t specimen = 0;
    glm::dvec3 position{0};
    /// Degrees about the vertical.
    double turn = 0;
    double scale = 1;
    /// Multiplies its colours.
    glm::vec3 tint{1};

    bool operator==(const Planting&) const = default;

    /// The turn and the scale.
    [[nodiscard]] glm::dmat3 worldFromModel() const;
};

struct ForestStats {
    std::size_t trees = 0;
    /// Empty with fewer than two trees.
    std::optional<double> closestTrunks;
    /// The least distance between trunks, and the radius of the planted disc: the file's, or those chosen to suit.
    double spacing = 0;
    double radius = 0;
};

/// All that a text describes, ready to draw. It never changes once built, so threads share it freely.
struct Scene {
    Grammar grammar;
    /// Never empty. A single model is one specimen, planted once at the origin.
    std::vector<Specimen> specimens;
    std::vector<Planting> plantings;
    /// What is shown if the model is not an L-system. The one specimen then draws nothing.
    std::shared_ptr<const Fractal> fractal;
    /// Totals over the plantings.
    ModelStats stats;
    /// Around all that is drawn; a unit box if nothing is.
    Box extent;
    /// The longest side of the largest specimen.
    double specimenSize = 1;
    Ground ground;
    std::optional<ForestStats> forest;

    Look look;
    /// 0 is spring, 0.3 summer, 0.7 autumn and 1 bare.
    double season = 0.3;
    double growth = 1;
    double wind = 0;

    std::vector<Diagnostic> warnings;
    /// What was read to build it, which a screenshot embeds.
    std::vector<FileRead> files;

    /// Whether it is a flat figure, drawn in unlit lines on a plain background.
    [[nodiscard]] bool drawnInLines() const;
};

/// The height in a model's own space at which it stands: 0 for a plant that rises from the origin, else its bottom.
double footOf(const Model& model);

} // namespace linden
