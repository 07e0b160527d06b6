// What is too large, and what to tell the user then. docs/limits.md states the figures.
#pragma once

#include "growth/forecast.hpp"
#include "growth/word.hpp"

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace linden {

enum class Purpose : std::uint8_t { Draw, Print };

/// How deep brackets may nest in a derived word, and polygons too.
inline constexpr std::size_t maxNesting = 2'000'000;
/// How many vertices the polygons that are open at one time may have.
inline constexpr std::size_t maxOpenVertices = 4'000'000;

std::uint64_t workLimit(const GrowthOptions& options);

double jointCount(const SizeEstimate& size);

/// The memory that a model of this size takes with nothing shared.
double geometryBytes(const SizeEstimate& size);

/// Some count would overflow 64 bits.
bool tooManyToCount(const SizeEstimate& size);

/// Whether a model of this size can be grown module by module.
bool fits(const SizeEstimate& size, Purpose purpose, const GrowthOptions& options);

/// The sizes from step 0 on that decide whether a program without context fits. The list ends early once no later
/// step can fit, even shared.
std::vector<SizeEstimate> forecastForLimits(const Program& program, const GrowthOptions& options);

/// The last step before `iterations` that `sizes` lists and that fits.
std::optional<int> largestFit(const std::vector<SizeEstimate>& sizes, int iterations, Purpose purpose,
                              const GrowthOptions& options);

/// For when a forecast has missed the growth: the largest count below `iterations` that `attempt` gets through on a
/// small part of the limits, so that the answer comes soon. `attempt` throws OverLimit.
std::optional<int> largestFitByTrial(const Grammar& grammar, int iterations, const GrowthOptions& options,
                                     const std::function<void(const Program&, const GrowthOptions&)>& attempt);

/// The error for a model of that size. Without a size it says only that a limit was passed.
ModelError refusal(const Grammar& grammar, int iterations, const std::optional<SizeEstimate>& size,
                   std::optional<int> fitting, Purpose purpose, const GrowthOptions& options);

/// Grows the whole word. Throws a refusal if that, or what it is wanted for, is past a limit.
Word deriveWithinLimits(const Grammar& grammar, const Program& program, Purpose purpose, const GrowthOptions& options);

} // namespace linden
