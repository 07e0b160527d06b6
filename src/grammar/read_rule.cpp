#include "grammar/read_rule.hpp"

#include "base/nearest.hpp"
#include "base/shape_table.hpp"
#include "grammar/utf8.hpp"
#include "language/turtle_symbols.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// `text` starts with `~`. One that no word follows is a symbol like any other.
Slice leadingShape(Slice text, std::span<const ShapeDefinition> ownShapes) {
    const Slice written = leadingName(text.substr(1, maxNameLength));
    const std::string word = toUtf8(written);
    std::size_t longest = 0;
    std::vector<std::string_view> shapes = shapeNames();
    for (const ShapeDefinition& own : ownShapes) {
        shapes.emplace_back(own.name);
    }
    for (const std::string_view name : shapes) {
        longest = word.starts_with(name) ? std::max(longest, name.size()) : longest;
    }
    for (const TurtleSymbol& symbol : turtleSymbols()) {
        if (symbol.spelling.starts_with('~') && word.starts_with(symbol.spelling.substr(1))) {
            longest = std::max(longest, symbol.spelling.size() - 1);
        }
    }
    const auto isLowerCase = [](char c) { return c >= 'a' && c <= 'z'; };
    if (longest == 0 && word.size() > 2 && isLowerCase(word[1]) && isLowerCase(word[2])) {
        const auto guess = nearestWord(word, shapes);
        throw ParseError{text, fmt::format("unknown shape '~{}'; {}", word,
                                           guess ? fmt::format("did you mean '~{}'?", *guess)
                                                 : fmt::format("the shapes are ~{}", fmt::join(shapes, ", ~")))};
    }
    return text.substr(0, 1 + fromUtf8(word.substr(0, longest)).size());
}

void rejectNonSymbol(Slice text) {
    switch (text.front()) {
    case '#':
        throw ParseError{text, "'#' is not a symbol; set the width with '!', as in '!(0.5)', or put a blank on both "
                               "sides of '#' to start a comment"};
    case '(':
        throw ParseError{text,
                         "these arguments belong to no symbol; put one before '(', or use '[' and ']' for a branch"};
    case ')':
        throw ParseError{text, "this ')' closes nothing; remove it, or add a '('"};
    case U'→':
        throw ParseError{text, "an arrow inside a word; give each rule a line of its own"};
    case replacementCharacter:
        throw ParseError{text, "this character was lost in a change of encoding; type it again"};
    default:
        if (text.front() < ' ') {
            throw ParseError{text, "a control code is not a symbol; remove it"};
        }
    }
}

/// `-` and `>` are symbols, but set apart by blanks they are two rules run together.
void rejectSecondArrow(Slice word) {
    for (const Slice arrow : {U" -> ", U" --> ", U" => "}) {
        if (const std::size_t found = word.find(arrow); found != nowhere) {
            throw ParseError{word.substr(found + 1),
                             "an arrow inside a word; give each rule a line of its own, or write "
                             "'- >' for a turn and a roll"};
        }
    }
}

void checkBrackets(Slice word) {
    std::size_t depth = 0;
    std::size_t outermost = 0;
    for (std::size_t i = 0; i < word.size(); ++i) {
        if (word[i] == '[' && depth++ == 0) {
            outermost = i;
        } else if (word[i] == ']' && depth-- == 0) {
            throw ParseError{word.substr(i), "this ']' closes nothing; remove it, or add a '[' before it"};
        }
    }
    if (depth > 0) {
        throw ParseError{word.substr(outermost), "this '[' is never closed; add a ']'"};
    }
}

/// The word and the probability, which follows a colon or stands in parentheses after the arrow.
std::pair<Slice, std::optional<Slice>> splitSuccessor(Slice body) {
    if (const std::size_t colon = findOutsideParentheses(body, ':'); colon != nowhere) {
        return {trim(body.substr(0, colon)), trim(body.substr(colon + 1))};
    }
    if (const std::size_t close = body.starts_with('(') ? closingParenthesis(body) : nowhere;
        close != nowhere && isNumber(trim(body.substr(1, close - 1)))) {
        return {trim(body.substr(close + 1)), body.substr(1, close - 1)};
    }
    return {body, std::nullopt};
}

void declareArgument(Slice name, Scope& scope) {
    if (isNumber(name)) {
        throw ParseError{name,
                         fmt::format("before the arrow, arguments are names; test a value with 'A(x) : x = {0} -> "
                                     "...', or give a chance with 'A -> ... : {0}'",
                                     toUtf8(name.substr(0, maxNameLength)))};
    }
    if (name.empty() || leadingName(name) != name) {
        throw ParseError{name, "before the arrow, each argument is one name, as in 'A(length, width)'"};
    }
    if (std::ranges::find(scope.arguments, name) != scope.arguments.end()) {
        throw ParseError{name, fmt::format("{} names two arguments of this rule; rename one", quote(name))};
    }
    scope.arguments.push_back(name);
}

} // namespace

