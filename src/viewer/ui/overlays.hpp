#pragma once

#include "viewer/ui/gui.hpp"

namespace linden {

struct Workbench;

/// What floats over the area: notices, progress, a mistake in the text, and hints.
void showOverlays(Workbench& bench, Area area, bool editorShown);

} // namespace linden
