// The three ways from a program to a drawing. They give the same geometry, and throw OverLimit where it is too much.
#pragma once

#include "growth/forecast.hpp"
#include "growth/word.hpp"
#include "turtle/sketch.hpp"

#include <span>

namespace linden {

/// The shared route calls itself once for each step.
inline constexpr int mostSharedIterations = 400;

/// Whether equal modules with equally many steps left draw equal parts.
bool canShare(const Program& program, const TurtleSettings& settings);

/// Builds each distinct part once. Gives up after `effort` units of work, as when few parts turn out to be equal.
Drawing drawShared(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                   std::uint64_t effort);

/// Grows depth first, straight into the turtle. `sizes` is the forecast from step 0 on.
Drawing drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                     std::span<const SizeEstimate> sizes);

Drawing drawWord(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                 const Word& word);

} // namespace linden
