#pragma once

#include <string_view>

namespace linden {

/// Decodes, parses, edits, grows and draws `bytes` under a small limit, and says whether they are a model. A mistake
/// in them is no failure, but any exception that comes out is.
bool exerciseModel(std::string_view bytes);

} // namespace linden
