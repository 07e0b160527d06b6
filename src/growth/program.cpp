#include "growth/program.hpp"

#include "base/command_names.hpp"
#include "base/shape_kind.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

namespace linden {
namespace {

/// What symbols with no argument use.
struct Defaults {
    double angle = 90;
    double stepScale = 0.9;
    double widthScale = 0.7;
};

struct Command {
    Action action = Action::None;
    std::uint8_t variant = 0;
};

/// In the order of `commandNames`.
constexpr std::array<Action, commandNames.size()> namedActions{Action::ScaleAngle,     Action::ScaleWidth,
                                                               Action::NextColor,      Action::Droop,
                                                               Action::LevelAsLparser, Action::SwapBearing};

/// What stands in for a missing argument.
double usualAmount(Action action, const Defaults& defaults) {
    // clang-format off
    switch (action) {
    case Action::ScaleStep: return defaults.stepScale;
    case Action::ScaleWidth: return defaults.widthScale;
    case Action::NextColor: return 1;
    case Action::ScaleAngle: return 0.9;
    case Action::Droop: return 0.2;
    default: return defaults.angle;
    }
    // clang-format on
}

Action tuned(Action action) {
    return action == Action::Yaw     ? Action::TunedYaw
           : action == Action::Pitch ? Action::TunedPitch
           : action == Action::Roll  ? Action::TunedRoll
                                     : action;
}

Command commandFor(std::string_view symbol, bool bare) {
    if (symbol.starts_with('~')) {
        if (const auto* name = std::ranges::find(commandNames, symbol.substr(1)); name != commandNames.end()) {
            return {namedActions.at(static_cast<std::size_t>(name - commandNames.begin()))};
        }
        const auto* name = std::ranges::find(shapeNames, symbol.substr(1));
        return name == shapeNames.end() ? Command{}
                                        : Command{Action::Shape, static_cast<std::uint8_t>(name - shapeNames.begin())};
    }
    // clang-format off
    switch (symbol.size() == 1 ? symbol[0] : ' ') {
    case 'F': return {Action::Draw};
    case 'G': return {Action::DrawOffPolygon};
    case 'f': return {Action::Move};
    case 'g': return {Action::MoveOffPolygon};
    case '+': case '|': return {Action::Yaw};
    case '-': return {Action::Yaw, reversedTurn};
    case '^': return {Action::Pitch};
    case '&': return {Action::Pitch, reversedTurn};
    case '/': case '>': return {Action::Roll};
    case '\\': case '<': return {Action::Roll, reversedTurn};
    case '$': return {Action::Level};
    case '[': return {Action::Push};
    case ']': return {Action::Pop};
    case '%': return {Action::Cut};
    case '!': return {bare ? Action::ScaleWidth : Action::SetWidth};
    case '"': return {Action::ScaleStep};
    case '\'': return {bare ? Action::NextColor : Action::SetColor};
    case '_': return {bare ? Action::None : Action::SetElasticity};
    case '{': return {Action::OpenPolygon};
    case '.': return {Action::Vertex};
    case '}': return {Action::ClosePolygon};
    default: return {};
    }
    // clang-format on
}

Formula toFormula(Expression expression) {
    using Form = Formula::Form;
    const auto& code = expression.code;
    Formula formula;
    if (const auto value = constantValue(expression); value && std::isfinite(*value)) {
        formula = {Form::Constant, 0, *value};
    } else if (code.size() == 1 && code[0].op == Op::Argument) {
        formula = {Form::Product, code[0].index, 1};
    } else if (code.size() == 3) {
        const bool swapped = code[0].op == Op::Constant && code[2].op != Op::Subtract;
        const Instruction& variable = code[swapped ? 1 : 0];
        const Instruction& fixed = code[swapped ? 0 : 1];
        if (variable.op == Op::Argument && fixed.op == Op::Constant) {
            if (code[2].op == Op::Multiply) {
                formula = {Form::Product, variable.index, fixed.constant};
            } else if (code[2].op == Op::Add || code[2].op == Op::Subtract) {
                formula = {Form::Sum, variable.index, code[2].op == Op::Add ? fixed.constant : -fixed.constant};
            }
        }
    }
    formula.expression = std::move(expression);
    return formula;
}

std::uint32_t costOf(const Formula& formula) {
    if (formula.form != Formula::Form::General) {
        return formula.form == Formula::Form::Constant ? 0 : 1;
    }
    std::uint32_t cost = 2;
    for (const Instruction& instruction : formula.expression.code) {
        const bool callsLibrary =
            instruction.op >= Op::Sin || instruction.op == Op::Power || instruction.op == Op::Remainder;
        cost += callsLibrary ? 8 : 1;
    }
    return cost;
}

bool hasContext(const Production& rule) {
    return !rule.left.empty() || !rule.right.empty();
}

bool alwaysMatches(const Production& rule) {
    return !hasContext(rule) && rule.predecessor.size() == 1 && !rule.condition;
}

/// Finds by bisection where `chooseAmong` would pass each rule by, so that both agree to the last bit.
std::vector<std::uint64_t> oddsOf(const std::vector<Production>& rules) {
    std::vector<double> sums;
    double sum = 0;
    for (const Production& rule : rules) {
        if (!alwaysMatches(rule) || !rule.probability || rule.probability->form != Formula::Form::Constant ||
            rule.probability->constant < 0) {
            return {};
        }
        sum += rule.probability->constant;
        sums.push_back(sum);
    }
    if (!std::isfinite(sum)) {
        return {};
    }
    std::vector<std::uint64_t> odds;
    for (const double passed : sums) {
        std::uint64_t kept = 0;
        for (std::uint64_t bit = std::uint64_t{1} << 53U; bit > 0; bit /= 2) {
            const std::uint64_t last = kept + bit - 1;
            kept += last >> 53U == 0 && passed > uniform(Key{last << 11U}) * std::max(sum, 1.0) ? bit : 0;
        }
        odds.push_back(kept);
    }
    return odds;
}

class Compiler {
public:
    Compiler(const Grammar& grammar, int iterations, Defaults defaults) : grammar_(grammar), defaults_(defaults) {
        program_.iterations = iterations;
        program_.seed = seedKey(grammar.seed);
    }

