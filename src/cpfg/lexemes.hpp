// The tokens of the C preprocessor.
#pragma once

#include "cpfg/job.hpp"

#include <span>

namespace linden::cpfg {

enum class LexemeKind : std::uint8_t { Name, Number, Blank, Newline, Other };

struct Lexeme {
    LexemeKind kind = LexemeKind::Other;
    std::string text;
    TextPlace place;
    /// A macro's name that was met within that macro, and so is never expanded.
    bool frozen = false;

    [[nodiscard]] bool is(std::string_view spelling) const { return text == spelling; }
    [[nodiscard]] bool isSpace() const { return kind == LexemeKind::Blank || kind == LexemeKind::Newline; }
};

using Lexemes = std::vector<Lexeme>;

/// Cuts a file into lines of tokens. A comment becomes a blank, and a line that ends in a backslash goes on.
class LexemeReader {
public:
    LexemeReader(CpfgJob& job, FileId file) : job_(job), rest_(job.bytes(file)), place_{file} { skipSplices(); }

    [[nodiscard]] bool done() const { return rest_.empty(); }
    /// Without its newline, but with those in its comments, which end a production as any other does.
    Lexemes line();
    [[nodiscard]] TextPlace place() const { return place_; }

private:
    [[nodiscard]] char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\n'; }
    char take();
    void skipSplices();
    void skipComment(Lexemes& line);
    void readQuoted(Lexeme& lexeme);
    Lexeme next();

    CpfgJob& job_;
    std::string_view rest_;
    TextPlace place_;
};

/// The value of the expression after `#if`, whose macros are expanded.
bool conditionHolds(CpfgJob& job, std::span<const Lexeme> expression, TextPlace place);

} // namespace linden::cpfg
