#pragma once

#include "formats/import/foreign_text.hpp"

#include <optional>

namespace linden {

/// An error that names the program, if the lines bear the marks of an lpfg file.
std::optional<Diagnostic> nameUnsupportedFormat(Lines lines);

} // namespace linden
