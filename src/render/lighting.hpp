#pragma once

#include "scene/look.hpp"

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <optional>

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

/// `ground` is the colour that light comes back from outdoors, if it is not the look's own.
Lighting lightingOf(const Look& look, std::optional<glm::vec3> ground = {});

/// The sun's axes, as a camera's: the third points at it.
glm::dmat3 worldFromSun(const Look& look);

glm::vec3 linearOf(Color color);

} // namespace linden
