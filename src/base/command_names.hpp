#pragma once

#include <array>
#include <string_view>

namespace linden {

/// Turtle commands that are spelt out after a `~`, as shapes are. Models from other programs need them.
inline constexpr std::array<std::string_view, 6> commandNames{"angle", "width", "color", "droop", "level", "swap"};

} // namespace linden
