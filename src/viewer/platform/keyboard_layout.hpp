#pragma once

#include "viewer/platform/input_event.hpp"

namespace linden {

/// KeyChanged::key for a physical key: a capital letter or a punctuation mark as the user's layout has it, 0 for any
/// other Latin character, and else the key's own code, so that a layout of another script has the US letters.
int keyByLayout(int place, int scancode, Modifiers modifiers);

} // namespace linden
