#pragma once

#include "turtle/pen.hpp"

namespace linden {

/// Carries out `~angle`, `~droop`, `~level` and `~swap`, and the turns that they affect. Ignores any other command.
void steerByName(Pen& pen, const Item& item, const double* arguments);

} // namespace linden
