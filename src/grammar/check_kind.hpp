#pragma once

#include "grammar/grammar.hpp"
#include "grammar/statement.hpp"

#include <span>

namespace linden {

/// Reports, at `fallback`, a missing setting that the model's kind needs, and warns of lines that the kind has no use
/// for. `settings` are the statements that took effect, overrides among them.
void checkKind(Source& source, std::span<const Statement> settings, const Grammar& grammar, Slice fallback);

} // namespace linden
