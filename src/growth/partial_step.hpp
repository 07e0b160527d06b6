// A word, and its meanings, part of the way through a step. Nothing that they draw jumps at either end of the step.
#pragma once

#include "growth/word.hpp"

#include <span>

namespace linden {

inline constexpr std::size_t noForerunner = SIZE_MAX;

/// Whether the module, or a meaning of it, may draw something.
bool mayDraw(const Program& program, const Item& item);

/// For each module that the replacement leaves in `after`, the position in `before` of the one that lives on in it. A
/// module lives on in the first of its type among those in the fewest brackets.
void findForerunners(const Program& program, const Word& before, const Word& after, const Replacement& replacement,
                     std::vector<std::size_t>& forerunners);

/// The word that lies `program.fraction` of the way from `before` to `after`. `replacements` say how the one became
/// the other, and are changed to lead to the result.
Word blendWords(const Program& program, const Word& before, const Word& after, std::span<Replacement> replacements,
                WorkMeter& meter);

} // namespace linden
