#pragma once

#include "grammar/grammar.hpp"
#include "grammar/read_expression.hpp"
#include "grammar/statement.hpp"

#include <span>

namespace linden {

/// Adds each `curve` line to `names`, which holds the params already. Mistakes go to `source`.
std::vector<Curve> readCurves(Source& source, std::span<const Statement> statements, ParamValues& names);

/// The blank-separated pieces of one of a curve's points.
std::vector<Slice> splitCurvePoint(Slice text);

} // namespace linden
