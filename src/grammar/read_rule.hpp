#pragma once

#include "grammar/grammar.hpp"
#include "grammar/read_expression.hpp"
#include "grammar/statement.hpp"

#include <unordered_map>

namespace linden {

inline constexpr std::size_t maxWrittenSymbols = 2'000'000;
inline constexpr std::size_t maxNameLength = 64;
inline constexpr std::size_t maxPatternSymbols = 256;

/// Reads words and rules, and numbers their symbols as it meets them. Its functions throw ParseError.
class RuleReader {
public:
    RuleReader(Source& source, ParamValues& params, std::vector<std::string>& symbols)
        : source_(source), params_(params), symbols_(symbols) {}

    void declareModules(Slice list);
    /// They must outlive the reader.
    void declareShapes(std::span<const ShapeDefinition> shapes) { ownShapes_ = shapes; }
    /// A file that rewrites `?`, or `P(x, y)` or `H(x, y)` with no `?`, has symbols of its own and no such query
    /// module.
    void findQueryModules(std::span<const Statement> statements);
    std::vector<SymbolId> readSymbolList(Slice list);
    std::vector<ModuleTemplate> readAxiom(Slice word);
    /// A rule, a meaning or a decomposition.
    Rule readRule(const Statement& statement);

private:
    /// A symbol, and what stands between its parentheses.
    struct Token {
        Slice name;
        std::vector<Slice> arguments;
        QueryKind query = QueryKind::None;
    };

    [[nodiscard]] Slice leadingSymbol(Slice text) const;
    [[nodiscard]] QueryKind leadingQuery(Slice text) const;
    Token takeToken(Slice& text) const;
    SymbolId idOf(Slice name);

    std::vector<ModuleTemplate> readWord(Slice word, Scope& scope);
    void readPatterns(Slice head, Rule& rule, Scope& scope);
    std::vector<ModulePattern> readPattern(std::span<const Token> tokens, Scope& scope);

    Source& source_;
    ParamValues& params_;
    std::vector<std::string>& symbols_;
    std::unordered_map<Slice, SymbolId> ids_;
    ModuleNames modules_;
    std::span<const ShapeDefinition> ownShapes_;
    /// The letters that make a query module after `?`.
    std::u32string queryLetters_ = U"PH";
    std::size_t writtenSymbols_ = 0;
};

} // namespace linden
