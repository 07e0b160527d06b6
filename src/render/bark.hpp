#pragma once

#include "render/gl/objects.hpp"

namespace linden {

/// A layer to each Bark, half a turn of a branch wide and a whole turn long. Red is the shade, with 2/3 for none; green
/// and blue are the slopes across and along, with 1/2 for none.
Texture makeBarkTexture();

} // namespace linden
