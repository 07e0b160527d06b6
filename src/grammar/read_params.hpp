#pragma once

#include "grammar/grammar.hpp"
#include "grammar/read_expression.hpp"
#include "grammar/statement.hpp"

#include <map>
#include <span>

namespace linden {

/// The part of a param's body that is its value, without the range.
Slice paramValue(Slice body);

/// Works out every param, in whatever order they refer to each other, and fills `values`. Mistakes go to `source`.
std::vector<Param> readParams(Source& source, std::span<const Statement> statements,
                              const std::map<std::string, double>& overrides, ParamValues& values);

} // namespace linden
