#pragma once

#include "growth/word.hpp"

#include <functional>
#include <span>

namespace linden {

using PartialVisitor = std::function<void(const Item& item, const double* arguments, Presence presence)>;

/// `forEachInterpreted` for a module whose meaning may be another one, or draw other random numbers, at the two ends of
/// a partial step. What both ends have moves from the one to the other; the rest shrinks away or grows. `bound` holds
/// the module's arguments and senses. Returns the work that this took.
std::uint32_t forEachInterpretedBetween(const Program& program, const Word& word, const Item& item,
                                        std::span<const double> bound, Presence presence, const PartialVisitor& visit);

} // namespace linden
