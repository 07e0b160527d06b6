#pragma once

#include <string>

namespace linden {

/// Offers a picture to other programs as image/png, which GLFW cannot do. Call it from one thread at a time. Throws
/// std::runtime_error with the remedy.
void copyPngToClipboard(std::string png);

} // namespace linden
