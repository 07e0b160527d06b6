#pragma once

#include "viewer/ui/imgui.hpp"

#include <cstdint>

namespace linden {

constexpr ImU32 shade(std::uint32_t rrggbb, std::uint32_t alpha = 255) {
    return alpha << 24U | (rrggbb & 0xffU) << 16U | (rrggbb & 0xff00U) | rrggbb >> 16U;
}

/// Every colour of the interface.
namespace ink {
inline constexpr ImU32 none = 0;
inline constexpr ImU32 well = shade(0x141618);
inline constexpr ImU32 panel = shade(0x1b1e21);
inline constexpr ImU32 raised = shade(0x23272b);
inline constexpr ImU32 line = shade(0x2d3236);
inline constexpr ImU32 control = shade(0x2b3034);
inline constexpr ImU32 hovered = shade(0x373d42);
inline constexpr ImU32 pressed = shade(0x434a50);
inline constexpr ImU32 text = shade(0xe7eae6);
inline constexpr ImU32 label = shade(0xb3bab7);
inline constexpr ImU32 faint = shade(0x858e8d);
inline constexpr ImU32 accent = shade(0xa3cf7c);
inline constexpr ImU32 accentHovered = shade(0xb6dd93);
inline constexpr ImU32 accentWash = shade(0xa3cf7c, 44);
inline constexpr ImU32 onAccent = shade(0x15200d);
inline constexpr ImU32 error = shade(0xf28f86);
inline constexpr ImU32 warning = shade(0xe6c07b);
inline constexpr ImU32 sky = shade(0x88c0e8);
inline constexpr ImU32 lilac = shade(0xc7a6ee);
} // namespace ink

constexpr ImU32 withAlpha(ImU32 color, std::uint32_t alpha) {
    return (color & 0xffffffU) | alpha << 24U;
}

/// In the order that they are loaded.
enum class Face : std::uint8_t { Text, Small, Strong, Title, Code };

/// Builds the style and the fonts for a scale. The fonts' texture must be made again afterwards.
void applyTheme(float scale);

ImFont* fontOf(Face face);

/// Whole pixels for a length at scale 1.
float px(float length);
glm::vec2 px(float x, float y);

} // namespace linden
