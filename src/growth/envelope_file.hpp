#pragma once

#include "base/model_files.hpp"
#include "grammar/grammar.hpp"

#include <stop_token>

namespace linden {

/// Reads the OBJ or STL file that the envelope names, if it names one. Throws Cancelled, and
/// ModelError for a file that is missing or broken, or whose surface is not closed.
void loadEnvelopeMesh(Grammar& grammar, const ModelFiles& files, const std::stop_token& stop = {});

} // namespace linden
