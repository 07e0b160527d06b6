#pragma once

#include "base/color.hpp"
#include "render/gl/objects.hpp"

#include <cstdint>
#include <span>

namespace linden {

enum class RampEnds : std::uint8_t { Open, Joined };

/// Fills the texture with one row that passes smoothly through the colours, in linear light. With joined ends it leads
/// from the last colour back to the first, and repeats.
void uploadRamp(const Texture& texture, std::span<const Color> colors, RampEnds ends);

} // namespace linden
