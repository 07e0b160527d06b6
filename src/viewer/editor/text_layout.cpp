#include "viewer/editor/text_layout.hpp"

#include <algorithm>
#include <cctype>

namespace linden {
namespace {

bool continuesCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U;
}

enum class Kind : std::uint8_t { Blank, Word, Mark };

Kind kindOf(char byte) {
    const auto code = static_cast<unsigned char>(byte);
    if (std::isspace(code) != 0) {
        return Kind::Blank;
    }
    return code >= 0x80U || std::isalnum(code) != 0 || byte == '_' || byte == '.' ? Kind::Word : Kind::Mark;
}

} // namespace

std::size_t nextCharacter(std::string_view text, std::size_t offset) {
    do {
        ++offset;
    } while (offset < text.size() && continuesCharacter(text[offset]));
    return std::min(offset, text.size());
}

std::size_t previousCharacter(std::string_view text, std::size_t offset) {
    do {
        offset -= offset > 0 ? 1 : 0;
    } while (offset > 0 && continuesCharacter(text[offset]));
    return offset;
}

std::size_t nextWord(std::string_view text, std::size_t offset) {
    while (offset < text.size() && kindOf(text[offset]) == Kind::Blank) {
        ++offset;
    }
    for (const std::size_t first = offset; offset < text.size() && kindOf(text[offset]) == kindOf(text[first]);) {
        ++offset;
    }
    return offset;
}

std::size_t previousWord(std::string_view text, std::size_t offset) {
    while (offset > 0 && kindOf(text[offset - 1]) == Kind::Blank) {
        --offset;
    }
    for (const std::size_t last = offset; offset > 0 && kindOf(text[offset - 1]) == kindOf(text[last - 1]);) {
        --offset;
    }
    return offset;
}

std::size_t lineStart(std::string_view text, std::size_t offset) {
    return text.substr(0, offset).rfind('\n') + 1;
}

std::size_t lineEnd(std::string_view text, std::size_t offset) {
    return std::min(text.find('\n', offset), text.size());
}

std::size_t offsetOf(std::string_view text, Location location) {
    std::size_t offset = 0;
    for (int line = 1; line < location.line && offset < text.size(); ++line) {
        offset = std::min(lineEnd(text, offset) + 1, text.size());
    }
    const std::size_t end = lineEnd(text, offset);
    for (int column = 1; column < location.column && offset < end; ++column) {
        offset = nextCharacter(text, offset);
    }
    return offset;
}

TextLayout::TextLayout(std::string_view text, int columns, int hangingIndent) : text_(text) {
    columns = std::max(columns, 2 * hangingIndent + 1);
    TextRow row;
    std::size_t afterBlank = 0;
    int column = 0;
    for (std::size_t offset = 0; offset < text.size();) {
        if (text[offset] == '\n') {
            rows_.push_back({row.begin, offset, row.line, row.indent});
            row = {.begin = ++offset, .line = row.line + 1};
            column = 0;
        } else if (column == columns) {
            offset = afterBlank > row.begin + columns / 3 ? afterBlank : offset;
            rows_.push_back({row.begin, offset, row.line, row.indent});
            row = {.begin = offset, .line = row.line, .indent = hangingIndent};
            column = hangingIndent;
        } else {
            afterBlank = text[offset] == ' ' ? offset + 1 : afterBlank;
            offset = nextCharacter(text, offset);
            ++column;
        }
    }
    rows_.push_back({row.begin, text.size(), row.line, row.indent});
}

GridPlace TextLayout::placeOf(std::size_t offset) const {
    const auto row = std::ranges::upper_bound(rows_, offset, {}, &TextRow::begin) - 1;
    const std::string_view before = text_.substr(row->begin, offset - row->begin);
    return {static_cast<int>(row - rows_.begin()),
            row->indent + static_cast<int>(before.size() - std::ranges::count_if(before, continuesCharacter))};
}

std::size_t TextLayout::offsetAt(GridPlace place) const {
    if (place.row < 0 || place.row >= static_cast<int>(rows_.size())) {
        return place.row < 0 ? 0 : text_.size();
    }
    const TextRow& row = rows_[place.row];
    // The end of a wrapped row is the start of the next.
    const bool wraps = &row != &rows_.back() && rows_[place.row + 1].line == row.line;
    const std::size_t last = wraps ? previousCharacter(text_, row.end) : row.end;
    std::size_t offset = row.begin;
    for (int column = row.indent; column < place.column && offset < last; ++column) {
        offset = nextCharacter(text_, offset);
    }
    return offset;
}

} // namespace linden
