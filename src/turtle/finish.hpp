#pragma once

#include "growth/options.hpp"
#include "turtle/sketch.hpp"

namespace linden {

/// Works out what needs the whole drawing: its extent, widths, triangles and clusters. Throws ModelError for a model
/// that reaches farther than can be stored, and Cancelled.
Model finishModel(Drawing drawing, const Program& program, const TurtleSettings& settings,
                  const GrowthOptions& options);

} // namespace linden
