#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace linden {

/// A stretch of a Source. Its address tells its place, so even an empty one can be pointed at in a message.
using Slice = std::u32string_view;

inline constexpr std::size_t nowhere = Slice::npos;

constexpr bool isBlank(char32_t c) {
    return c == ' ' || c == '\n';
}
constexpr bool isDigit(char32_t c) {
    return c >= '0' && c <= '9';
}
constexpr bool isHexDigit(char32_t c) {
    return isDigit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}
/// A letter of any script, or `_`.
constexpr bool isLetter(char32_t c) {
    const bool sign = c == U'×' || c == U'÷' || (c >= 0x2000 && c < 0x2070) || (c >= 0x2190 && c < 0x3040);
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c >= 0xc0 && !sign);
}

Slice trimStart(Slice text);
Slice trim(Slice text);
/// From the start of `first` to the end of `last`.
Slice spanning(Slice first, Slice last);
/// The part of `text` that follows `part`, which lies within it.
Slice after(Slice text, Slice part);

/// The name that `text` starts with, which may be empty.
Slice leadingName(Slice text);
/// Moves past blanks and `prefix` if that comes next.
bool consume(Slice& text, Slice prefix);
/// `word` is in lower case.
bool equalsIgnoringCase(Slice text, std::string_view word);

/// The first `wanted` from `start` on that is outside all parentheses.
std::size_t findOutsideParentheses(Slice text, char32_t wanted, std::size_t start = 0);
/// The trimmed pieces between such separators, empty ones too.
std::vector<Slice> splitOutsideParentheses(Slice text, char32_t separator);
/// The pieces between blanks and commas.
std::vector<Slice> splitList(Slice text);
/// The index of the `)` that closes the `(` which `text` starts with.
std::size_t closingParenthesis(Slice text);

/// The length of the unsigned decimal number that `text` starts with, or 0.
std::size_t numberLength(Slice text);
/// Whether `text` is one number, with or without a sign.
bool isNumber(Slice text);

/// In quotes for a message, and cut short if it is long.
std::string quote(Slice text);

} // namespace linden
