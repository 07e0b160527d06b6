#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace linden {

inline constexpr char32_t replacementCharacter = 0xfffd;

/// A control code or a separator of lines, which has no place in one line of text.
constexpr bool isControlCode(char32_t code) {
    return code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

struct Utf8Character {
    char32_t code = replacementCharacter;
    std::size_t bytes = 1;
    bool valid = false;
};

/// The character that `text` starts with. A byte that starts none counts as one invalid character.
Utf8Character firstCharacter(std::string_view text);

void appendUtf8(std::string& text, char32_t code);
std::string toUtf8(std::u32string_view text);
std::u32string fromUtf8(std::string_view text);

/// Where the character with that index starts, or the size of the text if it is shorter.
std::size_t byteOffset(std::string_view text, std::size_t characters);

} // namespace linden
