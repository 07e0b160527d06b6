#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace linden {

/// Turtle commands that are spelt out after a `~`, as shapes are. Models from other programs need them.
enum class NamedCommand : std::uint8_t { Angle, Width, Color, Droop, Level, Swap };

/// In the order of NamedCommand.
inline constexpr std::array<std::string_view, 6> commandNames{"angle", "width", "color", "droop", "level", "swap"};

} // namespace linden
