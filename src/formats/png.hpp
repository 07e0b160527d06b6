#pragma once

#include "base/image.hpp"

#include <filesystem>
#include <string>
#include <string_view>

namespace linden {

/// A picture with no transparent pixel is stored without its alpha channel.
std::string encodePng(const Image& image);

/// Throws std::runtime_error for bytes that are not a whole PNG.
Image decodePng(std::string_view bytes);

} // namespace linden
