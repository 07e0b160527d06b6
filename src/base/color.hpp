#pragma once

#include <cstdint>
#include <string>

namespace linden {

/// A colour as people write it: sRGB, `#rrggbb`.
struct Color {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;

    bool operator==(const Color&) const = default;
};

constexpr Color hexColor(std::uint32_t rrggbb) {
    return {static_cast<std::uint8_t>(rrggbb >> 16U), static_cast<std::uint8_t>(rrggbb >> 8U),
            static_cast<std::uint8_t>(rrggbb)};
}

/// `#rrggbb`.
std::string hexCode(Color color);

} // namespace linden
