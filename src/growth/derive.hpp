#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"

#include <iosfwd>

namespace linden {

/// Writes the derived word with no blanks and no newline, numbers as `%.6g`. Throws Cancelled, and ModelError before
/// it has written anything: for a word too long to print, and for an error in a rule.
void writeDerivedWord(const Grammar& grammar, std::ostream& out, const GrowthOptions& options = {});

} // namespace linden
