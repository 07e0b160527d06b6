// Places in a UTF-8 text, as byte offsets, and as rows and columns of a monospaced grid.
#pragma once

#include "grammar/diagnostic.hpp"

#include <cstddef>
#include <string_view>
#include <vector>

namespace linden {

std::size_t nextCharacter(std::string_view text, std::size_t offset);
std::size_t previousCharacter(std::string_view text, std::size_t offset);
/// How many columns the character there takes: 2 for those of Chinese, Japanese and Korean.
int columnsAt(std::string_view text, std::size_t offset);
std::size_t nextWord(std::string_view text, std::size_t offset);
std::size_t previousWord(std::string_view text, std::size_t offset);
std::size_t lineStart(std::string_view text, std::size_t offset);
/// Before the newline.
std::size_t lineEnd(std::string_view text, std::size_t offset);
std::size_t offsetOf(std::string_view text, Location location);

/// A line, or a piece of one that is too long.
struct TextRow {
    std::size_t begin = 0;
    std::size_t end = 0;
    int line = 1;
    /// Columns before its first character: 0, except for the later pieces of a line.
    int indent = 0;
};

struct GridPlace {
    int row = 0;
    int column = 0;

    bool operator==(const GridPlace&) const = default;
};

/// A text wrapped to a width, at blanks where it can be. The text must outlive it.
class TextLayout {
public:
    explicit TextLayout(std::string_view text = {}, int columns = 80, int hangingIndent = 4);

    /// Never empty.
    [[nodiscard]] const std::vector<TextRow>& rows() const { return rows_; }
    [[nodiscard]] GridPlace placeOf(std::size_t offset) const;
    /// The nearest offset to any place.
    [[nodiscard]] std::size_t offsetAt(GridPlace place) const;

private:
    std::string_view text_;
    std::vector<TextRow> rows_;
};

} // namespace linden
