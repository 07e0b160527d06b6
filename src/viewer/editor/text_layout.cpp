#include "viewer/editor/text_layout.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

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

int columnsAt(std::string_view text, std::size_t offset) {
    // The main blocks that Unicode's East Asian Width calls wide or full. UTF-8 sorts as its code points do.
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> wide{{{"\u1100", "\u115f"},
                                                                                        {"\u2e80", "\ua4cf"},
                                                                                        {"\uac00", "\ud7a3"},
                                                                                        {"\uf900", "\ufaff"},
                                                                                        {"\ufe30", "\ufe6f"},
                                                                                        {"\uff01", "\uff60"},
                                                                                        {"\uffe0", "\uffe6"}}};
    if (static_cast<unsigned char>(text[offset]) < 0xe0U) {
        return 1;
    }
    const std::string_view character = text.substr(offset, 3);
    return std::ranges::any_of(wide,
                               [&](const auto& block) { return character >= block.first && character <= block.second; })
               ? 2
               : 1;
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
    columns = std::max(columns, 2 * hangingIndent + 2);
    TextRow row;
    std::size_t afterBlank = 0;
    int column = 0;
    for (std::size_t offset = 0; offset < text.size();) {
        if (text[offset] == '\n') {
            rows_.push_back({row.begin, offset, row.line, row.indent});
            row = {.begin = ++offset, .line = row.line + 1};
            column = 0;
        } else if (column + columnsAt(text, offset) > columns) {
            offset = afterBlank > row.begin + columns / 3 ? afterBlank : offset;
            rows_.push_back({row.begin, offset, row.line, row.indent});
            row = {.begin = offset, .line = row.line, .indent = hangingIndent};
            column = hangingIndent;
        } else {
            afterBlank = text[offset] == ' ' ? offset + 1 : afterBlank;
            column += columnsAt(text, offset);
            offset = nextCharacter(text, offset);
        }
    }
    rows_.push_back({row.begin, text.size(), row.line, row.indent});
}

GridPlace TextLayout::placeOf(std::size_t offset) const {
    const auto row = std::ranges::upper_bound(rows_, offset, {}, &TextRow::begin) - 1;
    GridPlace place{static_cast<int>(row - rows_.begin()), row->indent};
    for (std::size_t at = row->begin; at < std::min(offset, text_.size()); at = nextCharacter(text_, at)) {
        place.column += columnsAt(text_, at);
    }
    return place;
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
    for (int column = row.indent; column < place.column && offset < last;) {
        column += columnsAt(text_, offset);
        offset = nextCharacter(text_, offset);
    }
    return offset;
}

} // namespace linden
