// Screenshots, posters and exports of the current scene. They are written in the background.
#pragma once

#include "viewer/viewer_state.hpp"

namespace linden {

void takeScreenshot(ViewerState& state, glm::ivec2 size, bool transparent);
/// Puts the picture on the clipboard, as a PNG.
void copyPicture(ViewerState& state);
/// Up to three times the picture's size.
glm::ivec2 largeScreenshotSize(glm::ivec2 pictureSize);
/// Asks for a file and writes it. An extension that the user types wins over the chosen target.
void chooseAndExport(ViewerState& state);
/// For the scene and the view on show, with no format, file or options yet.
ExportRequest exportRequestOf(const ViewerState& state);

} // namespace linden
