#include "reference/reference.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden::reference {
namespace {

constexpr std::uint64_t lastIndex = std::uint64_t{1} << 32U;

struct Match {
    const Rule* rule;
    std::vector<double> bound;
    Key calls;
};

class Rewriting {
public:
    Rewriting(const Grammar& grammar, const Word& word) : grammar_(grammar), word_(word) {}

    [[nodiscard]] Word apply(const std::vector<Rule>& rules, std::uint64_t step) const {
        Word next;
        for (std::size_t at = 0; at < word_.size();) {
            if (step != lastIndex && is(at, "%")) {
                at = branchEnd(at);
                continue;
            }
            const Key draw = childKey(word_[at].key, step);
            if (const std::optional<Match> match = choose(rules, at, draw)) {
                produce(next, match->rule->successor, *match, draw, 1);
                at += match->rule->predecessor.size();
            } else {
                next.push_back(word_[at++]);
            }
        }
        return next;
    }

    void produce(Word& word, const std::vector<ModuleTemplate>& modules, const Match& match, Key parent,
                 std::uint64_t index) const {
        for (const ModuleTemplate& module : modules) {
            word.push_back({module.symbol, {}, childKey(parent, index++)});
            for (const Expression& argument : module.arguments) {
                word.back().arguments.push_back(valueOf(argument, match));
            }
        }
    }

private:
    [[nodiscard]] double valueOf(const Expression& expression, const Match& match) const {
        return usesIterations(expression)
                   ? evaluate(bindIterations(expression, *grammar_.iterations), match.bound.data(), match.calls)
                   : evaluate(expression, match.bound.data(), match.calls);
    }

    [[nodiscard]] bool is(std::size_t at, std::string_view symbol) const {
        return at < word_.size() && grammar_.symbols[word_[at].symbol] == symbol;
    }

    [[nodiscard]] bool skipped(std::size_t at) const {
        const auto in = [&](const std::vector<SymbolId>& list) {
            return std::ranges::count(list, word_[at].symbol) > 0;
        };
        return at < word_.size() && !is(at, "[") && !is(at, "]") && !is(at, "%") &&
               (in(grammar_.ignored) || (grammar_.considered && !in(*grammar_.considered)));
    }

    [[nodiscard]] std::size_t branchEnd(std::size_t at) const {
        for (int depth = 0; at < word_.size() && (depth > 0 || !is(at, "]")); ++at) {
            depth += is(at, "[") ? 1 : is(at, "]") ? -1 : 0;
        }
        return at;
    }

    /// Past the end of the word if there is none.
    [[nodiscard]] std::size_t leftOf(std::size_t at) const {
        for (int depth = 0; at-- > 0;) {
            if (is(at, "]")) {
                ++depth;
            } else if (is(at, "[")) {
                depth = std::max(depth - 1, 0);
            } else if (depth == 0 && !skipped(at)) {
                break;
            }
        }
        return at;
    }

    bool take(const ModulePattern& pattern, std::size_t at, std::vector<double>& bound, bool inFront = false) const {
        if (at >= word_.size() || word_[at].symbol != pattern.symbol ||
            std::ssize(word_[at].arguments) != pattern.argumentCount) {
            return false;
        }
        bound.insert(inFront ? bound.begin() : bound.end(), word_[at].arguments.begin(), word_[at].arguments.end());
        return true;
    }

    bool matches(const Rule& rule, std::size_t at, std::vector<double>& bound) const {
        std::size_t left = at;
        for (std::size_t index = rule.left.size(); index-- > 0;) {
            left = leftOf(left);
            if (!take(rule.left[index], left, bound, true)) {
                return false;
            }
        }
        for (const ModulePattern& pattern : rule.predecessor) {
            if (!take(pattern, at++, bound)) {
                return false;
            }
        }
        for (const ModulePattern& pattern : rule.right) {
            const std::string& symbol = grammar_.symbols[pattern.symbol];
            at = symbol == "]" ? branchEnd(at) : at;
            while (skipped(at) || (is(at, "[") && symbol != "[")) {
                at = is(at, "[") ? branchEnd(at + 1) + 1 : at + 1;
            }
            if (!take(pattern, at++, bound)) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] std::optional<Match> choose(const std::vector<Rule>& rules, std::size_t at, Key draw) const {
        std::vector<Match> found;
        std::uint64_t ordinal = 0;
        for (const Rule& rule : rules) {
            if (rule.predecessor[0] == ModulePattern{word_[at].symbol, static_cast<int>(word_[at].arguments.size())}) {
                Match match{&rule, {}, childKey(childKey(draw, 0), ordinal++)};
                if (matches(rule, at, match.bound) && (!rule.condition || valueOf(*rule.condition, match) != 0)) {
                    found.push_back(match);
                }
            }
        }
        std::ranges::stable_partition(found,
                                      [](const Match& m) { return m.rule->left.size() + m.rule->right.size() > 0; });
        if (found.empty() || !found[0].rule->probability) {
            return found.empty() ? std::nullopt : std::optional(found[0]);
        }
        std::erase_if(found, [](const Match& match) { return !match.rule->probability; });
        double total = 0;
        for (const Match& match : found) {
            total += valueOf(*match.rule->probability, match);
        }
        double passed = 0;
        for (const Match& match : found) {
            passed += valueOf(*match.rule->probability, match);
            if (passed > uniform(draw) * std::max(total, 1.0)) {
                return match;
            }
        }
        return std::nullopt;
    }

    const Grammar& grammar_;
    const Word& word_;
};

} // namespace

Word axiomOf(const Grammar& grammar) {
    const Key seed = seedKey(grammar.seed);
    Word word;
    Rewriting(grammar, word).produce(word, grammar.axiom, {nullptr, {}, childKey(seed, lastIndex)}, seed, 0);
    return word;
}

Word rewrite(const Grammar& grammar, const Word& word, int step) {
    return Rewriting(grammar, word).apply(grammar.rules, step);
}

Word derive(const Grammar& grammar) {
    Word word = axiomOf(grammar);
    for (int step = 0; step < *grammar.iterations; ++step) {
        word = rewrite(grammar, word, step);
    }
    return word;
}

Word applyMeanings(const Grammar& grammar, const Word& word) {
    return Rewriting(grammar, word).apply(grammar.meanings, lastIndex);
}

std::string spell(const Grammar& grammar, const Word& word) {
    std::string text;
    for (const Module& module : word) {
        text += grammar.symbols[module.symbol];
        for (std::size_t index = 0; index < module.arguments.size(); ++index) {
            text += fmt::format("{}{:.6g}", index == 0 ? '(' : ',', module.arguments[index] + 0.0);
        }
        text += module.arguments.empty() ? "" : ")";
    }
    return text;
}

} // namespace linden::reference
