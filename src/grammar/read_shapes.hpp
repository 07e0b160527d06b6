#pragma once

#include "grammar/grammar.hpp"
#include "grammar/statement.hpp"

#include <span>

namespace linden {

/// Reads the `shape NAME = FILE` lines, and reports their mistakes to the source.
std::vector<ShapeDefinition> readShapes(Source& source, std::span<const Statement> statements);

/// Whether `~name` could place a shape: it is a short word that is no symbol of the turtle's.
bool canNameShape(std::string_view name);

} // namespace linden
