#pragma once

#include "viewer/ui/gui.hpp"

namespace linden {

struct Workbench;

void showTopBar(Workbench& bench, Area area);

/// The file's or the preset's name, with a mark for unsaved edits.
std::string documentTitle(const Workbench& bench);

} // namespace linden
