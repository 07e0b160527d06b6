#pragma once

#include "scene/scene.hpp"

#include <array>

namespace linden {

/// What covers the ground in a scene's season. Colours are linear. shaders/ground_cover.glsl mixes them by the pixel.
struct GroundColors {
    glm::vec3 grass;
    /// Dead grass, and how much of the grass is dead.
    glm::vec3 straw;
    float dryness;
    /// Soil and the leaves of earlier years.
    glm::vec3 litter;
    /// The range of this year's fallen leaves, and how many of them are down, from 0 to 1.
    std::array<glm::vec3, 3> leaves;
    float fallen;
    /// How many flowers there are in the grass, from 0 to 1.
    float bloom;
    glm::vec3 rock;
    glm::vec3 snow;
    float snowCover;

    /// Under crowns that hide the share `shade` of the sky, where the ground's normal has this height.
    [[nodiscard]] glm::vec3 meanAt(float shade, float normalY) const;
};

GroundColors groundColorsOf(const Scene& scene);

/// Whether it has leaves, and drops them in autumn.
bool shedsLeaves(const Specimen& specimen);

} // namespace linden
