#include "grammar/statement.hpp"

#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace linden {
namespace {

constexpr std::size_t maxKeyLength = 40;

Statement splitAt(StatementKind kind, Slice line, std::size_t sign, std::size_t signLength) {
    return {kind, trim(line.substr(0, sign)), line.substr(sign, signLength), trim(line.substr(sign + signLength))};
}

std::optional<Statement> asParam(Slice line) {
    const Slice keyword = leadingName(line);
    const Slice name = leadingName(trimStart(line.substr(keyword.size())));
    if (!equalsIgnoringCase(keyword, "param") || name.empty() || name == U"means") {
        return std::nullopt;
    }
    const Slice rest = trimStart(after(line, name));
    const std::size_t signLength = rest.starts_with('=') || rest.starts_with(':') ? 1 : 0;
    return Statement{StatementKind::Param, name, rest.substr(0, signLength), trim(rest.substr(signLength))};
}

/// `key: value` or `key = value`, with any key that is made of words.
std::optional<Statement> asSetting(Slice line) {
    const std::size_t sign = line.substr(0, maxKeyLength).find_first_of(U":=");
    if (sign == nowhere || !isLetter(line.front()) || line.substr(sign).starts_with(U"=>")) {
        return std::nullopt;
    }
    Statement setting = splitAt(StatementKind::Setting, line, sign, 1);
    const auto fitsKey = [](char32_t c) { return isLetter(c) || isDigit(c) || c == ' ' || c == '-'; };
    if (!std::ranges::all_of(setting.head, fitsKey)) {
        return std::nullopt;
    }
    setting.spec = findSetting(toUtf8(setting.head));
    return setting;
}

std::optional<Statement> asRule(Slice line, const ModuleNames& modules) {
    static constexpr std::array<Slice, 4> arrows{U"-->", U"->", U"→", U"=>"};
    constexpr Slice means = U"means";
    const std::size_t equals = line.find('=', 1);
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Slice rest = line.substr(i);
        for (const Slice arrow : arrows) {
            if (rest.starts_with(arrow)) {
                return splitAt(StatementKind::Rule, line, i, arrow.size());
            }
        }
        if (i == equals && isSingleSymbol(trim(line.substr(0, i)), modules)) {
            return splitAt(StatementKind::Rule, line, i, 1);
        }
        if (rest.starts_with(means) && (isBlank(line[i - 1]) || line[i - 1] == ')') && leadingName(rest) == means) {
            return splitAt(StatementKind::Meaning, line, i, means.size());
        }
    }
    return std::nullopt;
}

std::optional<Statement> asCurve(Slice line) {
    const Slice keyword = leadingName(line);
    const Slice name = leadingName(trimStart(line.substr(keyword.size())));
    if (!equalsIgnoringCase(keyword, "curve") || name.empty()) {
        return std::nullopt;
    }
    const Slice rest = trimStart(after(line, name));
    if (!rest.starts_with('=') && !rest.starts_with(':')) {
        return std::nullopt;
    }
    return Statement{StatementKind::Curve, name, rest.substr(0, 1), trim(rest.substr(1))};
}

/// `unknown` is a setting with no such key, as a `shape` line was before it had a meaning.
std::optional<Statement> asShape(const Statement& unknown) {
    const Slice keyword = leadingName(unknown.head);
    const Slice name = trim(unknown.head.substr(keyword.size()));
    if (!equalsIgnoringCase(keyword, "shape") || name.empty() || leadingName(name) != name || unknown.sign != U"=") {
        return std::nullopt;
    }
    return Statement{StatementKind::Shape, name, unknown.sign, unknown.body};
}

std::optional<Statement> asDecomposition(Slice line, const ModuleNames& modules) {
    constexpr Slice becomes = U"becomes";
    if (line.front() == ':' || modules.contains(becomes)) {
        return std::nullopt;
    }
    for (std::size_t i = 0; (i = findOutsideParentheses(line, 'b', i + 1)) != nowhere;) {
        if ((isBlank(line[i - 1]) || line[i - 1] == ')') && leadingName(line.substr(i)) == becomes) {
            return splitAt(StatementKind::Decomposition, line, i, becomes.size());
        }
    }
    return std::nullopt;
}

bool isColorAt(Slice text) {
    const Slice digits = text.substr(1, text.find_first_of(U" ,") - 1);
    return (digits.size() == 3 || digits.size() == 6) && std::ranges::all_of(digits, isHexDigit);
}

