#include "formats/import/foreign_text.hpp"

#include "grammar/utf8.hpp"

#include <algorithm>
#include <charconv>

namespace linden {

Slice ForeignLine::comment(char32_t commentSign) const {
    const std::size_t sign = text.find(commentSign);
    return sign == nowhere ? Slice() : trim(text.substr(sign + 1));
}

ForeignText::ForeignText(std::string_view utf8, int firstLine) : characters_(fromUtf8(utf8)) {
    std::ranges::replace_if(
        characters_, [](char32_t c) { return c == '\t' || c == U'\u00a0'; }, U' ');
    Slice rest = characters_;
    std::size_t firstByte = 0;
    for (int number = firstLine; !rest.empty(); ++number) {
        const Slice line = rest.substr(0, rest.find('\n'));
        const std::size_t endByte = std::min(utf8.find('\n', firstByte), utf8.size());
        if (!trim(line).empty()) {
            lines_.push_back({line, number, firstByte, endByte});
        }
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        firstByte = endByte + 1;
    }
}

Slice takeWord(Slice& text, Slice separators) {
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    const Slice word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(word.size());
    return word;
}

double leadingNumber(Slice text) {
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    const std::string digits = toUtf8(text.substr(0, text.find_first_not_of(U"-0123456789.")));
    double number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return number;
}

} // namespace linden
