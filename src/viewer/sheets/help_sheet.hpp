#pragma once

#include "viewer/ui/gui.hpp"

namespace linden {

struct Workbench;

void showHelpSheet(Workbench& bench, Area area);

} // namespace linden