    Program run() && {
        std::size_t itemCount = grammar_.axiom.size();
        for (const auto* rules : {&grammar_.rules, &grammar_.meanings}) {
            for (const Rule& rule : *rules) {
                itemCount += rule.successor.size();
            }
        }
        // Productions point into the items, which therefore must not move.
        program_.items.reserve(itemCount);

        program_.axiom.location = grammar_.axiom.empty() ? Location{} : grammar_.axiom.front().location;
        addSuccessor(program_.axiom, grammar_.axiom, 0);
        for (const Rule& rule : grammar_.rules) {
            addRule(rule, &ModuleType::rules);
        }
        for (const Rule& rule : grammar_.meanings) {
            addRule(rule, &ModuleType::meanings);
        }
        markIgnored();
        noteMeanings(program_.axiom);
        for (ModuleType& type : program_.types) {
            finishType(type);
        }
        // Other grammars keep the turns that are worked out in advance.
        const bool turnsVary = program_.traits.uses(Action::ScaleAngle) || program_.traits.uses(Action::LevelAsLparser);
        for (Item& item : program_.items) {
            item.action = turnsVary ? tuned(item.action) : item.action;
            const ModuleType& type = program_.types[item.type];
            item.inert = type.rules.empty() && type.meanings.empty();
            item.drawnAsItIs = type.meanings.empty() && item.action != Action::Cut;
        }
        return std::move(program_);
    }

private:
    TypeId typeOf(SymbolId symbol, std::size_t argumentCount) {
        const auto [entry, added] = typeIds_.try_emplace({symbol, argumentCount}, program_.types.size());
        if (added) {
            program_.types.push_back({symbol, static_cast<std::uint32_t>(argumentCount),
                                      commandFor(grammar_.symbols[symbol], argumentCount == 0).action});
            program_.mostArguments = std::max(program_.mostArguments, argumentCount);
        }
        return entry->second;
    }

    Formula formulaOf(const Expression& expression, Production& owner) {
        program_.traits.iterationsInRules |= usesIterations(expression);
        Formula formula = toFormula(bindIterations(expression, program_.iterations));
        owner.callsRandom |= usesChance(formula.expression);
        program_.traits.chance |= owner.callsRandom;
        return formula;
    }

    Item itemOf(const ModuleTemplate& module, Production& owner) {
        const std::string& symbol = grammar_.symbols[module.symbol];
        const Command command = commandFor(symbol, module.arguments.empty());
        Item item{.type = typeOf(module.symbol, module.arguments.size()),
                  .firstArgument = static_cast<std::uint32_t>(program_.formulas.size()),
                  .action = command.action,
                  .argumentCount = static_cast<std::uint8_t>(module.arguments.size()),
                  .variant = command.variant};
        for (const Expression& argument : module.arguments) {
            const Formula& formula = program_.formulas.emplace_back(formulaOf(argument, owner));
            program_.constants.push_back(formula.constant);
            item.varies |= formula.form != Formula::Form::Constant;
            owner.cost += costOf(formula);
        }
        item.amount =
            module.arguments.empty() ? usualAmount(item.action, defaults_) : program_.constants[item.firstArgument];
        if (symbol == "|") {
            item.variant = halfTurn;
            item.turn = sinCosDegrees(180);
        } else if (!item.varies) {
            item.turn = sinCosDegrees(item.variant == reversedTurn ? -item.amount : item.amount);
        }
        return item;
    }

    void addSuccessor(Production& owner, const std::vector<ModuleTemplate>& modules, std::uint32_t firstKey) {
        const std::size_t first = program_.items.size();
        Traits& traits = program_.traits;
        for (const ModuleTemplate& module : modules) {
            Item item = itemOf(module, owner);
            item.keyIndex = firstKey++;
            traits.actions |= 1U << static_cast<unsigned>(item.action);
            traits.variableArguments |= item.varies;
            traits.needsWholeWord |= item.action == Action::Cut;
            program_.items.push_back(item);
        }
        const std::span<Item> successor = std::span(program_.items).subspan(first);
        measureBranches(successor);
        owner.successor = successor;
        owner.cost += static_cast<std::uint32_t>(successor.size()) + 2;
    }

