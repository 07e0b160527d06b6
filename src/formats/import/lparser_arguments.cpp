#include "formats/import/lparser.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

/// Past the end of Unicode, so that no file holds it.
constexpr char32_t firstFusedSymbol = 0x110000;

bool takesArgument(char32_t symbol) {
    return isOneOf(symbol, U"+-&^<>~t!?:;'\"FZfzgc");
}

[[noreturn]] void decline(Location where, std::string_view what) {
    throw ModelError(
        where,
        fmt::format("{}, which cannot be translated; write the number in parentheses right after its command", what));
}

class Binder {
public:
    explicit Binder(LparserFile& file) : file_(file), system_(file.system) {}

    void bind() {
        std::erase_if(system_.rules, [](const ForeignRule& rule) {
            return rule.word.size() == 1 && rule.word[0].symbol == rule.head.symbol;
        });
        for (const ForeignRule* rule : reachableRules(system_)) {
            used_.insert(rule);
            if (isOneOf(rule->head.symbol, U"[]()")) {
                throw ModelError(rule->location, "a rule for a bracket cannot be translated; use another symbol");
            }
        }
        for (ForeignRule& rule : system_.rules) {
            takeOwnValue(rule);
        }
        bindWord(system_.axiom);
        for (ForeignRule& rule : system_.rules) {
            bindWord(rule);
        }
        for (const auto& [pair, symbol] : fused_) {
            addFusedRule(pair.first, pair.second, symbol);
        }
        handArgumentsOn();
    }

private:
    [[nodiscard]] bool hasRule(char32_t symbol) const { return system_.ruleFor({symbol}) != nullptr; }

    static void checkBrackets(const ForeignRule& rule) {
        std::vector<Location> open;
        for (const Glyph& glyph : rule.word) {
            if (glyph.symbol == '[') {
                open.push_back(glyph.location);
            } else if (glyph.symbol == ']' && open.empty()) {
                throw ModelError(
                    glyph.location,
                    "this ']' has no '[' in its own word, which cannot be translated; put both in one word");
            } else if (glyph.symbol == ']') {
                open.pop_back();
            }
        }
        if (!open.empty()) {
            throw ModelError(open.front(),
                             "this '[' has no ']' in its own word, which cannot be translated; put both in one word");
        }
    }

    /// Takes `(number)` off the start of `rest`.
    std::string takeValue(std::span<const Glyph>& rest) const {
        const auto close = std::ranges::find(rest, U')', &Glyph::symbol);
        if (close == rest.end()) {
            throw ModelError(rest.front().location, "this '(' is not closed in its own word; add a ')'");
        }
        std::u32string text;
        for (const Glyph& glyph : std::span(rest.begin() + 1, close)) {
            if (hasRule(glyph.symbol)) {
                decline(glyph.location, "a rule rewrites this part of an argument");
            }
            text += glyph.symbol;
        }
        rest = {close + 1, rest.end()};
        return fmt::format("{}", leadingNumber(text));
    }

    /// `e=(19.5)` names a number: `^e` becomes `^(19.5)`.
    void takeOwnValue(ForeignRule& rule) {
        if (used_.contains(&rule) && !rule.word.empty() && rule.word.front().symbol == '(') {
            std::span<const Glyph> rest = rule.word;
            values_[rule.head.symbol] = takeValue(rest);
            rule.word = std::vector(rest.begin(), rest.end());
        }
    }

    void bindWord(ForeignRule& rule) {
        try {
            rule.word = bound(rule.word);
            checkBrackets(rule);
        } catch (const ModelError&) {
            // A mistake in a rule that is never used does no harm.
            if (used_.contains(&rule)) {
                throw;
            }
        }
    }

