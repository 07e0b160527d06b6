#include "grammar/slice.hpp"

#include "grammar/utf8.hpp"

#include <algorithm>

namespace linden {

Slice trimStart(Slice text) {
    while (!text.empty() && isBlank(text.front())) {
        text.remove_prefix(1);
    }
    return text;
}

Slice trim(Slice text) {
    while (!text.empty() && isBlank(text.back())) {
        text.remove_suffix(1);
    }
    return trimStart(text);
}

Slice spanning(Slice first, Slice last) {
    const char32_t* const start = first.data();
    return {start, last.data() + last.size()};
}

Slice after(Slice text, Slice part) {
    return text.substr(spanning(text, part).size());
}

Slice leadingName(Slice text) {
    std::size_t length = 0;
    while (length < text.size() && (isLetter(text[length]) || (length > 0 && isDigit(text[length])))) {
        ++length;
    }
    return text.substr(0, length);
}

bool consume(Slice& text, Slice prefix) {
    const Slice rest = trimStart(text);
    if (!rest.starts_with(prefix)) {
        return false;
    }
    text = rest.substr(prefix.size());
    return true;
}

bool equalsIgnoringCase(Slice text, std::string_view word) {
    return std::ranges::equal(text, word, [](char32_t c, char lower) {
        return (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) == static_cast<char32_t>(lower);
    });
}

std::size_t findOutsideParentheses(Slice text, char32_t wanted, std::size_t start) {
    std::size_t depth = 0;
    for (std::size_t i = start; i < text.size(); ++i) {
        if (text[i] == wanted && depth == 0) {
            return i;
        }
        if (text[i] == '(') {
            ++depth;
        } else if (text[i] == ')' && depth > 0) {
            --depth;
        }
    }
    return nowhere;
}

std::vector<Slice> splitOutsideParentheses(Slice text, char32_t separator) {
    std::vector<Slice> pieces;
    for (;;) {
        const std::size_t end = findOutsideParentheses(text, separator);
        pieces.push_back(trim(text.substr(0, end)));
        if (end == nowhere) {
            return pieces;
        }
        text.remove_prefix(end + 1);
    }
}

std::vector<Slice> splitList(Slice text) {
    constexpr Slice separators = U" \n,";
    std::vector<Slice> pieces;
    for (std::size_t start = text.find_first_not_of(separators); start != nowhere;) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

std::size_t closingParenthesis(Slice text) {
    return findOutsideParentheses(text, ')', 1);
}

std::size_t numberLength(Slice text) {
    const auto digitsEnd = [&](std::size_t i) {
        return std::min(text.find_first_not_of(U"0123456789", i), text.size());
    };
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : U' '; };
    std::size_t end = digitsEnd(0);
    if (at(end) == '.' && (end > 0 || isDigit(at(1)))) {
        end = digitsEnd(end + 1);
    }
    if (end > 0 && (at(end) == 'e' || at(end) == 'E')) {
        const std::size_t exponent = end + (at(end + 1) == '-' || at(end + 1) == '+' ? 2 : 1);
        end = isDigit(at(exponent)) ? digitsEnd(exponent) : end;
    }
    return end;
}

bool isNumber(Slice text) {
    if (text.starts_with('-') || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    return !text.empty() && numberLength(text) == text.size();
}

std::string quote(Slice text) {
    const Slice shown = text.substr(0, std::min<std::size_t>(text.find('\n'), 40));
    return std::string(1, '\'').append(toUtf8(shown)).append(shown.size() < text.size() ? "...'" : "'");
}

} // namespace linden
