#pragma once

#include "scene/look.hpp"

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

namespace linden {

/// A look as linear light. A white surface that faces a light of 1 shows as white.
struct Lighting {
    glm::vec3 sun;
    /// What a surface gets from all around when it faces up, and down.
    glm::vec3 sky;
    glm::vec3 bounce;
    glm::vec3 horizon;
    /// What the sun adds to the sky near it.
    glm::vec3 glow;
};

Lighting lightingOf(const Look& look);

/// The sun's axes, as a camera's: the third points at it.
glm::dmat3 worldFromSun(const Look& look);

glm::vec3 linearOf(Color color);

} // namespace linden
