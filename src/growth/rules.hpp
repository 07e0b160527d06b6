// Choosing a rule for one module, and the keys that its chance descends from. Every route goes through here.
//
// Stored files depend on this scheme, so it never changes:
//   module i of the axiom      childKey(seedKey(seed), i)
//   a module's draw            childKey(key, step), with steps counted from 0; a module that stays keeps its key
//   its draw for a meaning     childKey(key, 2^32)
//   the choice among rules     uniform(draw)
//   module i of a successor    childKey(draw, i + 1)
//   a rule's calls of random   childKey(childKey(draw, 0), the rule's place among those for that module)
//   the axiom's calls          childKey(seedKey(seed), 2^32)
#pragma once

#include "growth/program.hpp"

#include <algorithm>
#include <cmath>

namespace linden {

inline constexpr std::uint64_t afterEveryStep = std::uint64_t{1} << 32U;

/// A module of a word.
struct Module {
    const Item* item = nullptr;
    const double* arguments = nullptr;
    Key key{};
};

/// A production being applied.
struct Application {
    const Production* production = nullptr;
    /// The values of its formal arguments.
    const double* bound = nullptr;
    /// The parent of its modules' keys.
    Key draw{};
    Key calls{};
};

[[noreturn]] void throwNotFinite(const Formula& formula, double value);
[[noreturn]] void throwNegativeProbability(const Formula& formula, double value);

inline double valueOf(const Formula& formula, const double* bound, Key calls) {
    using Form = Formula::Form;
    const double value = formula.form == Form::Product   ? bound[formula.argument] * formula.constant
                         : formula.form == Form::Sum     ? bound[formula.argument] + formula.constant
                         : formula.form == Form::General ? evaluate(formula.expression, bound, calls)
                                                         : formula.constant;
    if (!std::isfinite(value)) [[unlikely]] {
        throwNotFinite(formula, value);
    }
    return value;
}

/// The item's arguments: the program's constants, or else worked out into `room`.
inline const double* argumentsOf(const Program& program, const Item& item, const double* bound, Key calls,
                                 double* room) {
    if (!item.varies) {
        return program.constants.data() + item.firstArgument;
    }
    for (std::size_t index = 0; index < item.argumentCount; ++index) {
        room[index] = valueOf(program.formulas[item.firstArgument + index], bound, calls);
    }
    return room;
}

inline Application applicationOf(const Production& rule, const double* bound, Key draw) {
    return {&rule, bound, draw, rule.callsRandom ? childKey(childKey(draw, 0), rule.ordinal) : Key{}};
}

inline Application axiomOf(const Program& program) {
    return {&program.axiom, nullptr, program.seed, childKey(program.seed, afterEveryStep)};
}

/// Chooses among rules in order of precedence. `bind(rule)` says whether its patterns match, and if so leaves the
/// values of its formal arguments in `bound`. The result has no production if the module stays as it is.
template <class Bind>
Application chooseAmong(std::span<const Production> rules, const double* bound, Key draw, Bind bind) {
    const auto match = [&](const Production& rule) {
        if (!bind(rule)) {
            return Application{};
        }
        const Application found = applicationOf(rule, bound, draw);
        return !rule.condition || valueOf(*rule.condition, bound, found.calls) != 0 ? found : Application{};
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
                const double probability = valueOf(*rule.probability, bound, found.calls);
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

/// `chooseAmong` for rules that look at one module alone.
Application chooseAlone(std::span<const Production> rules, const double* arguments, Key draw);

/// For a type whose rules look at one module alone.
inline Application chooseRule(const ModuleType& type, const double* arguments, Key draw) {
    if (type.certain) {
        return applicationOf(type.rules.front(), arguments, draw);
    }
    if (type.odds.empty()) {
        return chooseAlone(type.rules, arguments, draw);
    }
    std::size_t passed = 0;
    for (const std::uint64_t least : type.odds) {
        passed += static_cast<std::uint64_t>(draw) >> 11U >= least ? 1 : 0;
    }
    return passed < type.odds.size() ? applicationOf(type.rules[passed], arguments, draw) : Application{};
}

/// Calls `visit(item, arguments)` for each module of the successor.
template <class Visit>
void forEachProduct(const Program& program, const Application& applied, Visit&& visit) {
    double room[maxArguments];
    for (const Item& item : applied.production->successor) {
        visit(item, argumentsOf(program, item, applied.bound, applied.calls, room));
    }
}

/// Calls `visit(item, arguments)` for what the module is drawn as. Returns the work that this took.
template <class Visit>
std::uint32_t forEachMeant(const Program& program, const Module& module, Visit&& visit) {
    const auto& meanings = program.types[module.item->type].meanings;
    if (!meanings.empty()) {
        const Application meaning = chooseAlone(meanings, module.arguments, childKey(module.key, afterEveryStep));
        if (meaning.production != nullptr) {
            forEachProduct(program, meaning, visit);
            return meaning.production->cost + meaning.production->ordinal;
        }
    }
    visit(*module.item, module.arguments);
    return static_cast<std::uint32_t>(meanings.size());
}

} // namespace linden
