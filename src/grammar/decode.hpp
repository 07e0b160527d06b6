#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace linden {

inline constexpr std::size_t maxFileBytes = std::size_t{16} << 20U;

/// Brings a file's bytes to UTF-8 with `\n` line endings. Throws ModelError for what is not text, or is too large.
std::string decodeText(std::string_view bytes);

} // namespace linden
