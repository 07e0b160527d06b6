#pragma once

#include <string_view>

namespace linden::cpfg {

/// Grows and traces a model under a small limit, and returns whether it opened. The bytes are a whole folder: the
/// model's text, then each other file after a line `=== NAME`. A refusal is no failure, but any other exception is.
bool exerciseCpfg(std::string_view bytes);

} // namespace linden::cpfg
