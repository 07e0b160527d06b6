// Giving the model images and shapes of the user's own.
#pragma once

#include "viewer/panel/sections.hpp"
#include "viewer/viewer_state.hpp"

#include <filesystem>

namespace linden {

/// Asks for a file, and writes it into the text.
void choosePart(ViewerState& state, const PartChoice& part);

/// Asks what an image or a mesh is for, and opens any other file.
void takeDroppedFile(ViewerState& state, const std::filesystem::path& path);

} // namespace linden
