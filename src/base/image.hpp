#pragma once

#include <cstdint>
#include <vector>

namespace linden {

/// 8-bit sRGB with straight alpha, top row first.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> rgba;

    bool operator==(const Image&) const = default;
};

} // namespace linden
