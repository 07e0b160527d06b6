// The three routes from a program to geometry. They draw the same, and throw OverLimit where it is too much.
// growth/fast_routes.hpp says which features the first two can do.
#pragma once

#include "growth/forecast.hpp"
#include "growth/turtle_settings.hpp"
#include "growth/word.hpp"
#include "turtle/part_builder.hpp"

#include <span>

namespace linden {

/// The shared route calls itself once for each step.
inline constexpr int maxSharedIterations = 400;

/// Whether equal modules with equally many steps left draw equal parts.
bool canShare(const Program& program, const TurtleSettings& settings);

/// Instancing: builds each distinct part once. Gives up after `effort` units of work, as when few parts turn out to be
/// equal.
TurtleOutput drawShared(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                        std::uint64_t effort);

/// Grows depth first, straight into the turtle. `sizes` is the forecast from step 0 on.
TurtleOutput drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                          std::span<const SizeEstimate> sizes);

/// The general route's drawing. It must support every Feature.
TurtleOutput drawWord(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                      const Word& word);

/// What `drawWord` leaves to it: a word with ids or shares of a step, or one that is coloured by light.
TurtleOutput drawTracked(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                         const Word& word);

/// Works out what needs a route's whole output: its extent, widths, triangles and clusters. Throws ModelError for a
/// model that reaches farther than can be stored, and Cancelled.
Model finishModel(TurtleOutput output, const Program& program, const TurtleSettings& settings,
                  const GrowthOptions& options);

} // namespace linden
