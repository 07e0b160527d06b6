#include "cpfg/lexemes.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace linden::cpfg {
namespace {

constexpr std::size_t maxLineTokens = 1'000'000;

/// Precedence climbing over C's operators. A name that is left counts as 0.
class ConditionReader {
public:
    ConditionReader(CpfgJob& job, std::span<const Lexeme> lexemes, TextPlace place) : job_(job), place_(place) {
        for (const Lexeme& lexeme : lexemes) {
            if (!lexeme.isSpace()) {
                text_ += lexeme.kind == LexemeKind::Name ? "0" : lexeme.text;
            }
        }
        rest_ = text_;
    }

    double whole() {
        const double value = choice(0);
        expect(rest_.empty());
        return value;
    }

private:
    struct Operator {
        std::string_view spelling;
        int precedence;
        double (*apply)(double, double);
    };

    void expect(bool holds) const {
        if (!holds) {
            job_.fail(place_, "cannot read this condition; write one such as '#if SIZE > 2 && defined(LEAVES)'");
        }
    }
    bool accept(std::string_view spelling) {
        const bool found = rest_.starts_with(spelling);
        rest_.remove_prefix(found ? spelling.size() : 0);
        return found;
    }

    double choice(int depth) {
        const double condition = binary(0, depth);
        if (!accept("?")) {
            return condition;
        }
        const double first = choice(depth + 1);
        expect(accept(":"));
        const double second = choice(depth + 1);
        return condition != 0 ? first : second;
    }

    double binary(int loosest, int depth) {
        using D = double;
        static constexpr std::array<Operator, 15> operators{{
            {"||", 0, [](D a, D b) -> D { return a != 0 || b != 0; }},
            {"&&", 1, [](D a, D b) -> D { return a != 0 && b != 0; }},
            {"|", 2, [](D a, D b) -> D { return toInt(a) | toInt(b); }},
            {"&", 3, [](D a, D b) -> D { return toInt(a) & toInt(b); }},
            {"==", 4, [](D a, D b) -> D { return a == b; }},
            {"!=", 4, [](D a, D b) -> D { return a != b; }},
            {"<=", 5, [](D a, D b) -> D { return a <= b; }},
            {">=", 5, [](D a, D b) -> D { return a >= b; }},
            {"<", 5, [](D a, D b) -> D { return a < b; }},
            {">", 5, [](D a, D b) -> D { return a > b; }},
            {"+", 6, [](D a, D b) { return a + b; }},
            {"-", 6, [](D a, D b) { return a - b; }},
            {"*", 7, [](D a, D b) { return a * b; }},
            {"/", 7, [](D a, D b) { return b != 0 ? std::trunc(a / b) : 0; }},
            {"%", 7, [](D a, D b) { return b != 0 ? std::fmod(a, b) : 0; }},
        }};
        for (double value = operand(depth);;) {
            const auto* next =
                std::ranges::find_if(operators, [&](const Operator& one) { return rest_.starts_with(one.spelling); });
            if (next == operators.end() || next->precedence < loosest) {
                return value;
            }
            accept(next->spelling);
            value = next->apply(value, binary(next->precedence + 1, depth + 1));
        }
    }

    double operand(int depth) {
        constexpr int maxDepth = 200;
        expect(depth < maxDepth && !rest_.empty());
        if (accept("!")) {
            return operand(depth + 1) == 0 ? 1 : 0;
        }
        if (accept("-")) {
            return -operand(depth + 1);
        }
        if (accept("(")) {
            const double value = choice(depth + 1);
            expect(accept(")"));
            return value;
        }
        accept("+");
        double value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        expect(error == std::errc{});
        rest_.remove_prefix(end - rest_.data());
        return value;
    }

    CpfgJob& job_;
    TextPlace place_;
    std::string text_;
    std::string_view rest_;
};

} // namespace

void LexemeReader::skipSplices() {
    while (rest_.starts_with("\\\n") || rest_.starts_with("\\\r\n")) {
        rest_.remove_prefix(rest_.find('\n') + 1);
        place_.location = {place_.location.line + 1, 1};
    }
}

char LexemeReader::take() {
    const char c = peek();
    rest_.remove_prefix(done() ? 0 : 1);
    if (c == '\n') {
        place_.location = {place_.location.line + 1, 1};
    } else if ((static_cast<unsigned char>(peek()) & 0xc0U) != 0x80) {
        ++place_.location.column;
    }
    skipSplices();
    return c;
}

void LexemeReader::skipComment(Lexemes& line) {
    const TextPlace start = place_;
    take();
    const bool block = take() == '*';
    bool breaksLine = false;
    while (block ? !rest_.starts_with("*/") : peek() != '\n') {
        if (done()) {
            job_.fail(start, "this comment is never closed; end it with */");
        }
        breaksLine |= take() == '\n';
    }
    if (block) {
        take();
        take();
    }
    if (breaksLine) {
        line.push_back({LexemeKind::Newline, "\n", start});
    }
    line.push_back({LexemeKind::Blank, " ", start});
}

/// An open quotation mark reaches to the end of its line. After `'`, which is also a module, `/*` still counts.
void LexemeReader::readQuoted(Lexeme& lexeme) {
    const char mark = lexeme.text[0];
    while (peek() != '\n' && !(mark == '\'' && rest_.starts_with("/*"))) {
        const char c = take();
        lexeme.text += c;
        if (c == mark) {
            return;
        }
        if (c == '\\' && peek() != '\n') {
            lexeme.text += take();
        }
    }
}

Lexeme LexemeReader::next() {
    Lexeme lexeme{.place = place_};
    const char first = take();
    lexeme.text = first;
    if (isBlank(first)) {
        lexeme.kind = LexemeKind::Blank;
        while (isBlank(peek())) {
            take();
        }
    } else if (isNamePart(first)) {
        lexeme.kind = isDigit(first) ? LexemeKind::Number : LexemeKind::Name;
        while (isNamePart(peek()) || (lexeme.kind == LexemeKind::Number && peek() == '.')) {
            lexeme.text += take();
        }
    } else if (first == '"' || first == '\'') {
        readQuoted(lexeme);
    }
    return lexeme;
}

Lexemes LexemeReader::line() {
    Lexemes line;
    const std::size_t before = rest_.size();
    while (peek() != '\n') {
        if (line.size() > maxLineTokens) {
            job_.fail(line.front().place, "this line is too long; let productions make the long word");
        }
        if (peek() == '/' && (peek(1) == '*' || peek(1) == '/')) {
            skipComment(line);
        } else {
            line.push_back(next());
        }
    }
    take();
    job_.spend(4 * (before - rest_.size()));
    return line;
}

bool conditionHolds(CpfgJob& job, std::span<const Lexeme> expression, TextPlace place) {
    return ConditionReader(job, expression, place).whole() != 0;
}

} // namespace linden::cpfg
