#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "model/drawing_order.hpp"

namespace linden {

/// The names, for `cut branches`, of the segments in the range that grow from outside it; if it has only
/// shapes, of the segment that bears the first. `model` is what the grammar
/// gave; one with no ids is grown again by the general route. Throws ModelError if it is too large for that, and
/// Cancelled.
std::vector<ThingId> nameBranches(const Grammar& grammar, const Model& model, const DrawRange& range,
                                  GrowthOptions options = {});

} // namespace linden
