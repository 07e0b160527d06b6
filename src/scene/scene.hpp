#pragma once

#include "base/model_files.hpp"
#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "model/model.hpp"
#include "scene/ground.hpp"
#include "scene/look.hpp"
#include "scene/material.hpp"

#include <memory>
#include <optional>
#include <vector>

namespace linden {

class Fractal;
struct GrownCpfg;
struct Scene;
struct Species;

struct Specimen {
    std::shared_ptr<const Model> model;
    Material material;
    /// The entry of a mix that it grew from; null for a single model.
    std::shared_ptr<const Species> species;
    /// Set for a cpfg model.
    std::shared_ptr<const GrownCpfg> cpfg;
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

/// The small plants, packed, since there may be millions. Those near each other in the list are near on the ground.
struct Undergrowth {
    struct Plant {
        /// In radii.
        glm::vec3 position;
        float scale;
        std::uint32_t specimen;
        /// Gives its turn and its tint.
        std::uint32_t random;
    };

    /// Of the disc around the origin that they grow in.
    double radius = 1;
    std::vector<Plant> plants;
    /// Of all that decides their places, so that an edit to anything else can keep them.
    Key fingerprint{};

    [[nodiscard]] Planting planting(std::size_t index) const;
};

struct ForestStats {
    std::size_t trees = 0;
    /// Empty with fewer than two trees.
    std::optional<double> closestTrunks;
    /// The least distance between trunks, and the radius of the planted disc: the file's, or those chosen to suit.
    double spacing = 0;
    double radius = 0;
};

/// Where a scene stands on its way from seedling to adult. See scene/ageing.hpp.
struct Ageing {
    /// In iterations: of the oldest specimen as an adult, and of what is shown.
    double count = 0;
    double age = 0;
    /// How many of the first specimens age.
    std::size_t specimens = 0;
    /// To grow other stages with.
    GrowthOptions options;
    /// Null in the adult itself.
    std::shared_ptr<const Scene> adult;
    /// If the models have keyframes: how far they are from the first to the second.
    double morphShare = 0;
};

/// All that a text describes, ready to draw. It never changes once built, so threads share it freely.
struct Scene {
    Grammar grammar;
    /// Never empty. A single model is one specimen, planted once at the origin.
    std::vector<Specimen> specimens;
    /// The trees.
    std::vector<Planting> plantings;
    /// Null if there is none. Its specimens are the last `undergrowthSpecimens`. It counts in no total or extent.
    std::shared_ptr<const Undergrowth> undergrowth;
    std::size_t undergrowthSpecimens = 0;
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
    /// Set if its growth is played through its iterations, and not by `growth`.
    std::optional<Ageing> ageing;
    double wind = 0;
    /// How much of the land and the branches it covers, from 0 to 1. It is 0 indoors.
    double snow = 0;
    /// Of a typical blade; 0 for none.
    double grassHeight = 0;
    /// What `terrain size` and `terrain height` are, or would be, for this scene.
    double terrainSize = 0;
    double terrainHeight = 0;

    std::vector<Diagnostic> warnings;
    /// What was read to build it, which a screenshot embeds.
    std::vector<FileRead> files;

    /// Whether it is a flat figure, drawn in unlit lines on a plain background.
    [[nodiscard]] bool drawnInLines() const;
    [[nodiscard]] const Scene& adult() const { return ageing && ageing->adult ? *ageing->adult : *this; }
    [[nodiscard]] bool morphs() const { return !specimens.front().model->keyframes.empty(); }

    /// The plantings and then the undergrowth, as one list.
    [[nodiscard]] std::size_t plantCount() const {
        return plantings.size() + (undergrowth ? undergrowth->plants.size() : 0);
    }
    [[nodiscard]] Planting plant(std::size_t index) const {
        return index < plantings.size() ? plantings[index] : undergrowth->planting(index - plantings.size());
    }
};

/// The height in a model's own space at which it stands: 0 for a plant that rises from the origin, else its bottom.
double footOf(const Model& model);

} // namespace linden