/// Where the comment starts in `text`, which is a line's share of the statement's body.
std::size_t commentStart(Slice text, const Statement& statement, bool continues) {
    const std::size_t first = text.size() - trimStart(text).size();
    const bool prose = statement.sets(SettingType::Text) || statement.kind == StatementKind::Shape;
    const std::size_t quoted = prose ? quotedLength(text.substr(first)) : 0;
    for (std::size_t i = text.find('#', first + quoted); i != nowhere; i = text.find('#', i + 1)) {
        const Slice rest = text.substr(i);
        const bool glued = i == 0 || !isBlank(text[i - 1]);
        const bool width = statement.endsInWord() && rest.starts_with(U"#(");
        // A mistyped colour is kept, to be reported; but a line of its own is more likely a comment.
        const bool color = statement.sets(SettingType::Colors) && rest.size() > 1 &&
                           (continues && i == first ? isColorAt(rest) : isLetter(rest[1]) || isDigit(rest[1]));
        if (!glued && !width && !color) {
            return i;
        }
    }
    return text.size();
}

/// Whether a line that is indented further than `previous` only looks like the start of a statement.
bool onlyLooksLikeStatement(const Statement& next, const Statement& previous, const ModuleNames& modules) {
    if (next.yieldsToProse() && previous.sets(SettingType::Text)) {
        return true;
    }
    if (next.kind == StatementKind::Setting && next.spec == nullptr) {
        const bool endsInChance = previous.kind == StatementKind::Rule && next.sign == U":";
        return (previous.sets(SettingType::Text) || endsInChance) && !nearestSetting(toUtf8(next.head));
    }
    return previous.sets(SettingType::Text) && next.kind == StatementKind::Meaning &&
           !isSingleSymbol(next.head, modules) && next.head.find(':') == nowhere;
}

/// The key in a line such as `angle 25`, which must not pass for the rest of a word.
Slice keyWithoutColon(Slice line, const ModuleNames& modules) {
    const Slice key = leadingName(line);
    const bool known = key.size() > 1 && findSetting(toUtf8(key)) != nullptr && !modules.contains(key);
    return known && after(line, key).starts_with(' ') ? key : Slice();
}

std::string strayLineMessage(Slice line, const ModuleNames& modules) {
    if (const Slice key = keyWithoutColon(line, modules); !key.empty()) {
        return fmt::format("':' is missing after {}; write '{}: ...'", quote(key), toUtf8(key));
    }
    if (line.starts_with(U"//")) {
        return slashesAreNoComment;
    }
    if (line.starts_with(U"->") || line.starts_with(U"→") || line.starts_with(U"=>")) {
        return "this rule has no predecessor; put the symbol that it rewrites before the arrow";
    }
    return "this line is not a setting ('angle: 25'), a param, a rule ('F -> FF') or a meaning; indent it if it "
           "continues the line before, or start it with '#' for a comment";
}

/// In the captions of "The Algorithmic Beauty of Plants", the axiom stands bare on the line after `n=5, δ=20°`.
bool isFigureHeading(const Statement& statement) {
    return statement.spec != nullptr && statement.head.size() == 1 && statement.sign == U"=" &&
           !statement.sets(SettingType::Word);
}

/// Blanks out the comment of `text`, and adds the rest to the body.
void extendBody(Source& source, Statement& statement, Slice text, bool continues) {
    const std::size_t comment = commentStart(text, statement, continues);
    if (comment < text.size() && !continues) {
        statement.comment = trim(text.substr(comment + 1));
    }
    source.overwrite(text.substr(comment));
    if (const Slice added = trim(text); !added.empty()) {
        statement.body = continues && !statement.body.empty() ? spanning(statement.body, added) : added;
    }
}

} // namespace

