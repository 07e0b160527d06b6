#pragma once

#include "viewer/ui/gui.hpp"

namespace linden {

struct Workbench;

void showPanel(Workbench& bench, Area area);

// The sections, each in a file of its own. The table in panel.cpp orders them and says when each applies.
void showEntriesSection(Workbench& bench);
void showShapeSection(Workbench& bench);
void showParamsSection(Workbench& bench);
void showPointsSection(Workbench& bench);
void showEscapeSection(Workbench& bench);
void showLookSection(Workbench& bench);
void showMaterialSection(Workbench& bench);
void showFoliageSection(Workbench& bench);
void showMotionSection(Workbench& bench);
void showForestSection(Workbench& bench);
void showCameraSection(Workbench& bench);
void showPosterSection(Workbench& bench);

/// A row of more than one section.
void seedRow(Workbench& bench);

} // namespace linden
