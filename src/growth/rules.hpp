// Choosing a rule for one module, and the random keys of stochastic rules. Every route goes through here.
//
// Stored files depend on this scheme, so it never changes:
//   module i of the axiom      childKey(seedKey(seed), i)
//   a module's draw            childKey(key, step), with steps counted from 0; a module that stays keeps its key
//   its draw for a meaning     childKey(key, 2^32)
//   the choice among rules     uniform(draw)
//   module i of a successor    childKey(draw, i + 1)
//   a rule's calls of random   childKey(childKey(draw, 0), the rule's place among those for that module)
//   the axiom's calls          childKey(seedKey(seed), 2^32)
//   its draw for `becomes`     childKey(key, 2^33 + iteration)
#pragma once

#include "growth/program.hpp"

#include <algorithm>
#include <cmath>

namespace linden {

inline constexpr std::uint64_t meaningKeyIndex = std::uint64_t{1} << 32U;
inline constexpr std::uint64_t decompositionKeyIndex = std::uint64_t{1} << 33U;

/// A module of a word.
struct Module {
    const Item* item = nullptr;
    const double* arguments = nullptr;
    Key key{};
};

/// All that a rule's expressions can read.
struct Bindings {
    /// The values of its formal arguments.
    const double* arguments = nullptr;
    /// The parent of the keys of its calls of `random` and `normal`.
    Key calls{};
};

/// A production being applied.
struct Application {
    const Production* production = nullptr;
    Bindings bindings;
    /// The parent of its modules' keys.
    Key draw{};
};
[[noreturn]] void throwNotFinite(const Formula& formula, double value);
[[noreturn]] void throwNegativeProbability(const Formula& formula, double value);

inline double valueOf(const Formula& formula, const Bindings& bindings) {
    using Form = Formula::Form;
    const double* bound = bindings.arguments;
    const double value = formula.form == Form::Product   ? bound[formula.argument] * formula.constant
                         : formula.form == Form::Sum     ? bound[formula.argument] + formula.constant
                         : formula.form == Form::General ? evaluate(formula.expression, bound, bindings.calls)
                                                         : formula.constant;
    if (!std::isfinite(value)) [[unlikely]] {
        throwNotFinite(formula, value);
    }
    return value;
}

/// The item's arguments: the program's constants, or else worked out into `scratch`.
[[gnu::always_inline]] inline const double* argumentsOf(const Program& program, const Item& item,
                                                        const Bindings& bindings, double* scratch) {
    if (!item.varies) {
        return program.constants.data() + item.firstArgument;
    }
    for (std::size_t index = 0; index < item.argumentCount; ++index) {
        scratch[index] = valueOf(program.formulas[item.firstArgument + index], bindings);
    }
    return scratch;
}

inline Application applicationOf(const Production& rule, Bindings bindings, Key draw) {
    bindings.calls = rule.callsRandom ? childKey(childKey(draw, 0), rule.ordinal) : Key{};
    return {&rule, bindings, draw};
}
inline Application axiomOf(const Program& program) {
    return {&program.axiom, {nullptr, childKey(program.seed, meaningKeyIndex)}, program.seed};
}

/// Chooses among rules in order of precedence. `bind(rule)` says whether its patterns match, and if so leaves the
/// values of its formal arguments where `bindings` points. The result has no production if the module stays as it is.
template <class Bind>
Application chooseAmong(std::span<const Production> rules, const Bindings& bindings, Key draw, Bind bind) {
    const auto match = [&](const Production& rule) {
        if (!bind(rule)) {
            return Application{};
        }
        const Application found = applicationOf(rule, bindings, draw);
        return !rule.condition || valueOf(*rule.condition, found.bindings) != 0 ? found : Application{};
    };
    Application first;
    for (; !rules.empty() && (first = match(rules.front())).production == nullptr; rules = rules.subspan(1)) {
    }
    if (first.production == nullptr || !first.production->probability) {
        return first;
    }

    double sum = 0;
    const auto passSum = [&](double target) {
        sum = 0;
        for (const Production& rule : rules) {
            if (const Application found = rule.probability ? match(rule) : Application{}; found.production) {
                const double probability = valueOf(*rule.probability, found.bindings);
                if (probability < 0) {
                    throwNegativeProbability(*rule.probability, probability);
                }
                sum += probability;
                if (sum > target) {
                    return found;
                }
            }
        }
        return Application{};
    };
    passSum(HUGE_VAL);
    if (!std::isfinite(sum)) {
        throwNotFinite(*first.production->probability, sum);
    }
    return passSum(uniform(draw) * std::max(sum, 1.0));
}

/// `chooseAmong` for context-free rules.
Application chooseAlone(std::span<const Production> rules, const double* arguments, Key draw);

/// Null if the module stays as it is.
inline const Production* ruleByThresholds(const ModuleType& type, Key draw) {
    std::size_t passed = 0;
    for (const std::uint64_t least : type.thresholds) {
        passed += static_cast<std::uint64_t>(draw) >> droppedBits >= least ? 1 : 0;
    }
    return passed < type.thresholds.size() ? &type.rules[passed] : nullptr;
}

/// `chooseAlone`, with fast paths for the commonest kinds of rules.
inline Application chooseRule(const ModuleType& type, const double* arguments, Key draw) {
    if (type.firstRuleApplies) {
        return applicationOf(type.rules.front(), {arguments}, draw);
    }
    if (type.thresholds.empty()) {
        return chooseAlone(type.rules, arguments, draw);
    }
    const Production* rule = ruleByThresholds(type, draw);
    return rule != nullptr ? applicationOf(*rule, {arguments}, draw) : Application{};
}

/// Calls `visit(item, arguments)` for each module of the successor.
template <class Visit>
[[gnu::always_inline]] inline void forEachProduct(const Program& program, const Application& applied, Visit&& visit) {
    double scratch[maxArguments];
    for (const Item& item : applied.production->successor) {
        visit(item, argumentsOf(program, item, applied.bindings, scratch));
    }
}

/// Applies the module's meaning (its interpretation rule), if it has one, and calls `visit(item, arguments)` for what
/// the turtle then reads. Returns the work that this took.
template <class Visit>
std::uint32_t forEachInterpreted(const Program& program, const Module& module, Visit&& visit) {
    const auto& meanings = program.types[module.item->type].meanings;
    if (!meanings.empty()) {
        const Application meaning = chooseAlone(meanings, module.arguments, childKey(module.key, meaningKeyIndex));
        if (meaning.production != nullptr) {
            forEachProduct(program, meaning, visit);
            return meaning.production->cost + meaning.production->ordinal;
        }
    }
    visit(*module.item, module.arguments);
    return static_cast<std::uint32_t>(meanings.size());
}

} // namespace linden
