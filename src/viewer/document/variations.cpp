#include "viewer/document/variations.hpp"

#include "grammar/edit.hpp"
#include "viewer/common/round_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr std::uint64_t gridSize = 9;
/// The longest nudge, as a share of a param's range.
constexpr double maxNudge = 0.22;
constexpr double maxNudgeDegrees = 8;

bool drawsByChance(const std::vector<ModuleTemplate>& word) {
    return std::ranges::any_of(word, [](const ModuleTemplate& module) {
        return std::ranges::any_of(module.arguments, [](const Expression& argument) { return usesChance(argument); });
    });
}

bool firesByChance(const Rule& rule) {
    return rule.probability || (rule.condition && usesChance(*rule.condition)) || drawsByChance(rule.successor);
}

double angleOf(const Grammar& grammar, int iterations) {
    constexpr double defaultDegrees = 90;
    try {
        return grammar.settings.number("angle", iterations).value_or(defaultDegrees);
    } catch (const ModelError&) {
        return defaultDegrees; // Growing the model reports it.
    }
}

Variation nudged(std::string_view text, const Grammar& grammar, int iterations, Key key) {
    std::string result(text);
    std::vector<std::string> changes;
    for (const Param& param : grammar.params) {
        if (param.adjustable) {
            const double span = param.high - param.low;
            const double moved = param.value + span * uniform(childKey(key, changes.size()), -maxNudge, maxNudge);
            const double value = std::clamp(takesWholeNumbers(param) ? std::round(moved) : roundWithin(moved, span),
                                            std::min(param.low, param.value), std::max(param.high, param.value));
            result = withParam(result, param.name, value);
            changes.push_back(fmt::format("{} {:g}", param.name, value));
        }
    }
    if (changes.empty()) {
        const std::string value =
            fmt::format("{:.1f}", angleOf(grammar, iterations) + uniform(key, -maxNudgeDegrees, maxNudgeDegrees));
        return {withSetting(text, "angle", value), "angle " + value};
    }
    return {result, fmt::format("{}", fmt::join(changes, ", "))};
}

} // namespace

bool dependsOnSeed(const Grammar& grammar) {
    return (grammar.cpfg && grammar.cpfg->mayUseChance) || grammar.settings.find("forest") != nullptr ||
           grammar.settings.find("points") != nullptr || drawsByChance(grammar.axiom) ||
           std::ranges::any_of(grammar.rules, firesByChance) || std::ranges::any_of(grammar.meanings, firesByChance) ||
           std::ranges::any_of(grammar.decompositions, firesByChance);
}

std::vector<Variation> vary(std::string_view text, const Grammar& grammar, int iterations, VariationKind kind,
                            int round) {
    std::vector<Variation> variations;
    for (std::uint64_t i = 1; i <= gridSize; ++i) {
        const std::uint64_t number = round * gridSize + i;
        if (kind == VariationKind::Seeds) {
            const std::string seed = std::to_string(grammar.seed + number);
            variations.push_back({withSetting(text, "seed", seed), "seed " + seed});
        } else {
            variations.push_back(nudged(text, grammar, iterations, childKey(seedKey(grammar.seed), number)));
        }
    }
    return variations;
}

} // namespace linden