void RuleReader::declareModules(Slice list) {
    for (const Slice name : splitList(list)) {
        if (name.size() > maxNameLength || name.find_first_of(U"()[]#:;<>=→") != nowhere) {
            throw ParseError{name, fmt::format("{} cannot name a module; use up to {} letters and digits, and give no "
                                               "arguments here",
                                               quote(name), maxNameLength)};
        }
        modules_.insert(name);
    }
}

Slice RuleReader::leadingSymbol(Slice text) const {
    // Names are sorted, so the longest match is the last name up to the text, or a match for what the two share.
    for (Slice start = text.substr(0, maxNameLength); start.size() > 1;) {
        const auto next = modules_.upper_bound(start);
        if (next == modules_.begin()) {
            break;
        }
        const Slice name = *std::prev(next);
        start = {start.begin(), std::ranges::mismatch(start, name).in1};
        if (start == name) {
            return start;
        }
    }
    rejectNonSymbol(text);
    return text.front() == '~' ? leadingShape(text, ownShapes_) : text.substr(0, 1);
}

QueryKind RuleReader::leadingQuery(Slice text) const {
    if (text.size() < 3 || text.front() != '?' || queryLetters_.find(text[1]) == nowhere ||
        leadingSymbol(text).size() > 1) {
        return QueryKind::None;
    }
    const Slice rest = trimStart(text.substr(2));
    const std::size_t close = rest.starts_with('(') ? closingParenthesis(rest) : nowhere;
    const std::size_t count = close == nowhere ? 0 : splitOutsideParentheses(rest.substr(1, close - 1), ',').size();
    return count != 2 && count != 3 ? QueryKind::None : text[1] == 'P' ? QueryKind::Position : QueryKind::Heading;
}

void RuleReader::findQueryModules(std::span<const Statement> statements) {
    std::u32string letters = queryLetters_;
    for (const Statement& statement : statements) {
        Slice head = statement.hasPredecessor()
                         ? trim(statement.head.substr(0, findOutsideParentheses(statement.head, ':', 1)))
                         : Slice();
        try {
            while (!head.empty()) {
                const Token token = takeToken(head);
                if (token.name == U"?") {
                    letters.clear();
                } else if (token.name.size() == 1 && (token.arguments.size() == 2 || token.arguments.size() == 3)) {
                    std::erase(letters, token.name.front());
                }
            }
        } catch (const ParseError&) {
            // Reading the rule will report it.
            continue;
        }
    }
    queryLetters_ = letters;
}

RuleReader::Token RuleReader::takeToken(Slice& text) const {
    const QueryKind query = leadingQuery(text);
    Token token{query != QueryKind::None ? text.substr(0, 2) : leadingSymbol(text), {}, query};
    text = trimStart(text.substr(token.name.size()));
    if (text.starts_with('(')) {
        const std::size_t close = closingParenthesis(text);
        if (close == nowhere) {
            throw ParseError{text, "this '(' is never closed; add a ')'"};
        }
        if (token.name == U"[" || token.name == U"]") {
            throw ParseError{text, "a bracket takes no arguments; put a symbol before '('"};
        }
        if (const Slice inside = trim(text.substr(1, close - 1)); !inside.empty()) {
            token.arguments = splitOutsideParentheses(inside, ',');
        }
        if (token.arguments.size() > maxArguments) {
            throw ParseError{token.arguments[maxArguments],
                             fmt::format("a symbol takes at most {} arguments; spread them over two", maxArguments)};
        }
        text = trimStart(text.substr(close + 1));
    }
    return token;
}

SymbolId RuleReader::idOf(Slice name) {
    const auto [entry, added] = ids_.try_emplace(name, static_cast<SymbolId>(symbols_.size()));
    if (added) {
        symbols_.push_back(toUtf8(name));
    }
    return entry->second;
}

std::vector<SymbolId> RuleReader::readSymbolList(Slice list) {
    std::set<SymbolId> ids;
    for (Slice piece : splitList(list)) {
        while (!piece.empty()) {
            const Slice name = leadingSymbol(piece);
            if (piece.starts_with(U"?P") || piece.starts_with(U"?H")) {
                ids.insert(idOf(piece.substr(0, 2)));
            }
            ids.insert(idOf(name));
            piece.remove_prefix(name.size());
        }
    }
    return {ids.begin(), ids.end()};
}

std::vector<ModuleTemplate> RuleReader::readWord(Slice word, Scope& scope) {
    rejectSecondArrow(word);
    std::vector<ModuleTemplate> modules;
    for (Slice rest = trim(word); !rest.empty();) {
        const Token token = takeToken(rest);
        writtenSymbols_ += 1 + token.arguments.size();
        if (writtenSymbols_ > maxWrittenSymbols) {
            throw ParseError{token.name, fmt::format("the words of this file hold more than {} symbols and arguments; "
                                                     "let rules make the long word",
                                                     maxWrittenSymbols)};
        }
        ModuleTemplate& module = modules.emplace_back(ModuleTemplate{idOf(token.name), {}, source_.locate(token.name)});
        module.query = token.query;
        for (const Slice argument : token.arguments) {
            module.arguments.push_back(token.query != QueryKind::None ? Expression{{Instruction{}}, module.location}
                                                                      : readExpression(source_, argument, scope));
        }
    }
    checkBrackets(word);
    return modules;
}

