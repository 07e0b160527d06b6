#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace linden {

enum class Token : std::uint8_t { Plain, Comment, Keyword, Number, Draw, Turn, Bracket };

/// Syntax highlighting: the token kind of each byte of a line. It does not parse, so it works on half-typed text.
std::vector<Token> highlight(std::string_view line, bool cpfg = false);

} // namespace linden