std::vector<Slice> splitLines(Slice text) {
    std::vector<Slice> lines;
    while (!text.empty()) {
        const Slice line = text.substr(0, text.find('\n'));
        if (!trimStart(line).empty()) {
            lines.push_back(line);
        }
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return lines;
}

Slice beforeComment(Slice line) {
    return line.substr(0, line.starts_with('#') ? 0 : line.find(U" #"));
}

bool isSingleSymbol(Slice head, const ModuleNames& modules) {
    const std::size_t open = head.find('(', 1);
    const Slice name = trim(head.substr(0, open));
    if (open != nowhere && closingParenthesis(head.substr(open)) != head.size() - open - 1) {
        return false;
    }
    return name.size() == 1 || modules.contains(name) ||
           (name.starts_with('~') && leadingName(name.substr(1)) == name.substr(1));
}

ModuleNames listedModules(Slice text) {
    ModuleNames modules;
    bool listing = false;
    std::size_t listIndent = 0;
    for (const Slice line : splitLines(text)) {
        Slice names = trim(beforeComment(line));
        if (names.empty()) {
            continue;
        }
        const std::size_t indent = line.size() - trimStart(line).size();
        if (const auto statement = classifyLine(names, modules);
            statement && !(listing && indent > listIndent && statement->kind == StatementKind::Decomposition)) {
            listIndent = indent;
            listing = statement->spec != nullptr && statement->spec->key == "modules";
            names = statement->body;
        } else {
            listing = listing && isBlank(line.front());
        }
        if (listing) {
            std::ranges::copy(splitList(names), std::inserter(modules, modules.end()));
        }
    }
    return modules;
}

std::optional<Statement> classifyLine(Slice line, const ModuleNames& modules) {
    if (auto param = asParam(line)) {
        return param;
    }
    const auto setting = asSetting(line);
    const auto rule = asRule(line, modules);
    // A meaning or a decomposition cannot have such a predecessor, but a rule can.
    if (setting && setting->spec == nullptr && (!rule || rule->kind == StatementKind::Meaning)) {
        if (auto shape = asShape(*setting)) {
            return shape;
        }
    }
    if (!rule && (!setting || setting->spec == nullptr)) {
        // These come last, so that a line which is anything else may use their keywords as names.
        const auto curve = asCurve(line);
        const auto other = curve ? curve : asDecomposition(line, modules);
        return other ? other : setting;
    }
    if (!setting || !rule) {
        return setting ? setting : rule;
    }
    if (setting->spec == nullptr || (setting->yieldsToProse() && modules.contains(setting->head))) {
        return rule;
    }
    if (setting->spec->namesFile && rule->sign != U"=" && rule->kind == StatementKind::Rule &&
        !setting->body.starts_with('"')) {
        // Its key spells the predecessor of a rule with a condition.
        return rule;
    }
    // Words and prose may hold what looks like an arrow. A key may also be the name of a symbol.
    const bool freeForm =
        setting->sets(SettingType::Word) || setting->sets(SettingType::Text) || setting->sets(SettingType::Symbols);
    const bool numeric = rule->sign == U"=" && numberLength(rule->body.substr(rule->body.starts_with('-') ? 1 : 0)) > 0;
    return numeric || (freeForm && !modules.contains(setting->head)) ? setting : rule;
}

std::vector<Statement> readStatements(Source& source) {
    const ModuleNames modules = listedModules(source.text());
    std::vector<Statement> statements;
    std::size_t previousIndent = 0;
    bool skipping = false;
    for (const Slice line : splitLines(source.text())) {
        const std::size_t indent = line.size() - trimStart(line).size();
        const Slice code = trim(beforeComment(line));
        const bool deeper = !statements.empty() && !skipping && indent > previousIndent;
        auto next = code.empty() ? std::nullopt : classifyLine(code, modules);
        if (next && !(deeper && onlyLooksLikeStatement(*next, statements.back(), modules))) {
            extendBody(source, *next, after(line, next->sign), false);
            statements.push_back(*next);
            previousIndent = indent;
            skipping = false;
        } else if (code.empty() && !deeper) {
            source.overwrite(line);
        } else if (indent > 0 && !statements.empty() && !skipping &&
                   (statements.back().sets(SettingType::Text) || keyWithoutColon(code, modules).empty())) {
            extendBody(source, statements.back(), line, true);
        } else if (!skipping && !statements.empty() && isFigureHeading(statements.back()) &&
                   code.find(' ') == nowhere) {
            statements.push_back({.head = code.substr(0, 0), .sign = code.substr(0, 0), .spec = findSetting("axiom")});
            extendBody(source, statements.back(), line, false);
        } else if (indent == 0 || !skipping) {
            source.attempt([&] { throw ParseError{code, strayLineMessage(code, modules)}; });
            skipping = true;
        }
    }
    return statements;
}

std::size_t quotedLength(Slice text) {
    if (!text.starts_with('"')) {
        return 0;
    }
    for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
        if (text[i] == '"') {
            return i + 1;
        }
    }
    return 0;
}

} // namespace linden
