#pragma once

#include <cstdint>

namespace linden {

/// Names a segment or a shape by its ancestry, in 48 bits; see growth/ancestry.hpp.
using ThingId = std::uint64_t;

} // namespace linden
