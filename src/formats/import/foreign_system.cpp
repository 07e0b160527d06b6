#include "formats/import/foreign_system.hpp"

#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {

const ForeignRule* ForeignSystem::ruleFor(GlyphKind head) const {
    const auto found = std::ranges::find(rules, head, &ForeignRule::head);
    return found == rules.end() ? nullptr : &*found;
}

void ForeignSystem::remark(Slice comment) {
    constexpr Slice ruler = U"-=*#; ";
    comment.remove_prefix(std::min(comment.find_first_not_of(ruler), comment.size()));
    // The edge of a box drawn with DOS characters, which decode as accented letters.
    const bool edge = comment.size() > 8 && comment[2] > 0x7f && comment.substr(2, 6) == std::u32string(6, comment[2]);
    if (!comment.empty() && !edge) {
        remarks.emplace_back(comment.substr(0, comment.find_last_not_of(ruler) + 1));
    }
}

ForeignRule& ForeignSystem::addRule(ForeignRule rule) {
    constexpr std::size_t mostRules = 512;
    if (rules.size() == mostRules) {
        throw ModelError(rule.location, fmt::format("there are more than {} rules; remove some", mostRules));
    }
    return rules.emplace_back(std::move(rule));
}

std::vector<const ForeignRule*> reachableRules(const ForeignSystem& system) {
    std::vector reached{&system.axiom};
    std::set<GlyphKind> seen;
    for (std::size_t next = 0; next < reached.size(); ++next) {
        for (const Glyph& glyph : reached[next]->word) {
            if (const ForeignRule* rule = seen.insert(kindOf(glyph)).second ? system.ruleFor(kindOf(glyph)) : nullptr) {
                reached.push_back(rule);
            }
        }
    }
    return reached;
}

std::set<GlyphKind> reachableKinds(const ForeignSystem& system) {
    std::set<GlyphKind> kinds;
    for (const ForeignRule* rule : reachableRules(system)) {
        for (const Glyph& glyph : rule->word) {
            kinds.insert(kindOf(glyph));
        }
    }
    return kinds;
}

bool holdsAny(const std::set<GlyphKind>& kinds, Slice symbols) {
    return std::ranges::any_of(symbols, [&](char32_t symbol) {
        return kinds.contains({symbol, false}) || kinds.contains({symbol, true});
    });
}

std::string describe(const ForeignSystem& system) {
    // Most Lparser files open with the program's own banner.
    const auto found =
        std::ranges::find_if(system.remarks, [](Slice remark) { return remark.find(U"Parser/Mutator") == nowhere; });
    constexpr std::size_t longest = 120;
    return found == system.remarks.end() ? "" : toUtf8(Slice(*found).substr(0, longest));
}

} // namespace linden