    void measureBranches(std::span<Item> successor) {
        std::vector<Item*> branches;
        int openPolygons = 0;
        for (Item& item : successor) {
            if (item.action == Action::Push) {
                branches.push_back(&item);
            } else if (item.action == Action::Pop && !branches.empty()) {
                branches.back()->branchLength = static_cast<std::uint32_t>(&item - branches.back());
                branches.pop_back();
            }
            openPolygons += item.action == Action::OpenPolygon ? 1 : item.action == Action::ClosePolygon ? -1 : 0;
            program_.traits.polygonsAreLocal &= openPolygons >= 0;
        }
        program_.traits.polygonsAreLocal &= openPolygons == 0;
    }

    void addRule(const Rule& rule, std::vector<Production> ModuleType::*list) {
        Production production{.location = rule.location};
        std::size_t bound = 0;
        const auto typesOf = [&](const std::vector<ModulePattern>& patterns) {
            std::vector<TypeId> types;
            for (const ModulePattern& pattern : patterns) {
                types.push_back(typeOf(pattern.symbol, static_cast<std::size_t>(pattern.argumentCount)));
                bound += static_cast<std::size_t>(pattern.argumentCount);
            }
            return types;
        };
        production.left = typesOf(rule.left);
        production.predecessor = typesOf(rule.predecessor);
        production.right = typesOf(rule.right);
        program_.mostBound = std::max(program_.mostBound, bound);
        if (rule.condition) {
            production.condition = formulaOf(*rule.condition, production);
        }
        if (rule.probability) {
            production.probability = formulaOf(*rule.probability, production);
        }
        addSuccessor(production, rule.successor, 1);

        Traits& traits = program_.traits;
        traits.chance |= rule.probability.has_value();
        traits.needsWholeWord |= hasContext(production) || production.predecessor.size() > 1;
        for (const TypeId type : production.right) {
            const Action action = program_.types[type].action;
            traits.bracketsInContext |= action == Action::Push || action == Action::Pop;
        }
        ModuleType& type = program_.types[production.predecessor.front()];
        traits.needsWholeWord |= type.action == Action::Push || type.action == Action::Pop;
        traits.polygonsAreLocal &= type.action != Action::OpenPolygon && type.action != Action::ClosePolygon;
        production.number = program_.ruleCount++;
        production.ordinal = static_cast<std::uint32_t>((type.*list).size());
        (type.*list).push_back(std::move(production));
    }

    void markIgnored() {
        std::vector<bool> ignored(grammar_.symbols.size(), grammar_.considered.has_value());
        for (const SymbolId symbol : grammar_.considered.value_or(std::vector<SymbolId>{})) {
            ignored[symbol] = false;
        }
        for (const SymbolId symbol : grammar_.ignored) {
            ignored[symbol] = true;
        }
        for (ModuleType& type : program_.types) {
            type.ignored = ignored[type.symbol] && type.action != Action::Push && type.action != Action::Pop &&
                           type.action != Action::Cut;
        }
    }

    void noteMeanings(Production& rule) const {
        rule.successorHasMeanings = std::ranges::any_of(
            rule.successor, [&](const Item& item) { return !program_.types[item.type].meanings.empty(); });
    }

    void finishType(ModuleType& type) {
        std::ranges::stable_partition(type.rules, hasContext);
        for (Production& rule : type.rules) {
            noteMeanings(rule);
            type.chancy |= rule.probability || (rule.condition && usesChance(rule.condition->expression));
            type.cost += static_cast<std::uint32_t>(rule.left.size() + rule.predecessor.size() + rule.right.size());
            type.cost += rule.condition ? costOf(*rule.condition) : 0;
            type.cost += rule.probability ? 2 * costOf(*rule.probability) : 0;
        }
        type.odds = oddsOf(type.rules);
        type.certain = !type.rules.empty() && alwaysMatches(type.rules.front()) && !type.rules.front().probability;
    }

    const Grammar& grammar_;
    Defaults defaults_;
    Program program_;
    std::map<std::pair<SymbolId, std::size_t>, TypeId> typeIds_;
};

} // namespace

Program compile(const Grammar& grammar, int iterations) {
    Defaults defaults;
    defaults.angle = grammar.settings.number("angle", iterations).value_or(defaults.angle);
    defaults.stepScale = grammar.settings.number("step scale", iterations).value_or(defaults.stepScale);
    defaults.widthScale = grammar.settings.number("width scale", iterations).value_or(defaults.widthScale);
    return Compiler(grammar, iterations, defaults).run();
}

Program compileForGrowth(const Grammar& grammar, int iterations) {
    return Compiler(grammar, iterations, {}).run();
}

} // namespace linden
