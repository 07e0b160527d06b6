#pragma once

#include "viewer/ui/fallback_fonts.hpp"
#include "viewer/ui/imgui.hpp"

#include <cstdint>

namespace linden {

constexpr ImU32 packColor(std::uint32_t rrggbb, std::uint32_t alpha = 255) {
    return alpha << 24U | (rrggbb & 0xffU) << 16U | (rrggbb & 0xff00U) | rrggbb >> 16U;
}

/// Every colour of the interface.
namespace theme {
inline constexpr ImU32 none = 0;
inline constexpr ImU32 background = packColor(0x141618);
inline constexpr ImU32 panel = packColor(0x1b1e21);
inline constexpr ImU32 raised = packColor(0x23272b);
inline constexpr ImU32 line = packColor(0x2d3236);
inline constexpr ImU32 control = packColor(0x2b3034);
inline constexpr ImU32 hovered = packColor(0x373d42);
inline constexpr ImU32 pressed = packColor(0x434a50);
inline constexpr ImU32 text = packColor(0xe7eae6);
inline constexpr ImU32 label = packColor(0xb3bab7);
inline constexpr ImU32 faint = packColor(0x858e8d);
inline constexpr ImU32 accent = packColor(0xa3cf7c);
inline constexpr ImU32 accentHovered = packColor(0xb6dd93);
inline constexpr ImU32 accentTint = packColor(0xa3cf7c, 44);
inline constexpr ImU32 onAccent = packColor(0x15200d);
inline constexpr ImU32 error = packColor(0xf28f86);
inline constexpr ImU32 warning = packColor(0xe6c07b);
inline constexpr ImU32 sky = packColor(0x88c0e8);
inline constexpr ImU32 lilac = packColor(0xc7a6ee);
} // namespace theme

constexpr ImU32 withAlpha(ImU32 color, std::uint32_t alpha) {
    return (color & 0xffffffU) | alpha << 24U;
}

/// In the order that they are loaded.
enum class Font : std::uint8_t { Text, Small, Strong, Title, Code };

/// Builds the style and the fonts for a scale. The fonts' texture must be made again afterwards.
void applyTheme(float scale, const FallbackFonts& fallback);

ImFont* fontOf(Font font);

/// Whole pixels for a length at scale 1.
float px(float length);
glm::vec2 px(float x, float y);

} // namespace linden
