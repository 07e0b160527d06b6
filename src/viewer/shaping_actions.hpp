// What can be done with a picked branch or tree.
#pragma once

#include "viewer/viewer_state.hpp"

namespace linden {

/// Whether something of the text's own model is highlighted.
bool canCutBranch(const ViewerState& state);
/// Adds its branches to `cut branches`, as one undo step, once their names have been found.
void cutBranch(ViewerState& state);

/// Whether a tree of another model in the forest's mix is picked.
bool canOpenSpecies(const ViewerState& state);
void openSpecies(ViewerState& state);
/// Opens the species of a tree that has just been clicked, unless that would ask about unsaved edits.
void openClickedSpecies(ViewerState& state);

} // namespace linden
