#pragma once

#include "growth/work_meter.hpp"
#include "turtle/page.hpp"
#include "turtle/slices.hpp"

namespace linden {

/// Draws the slices onto `whole`, with the same bits for any number of threads. The slices that wait for their turn
/// hold about `spareBytes` at most.
void drawSlices(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced, Page& whole,
                WorkBudget& budget, std::uint64_t spareBytes, int threads);

} // namespace linden
