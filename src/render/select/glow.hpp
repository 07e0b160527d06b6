#pragma once

#include <glm/vec4.hpp>

#include <cstdint>

namespace linden {

/// How a highlight shows a thing. With none, all are plain.
enum class Glow : std::uint8_t { Plain, Faded, Lit, Picked };

/// Takes and returns an sRGB colour, and how much of the sky reaches it.
glm::vec4 withGlow(glm::vec4 paint, Glow glow);

} // namespace linden
