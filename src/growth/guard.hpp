// Grows a model only if it fits, and otherwise finds out quickly what would.
#pragma once

#include "growth/limits.hpp"
#include "growth/word.hpp"

#include <functional>
#include <span>
#include <vector>

namespace linden {

/// Grows a program under these options, or throws OverLimit. The forecast runs from step 0, and ends on the last step.
using Route = std::function<void(const Program&, const GrowthOptions&, std::span<const SizeEstimate> forecast)>;

enum class Care : bool { Glance, Thorough };

/// The sizes from step 0 on. The list ends early once no later step can fit.
std::vector<SizeEstimate> forecastForLimits(const Program& program, const GrowthOptions& options, Care care);

/// Runs a route for a program without context, given a glance at its sizes. Throws TooLarge.
void streamWithinLimits(const Grammar& grammar, const Program& program, const std::vector<SizeEstimate>& glance,
                        const Limits& limits, const Route& route);

/// Grows the whole word. Throws TooLarge if that, or what it is wanted for, is past a limit.
Word deriveWithinLimits(const Program& program, const Limits& limits);

/// For when no forecast has seen the growth: the largest count below `iterations` that the route gets through on a
/// small part of the limits, so that the answer comes soon.
std::optional<int> largestFitByTrial(const Grammar& grammar, int iterations, const GrowthOptions& options,
                                     const Route& route);

/// The last count in (good, bad) that `fits`, or else `good`; empty for -1.
std::optional<int> bisectCounts(int good, int bad, const std::function<bool(int)>& fits);

} // namespace linden