std::vector<ModuleTemplate> RuleReader::readAxiom(Slice word) {
    if (word.empty()) {
        throw ParseError{word, "the axiom is empty; give it a start word, as in 'axiom: F'"};
    }
    Scope scope{.params = params_, .allowsChance = true, .allowsIteration = true};
    return readWord(word, scope);
}

std::vector<ModulePattern> RuleReader::readPattern(std::span<const Token> tokens, Scope& scope) {
    std::vector<ModulePattern> pattern;
    for (const Token& token : tokens) {
        pattern.push_back({idOf(token.name), static_cast<int>(token.arguments.size())});
        for (const Slice name : token.arguments) {
            declareArgument(name, scope);
        }
    }
    return pattern;
}

void RuleReader::readPatterns(Slice head, Rule& rule, Scope& scope) {
    std::vector<Token> tokens;
    while (!head.empty()) {
        if (tokens.size() == maxPatternSymbols) {
            throw ParseError{head, fmt::format("more than {} symbols stand before the arrow; if this line continues a "
                                               "word, write '- >' for '->'",
                                               maxPatternSymbols)};
        }
        tokens.push_back(takeToken(head));
    }
    // `<` and `>` are rolls too, so they mark a context only with a symbol on each side.
    std::span<const Token> middle = tokens;
    const auto findSign = [&](Slice sign) {
        for (std::size_t i = 1; i + 1 < middle.size(); ++i) {
            if (middle[i].name == sign && middle[i].arguments.empty()) {
                return i;
            }
        }
        return nowhere;
    };
    std::span<const Token> left;
    std::span<const Token> right;
    if (const std::size_t sign = findSign(U"<"); sign != nowhere) {
        left = middle.first(sign);
        middle = middle.subspan(sign + 1);
    }
    if (const std::size_t sign = findSign(U">"); sign != nowhere) {
        right = middle.subspan(sign + 1);
        middle = middle.first(sign);
    }
    for (const Token& token : middle) {
        if (token.name == U"[" || token.name == U"]") {
            throw ParseError{token.name,
                             "a bracket cannot be rewritten; use it in a right context ('A > [B] -> ...'), or "
                             "write '- >' for '->' if this line continues a word"};
        }
    }
    const auto readContext = [&](std::span<const Token> context) {
        const bool any = context.size() == 1 && context[0].name == U"*" && context[0].arguments.empty();
        return any ? std::vector<ModulePattern>() : readPattern(context, scope);
    };
    rule.left = readContext(left);
    rule.predecessor = readPattern(middle, scope);
    rule.right = readContext(right);
}

Rule RuleReader::readRule(const Statement& statement) {
    Rule rule{.location = source_.locate(statement.head)};
    Scope scope{.params = params_, .allowsChance = true, .allowsIteration = true, .allowsSenses = true};

    const std::size_t conditionSign = findOutsideParentheses(statement.head, ':', 1);
    readPatterns(trim(statement.head.substr(0, conditionSign)), rule, scope);
    if (conditionSign != nowhere) {
        if (const Slice condition = trim(statement.head.substr(conditionSign + 1)); condition != U"*") {
            rule.condition = readExpression(source_, condition, scope);
        }
    }

    const auto [word, chance] = splitSuccessor(statement.body);
    if (word != U"*" && word != U"ε" && word != U"ϵ") {
        rule.successor = readWord(word, scope);
    }
    if (chance) {
        rule.probability = readExpression(source_, *chance, scope);
        if (const auto value = constantValue(*rule.probability); value && (*value < 0 || !std::isfinite(*value))) {
            throw ParseError{*chance,
                             fmt::format("this probability is {}; it must be a finite number, 0 or more", *value)};
        }
    }

    const bool alone = rule.predecessor.size() == 1 && rule.left.empty() && rule.right.empty();
    if (statement.kind == StatementKind::Decomposition && !alone) {
        throw ParseError{statement.head, "'becomes' is for one symbol, without context; use '->' for this rule, or "
                                         "list a longer name under 'modules:'"};
    }
    if (statement.kind == StatementKind::Meaning) {
        if (!alone) {
            throw ParseError{statement.head,
                             "a meaning is for one symbol, without context; give each symbol a line, or "
                             "list a longer name under 'modules:'"};
        }
        if (rule.probability) {
            throw ParseError{*chance,
                             "a meaning has no probability; use a condition, as in 'A : random(0, 1) < 0.5 means F'"};
        }
    }
    return rule;
}

} // namespace linden
