// What both importers read a file into: rules for single characters, with no context, chance or parameters.
#pragma once

#include "grammar/diagnostic.hpp"
#include "grammar/slice.hpp"

#include <compare>
#include <set>
#include <string>
#include <vector>

namespace linden {

/// The name of the one argument that a rule or a meaning may take.
inline constexpr std::string_view formalArgument = "x";

/// A symbol in a word.
struct Glyph {
    char32_t symbol = 0;
    /// An expression in Linden's language, or empty.
    std::string argument;
    Location location;
};

/// What a rule matches.
struct GlyphKind {
    char32_t symbol = 0;
    bool hasArgument = false;

    auto operator<=>(const GlyphKind&) const = default;
};

inline GlyphKind kindOf(const Glyph& glyph) {
    return {glyph.symbol, !glyph.argument.empty()};
}

struct ForeignRule {
    GlyphKind head;
    std::vector<Glyph> word;
    Location location;
};

struct ForeignSystem {
    /// Its head means nothing.
    ForeignRule axiom;
    /// At most one for each head.
    std::vector<ForeignRule> rules;
    /// The author's comments, which hold the credits.
    std::vector<std::u32string> remarks;
    std::vector<Diagnostic> warnings;

    [[nodiscard]] const ForeignRule* ruleFor(GlyphKind head) const;
    /// Keeps a comment, unless it is only a ruler.
    void remark(Slice comment);
    /// Throws ModelError past the number of rules that a file of bytes can have.
    ForeignRule& addRule(ForeignRule rule);
};

/// The axiom and the rules that it leads to.
std::vector<const ForeignRule*> reachableRules(const ForeignSystem& system);

/// Everything that some derived word holds.
std::set<GlyphKind> reachableKinds(const ForeignSystem& system);

bool holdsAny(const std::set<GlyphKind>& kinds, Slice symbols);

/// One line for a list of entries.
std::string describe(const ForeignSystem& system);

} // namespace linden