    std::vector<Glyph> bound(std::span<const Glyph> rest) {
        std::vector<Glyph> word;
        while (!rest.empty()) {
            Glyph glyph = rest.front();
            rest = rest.subspan(1);
            if (values_.contains(glyph.symbol)) {
                glyph.symbol = fuse(word, glyph);
            }
            const bool mayTakeOne =
                takesArgument(glyph.symbol) || hasRule(glyph.symbol) || glyph.symbol >= firstFusedSymbol;
            if (mayTakeOne && !rest.empty() && rest.front().symbol == '(') {
                glyph.argument = takeValue(rest);
                checkSign(glyph);
            }
            word.push_back(std::move(glyph));
        }
        return word;
    }

    /// Takes the command that `value` supplies off `word`, and returns one symbol for the two.
    char32_t fuse(std::vector<Glyph>& word, const Glyph& value) {
        if (word.empty() || !word.back().argument.empty() || !takesArgument(word.back().symbol) ||
            hasRule(word.back().symbol)) {
            decline(value.location, "this symbol's rule makes an argument for whatever comes to stand before it");
        }
        const char32_t command = word.back().symbol;
        word.pop_back();
        const auto symbol = static_cast<char32_t>(firstFusedSymbol + fused_.size());
        return fused_.try_emplace({command, value.symbol}, symbol).first->second;
    }

    void addFusedRule(char32_t command, char32_t value, char32_t symbol) {
        ForeignRule rule = *system_.ruleFor({value});
        if (takesArgument(value)) {
            decline(rule.location, "this rule turns a command into an argument");
        }
        rule.head = {symbol};
        rule.word.insert(rule.word.begin(), {command, values_.at(value), rule.location});
        system_.addRule(std::move(rule));
        file_.fusedCommands[symbol] = command;
    }

    /// Once no command stands before it, the sign of an argument is a turn.
    void checkSign(const Glyph& glyph) const {
        std::set<char32_t> passed;
        for (char32_t symbol = glyph.symbol; glyph.argument.starts_with('-') && passed.insert(symbol).second;) {
            const ForeignRule* rule = system_.ruleFor({symbol});
            if (!takesArgument(symbol) ||
                (rule != nullptr && (rule->word.empty() || !rule->word.back().argument.empty()))) {
                decline(glyph.location, "rewriting parts this argument from its command, and its '-' becomes a turn");
            }
            symbol = rule != nullptr ? rule->word.back().symbol : symbol;
        }
    }

    /// An argument stays behind the word that replaces its symbol, and so belongs to the last symbol of that word.
    void handArgumentsOn() {
        for (bool added = true; added;) {
            added = false;
            for (const GlyphKind kind : reachableKinds(system_)) {
                const ForeignRule* bare = kind.hasArgument ? system_.ruleFor({kind.symbol}) : nullptr;
                if (bare == nullptr || system_.ruleFor(kind) != nullptr) {
                    continue;
                }
                ForeignRule rule{kind, bare->word, bare->location};
                if (rule.word.empty()) {
                    decline(rule.location, "this rule erases a symbol and leaves its argument to the one before");
                }
                if (Glyph& last = rule.word.back();
                    last.argument.empty() && (takesArgument(last.symbol) || hasRule(last.symbol))) {
                    last.argument = std::string(formalArgument);
                }
                system_.addRule(std::move(rule));
                added = true;
            }
        }
        // Those that only lent their word to another would show as never used.
        const std::set<GlyphKind> reached = reachableKinds(system_);
        std::erase_if(system_.rules, [&](const ForeignRule& rule) {
            return !reached.contains(rule.head) &&
                   (values_.contains(rule.head.symbol) || reached.contains({rule.head.symbol, true}));
        });
        std::ranges::stable_sort(system_.rules, {}, [](const ForeignRule& rule) { return rule.location.line; });
    }

    LparserFile& file_;
    ForeignSystem& system_;
    /// Holds only until a rule is added.
    std::set<const ForeignRule*> used_;
    std::map<char32_t, std::string> values_;
    std::map<std::pair<char32_t, char32_t>, char32_t> fused_;
};

} // namespace

void bindLparserArguments(LparserFile& file) {
    Binder(file).bind();
}

} // namespace linden
