#pragma once

#include "base/image.hpp"

#include <string_view>

namespace linden::cpfg {

bool isSgiImage(std::string_view bytes);

/// Reads the format of Haeberli's "The SGI Image File Format", plain or run-length encoded. Throws std::runtime_error.
Image decodeSgiImage(std::string_view bytes);

} // namespace linden::cpfg
