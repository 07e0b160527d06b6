// The images that a model names, decoded within bounds.
#pragma once

#include "base/image.hpp"

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace linden {

inline constexpr std::size_t maxImageFileBytes = std::size_t{64} << 20U;
inline constexpr int maxImageSide = 4096;
/// Height maps usually have one more than a power of two.
inline constexpr int maxGreyImageSide = 4097;

/// Samples as they are stored, with no gamma, from 0 to 65535 whatever the file's depth. Top row first.
struct GreyImage {
    int width = 0;
    int height = 0;
    std::vector<std::uint16_t> samples;
};

/// Any PNG of up to `maxImageSide` pixels a side. Throws FileFault.
Image decodeImageFile(std::string_view bytes);

/// As that, up to `maxGreyImageSide`. Alpha is ignored, and colour becomes the mean of its channels.
GreyImage decodeGreyImageFile(std::string_view bytes);

/// As `decodeImageFile`, for the JPEG textures of shapes.
Image decodeJpegFile(std::string_view bytes);

/// Throws FileFault.
void checkImageSize(int width, int height, int maxSide);

/// Each pixel is the mean of those that it covers, weighted by their alpha.
Image resized(const Image& image, int width, int height);

} // namespace linden
