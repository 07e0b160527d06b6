#include "growth/program.hpp"

#include "base/shape_table.hpp"
#include "growth/cut_branches.hpp"
#include "growth/environment.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <string_view>

namespace linden {
namespace {

/// The work of a call to the maths library, in the units of a WorkBudget.
constexpr std::uint32_t libraryCallCost = 8;

/// The amounts that settings give to symbols with no argument.
using Defaults = std::map<const TurtleSymbol*, double>;

/// There is no `default`, so that the compiler asks which feature a new operation is.
FeatureSet featuresOf(const Expression& expression) {
    FeatureSet features;
    for (const Instruction& instruction : expression.code) {
        // clang-format off
        switch (instruction.op) {
        using enum Op;
        case Random: case Normal: features.add(Feature::Chance); break;
        case Iterations: features.add(Feature::IterationCount); break;
        case Op::Sense: features.add(instruction.index == 0 ? Feature::Iteration : Feature::Sensing); break;
        case CurveData: case Curve:
        case Constant: case Argument: case Negate: case Not: case Add: case Subtract: case Multiply: case Divide:
        case Remainder: case Power: case Less: case LessOrEqual: case Greater: case GreaterOrEqual: case Equal:
        case NotEqual: case And: case Or: case If: case Sin: case Cos: case Tan: case Asin: case Acos: case Atan:
        case Atan2: case Sqrt: case Abs: case Floor: case Ceil: case Min: case Max: case Exp: case Log: break;
        }
        // clang-format on
    }
    return features;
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
        cost += callsLibrary ? libraryCallCost : 1;
    }
    return cost;
}

bool needsEnvironment(const FeatureSet& features) {
    using enum Feature;
    return growsByStep(features) || features.has(PartialStep) || features.has(Ancestry) || features.has(LightColors);
}

double fractionAfter(const Grammar& grammar, int iterations) {
    return grammar.iterations == iterations ? grammar.iterationFraction : 0;
}

void numberDrawn(std::span<Item> meaning) {
    std::uint16_t segments = 0;
    std::uint16_t shapes = 0;
    for (Item& item : meaning) {
        if (drawsSegment(item.action)) {
            item.drawnBefore = segments++;
        } else if (item.action == Action::Shape || item.action == Action::ClosePolygon) {
            item.drawnBefore = shapes++;
        }
    }
}

std::size_t boundCount(const Rule& rule) {
    std::size_t count = 0;
    for (const auto* patterns : {&rule.left, &rule.predecessor, &rule.right}) {
        for (const ModulePattern& pattern : *patterns) {
            count += static_cast<std::size_t>(pattern.argumentCount);
        }
    }
    return count;
}

bool hasContext(const Production& rule) {
    return !rule.left.empty() || !rule.right.empty();
}

bool alwaysMatches(const Production& rule) {
    return !hasContext(rule) && rule.predecessor.size() == 1 && !rule.condition;
}

bool mayMatchLater(const Production& rule) {
    return rule.probability || (rule.condition && (rule.senses.iteration || usesChance(rule.condition->expression)));
}

/// Finds by bisection the least key for which `chooseAmong` skips each rule, so that both agree to the last bit.
std::vector<std::uint64_t> thresholdsOf(const std::vector<Production>& rules) {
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
    std::vector<std::uint64_t> thresholds;
    for (const double passed : sums) {
        std::uint64_t kept = 0;
        for (std::uint64_t bit = std::uint64_t{1} << uniformBits; bit > 0; bit /= 2) {
            const std::uint64_t last = kept + bit - 1;
            kept +=
                last >> uniformBits == 0 && passed > uniform(Key{last << droppedBits}) * std::max(sum, 1.0) ? bit : 0;
        }
        thresholds.push_back(kept);
    }
    return thresholds;
}

bool isTwig(std::span<const Item> inside) {
    const auto ignored = [](const Item& item) { return item.action == Action::None && !item.varies; };
    return inside.size() >= 2 && (inside[0].action == Action::Yaw || inside[0].action == Action::Pitch) &&
           drawsSegment(inside[1].action) && std::ranges::all_of(inside.subspan(2), ignored);
}

/// Marks where the streaming route can save work in the last two steps.
void noteShortcuts(Program& program) {
    for (Item& item : program.items) {
        item.opensTwig = item.branchLength > 0 && isTwig({&item + 1, item.branchLength - 1});
    }
    std::vector<bool> byThresholds;
    byThresholds.reserve(program.types.size());
    for (const ModuleType& type : program.types) {
        byThresholds.push_back(!type.thresholds.empty() && type.meanings.empty() &&
                               std::ranges::none_of(type.rules, &Production::successorHasMeanings));
    }
    for (ModuleType& type : program.types) {
        for (Production& rule : type.rules) {
            const auto count = static_cast<std::size_t>(std::ranges::count(rule.successor, false, &Item::inert));
            rule.choosesAhead =
                count > 0 && count <= mostChosenAhead && std::ranges::all_of(rule.successor, [&](const Item& item) {
                    return item.inert || byThresholds[item.type];
                });
        }
    }
}

class Compiler {
public:
    Compiler(const Grammar& grammar, int iterations, Defaults defaults)
        : grammar_(grammar), defaults_(std::move(defaults)) {
        assert(iterations >= 0);
        program_.iterations = iterations;
        program_.fraction = fractionAfter(grammar, iterations);
        program_.seed = seedKey(grammar.seed);
        program_.features.add(Feature::PartialStep, program_.fraction > 0);
        program_.features.add(Feature::Decomposition, !grammar.decompositions.empty());
        program_.features.add(Feature::Pruning, grammar.envelope && grammar.settings.text("prune") == "on");
        program_.features.add(Feature::Ancestry, !grammar.settings.text("cut branches").empty());
        program_.features.add(Feature::LightColors, grammar.settings.text("color by") == "light");
    }

    Program run() && {
        std::size_t itemCount = grammar_.axiom.size();
        for (const auto* rules : {&grammar_.rules, &grammar_.meanings, &grammar_.decompositions}) {
            for (const Rule& rule : *rules) {
                itemCount += rule.successor.size();
                program_.mostBound = std::max(program_.mostBound, boundCount(rule));
            }
        }
        // Productions point into the items, which therefore must not move.
        program_.items.reserve(itemCount);

        program_.axiom.location = axiomLocation(grammar_);
        addSuccessor(program_.axiom, grammar_.axiom, 0);
        for (const Rule& rule : grammar_.rules) {
            addRule(rule, &ModuleType::rules);
        }
        for (const Rule& rule : grammar_.meanings) {
            addRule(rule, &ModuleType::meanings);
        }
        for (const Rule& rule : grammar_.decompositions) {
            addRule(rule, &ModuleType::decompositions);
        }
        markIgnored();
        noteMeanings(program_.axiom);
        for (ModuleType& type : program_.types) {
            finishType(type);
        }
        for (Item& item : program_.items) {
            if (isTurn(item.action) && (item.varies || program_.features.has(Feature::VariableTurns))) {
                item.action = Action::Call;
            }
            const ModuleType& type = program_.types[item.type];
            item.inert = type.rules.empty() && type.meanings.empty();
            item.drawnUnchanged = type.meanings.empty() && item.action != Action::Cut;
            item.isQuery = type.query != QueryKind::None;
            item.rulesSenseTurtle = type.ruleSenses.turtle;
            item.alwaysStays =
                type.rules.empty() && type.decompositions.empty() && item.action != Action::Cut && !type.mayChangeLater;
        }
        noteShortcuts(program_);
        return std::move(program_);
    }

private:
    [[nodiscard]] std::optional<ShapeId> shapeIdOf(std::string_view spelling) const {
        if (!spelling.starts_with('~')) {
            return std::nullopt;
        }
        const auto own = std::ranges::find(grammar_.shapes, spelling.substr(1), &ShapeDefinition::name);
        return own != grammar_.shapes.end() ? static_cast<ShapeId>(firstOwnShape + (own - grammar_.shapes.begin()))
                                            : findShape(spelling.substr(1));
    }

    /// The turtle carries every shape out alike.
    [[nodiscard]] const TurtleSymbol& turtleSymbolOf(std::string_view spelling, bool hasArguments) const {
        return findTurtleSymbol(shapeIdOf(spelling) ? "~sphere" : spelling, hasArguments);
    }

    TypeId typeOf(SymbolId symbol, std::size_t argumentCount) {
        const auto [entry, added] = typeIds_.try_emplace({symbol, argumentCount}, program_.types.size());
        if (added) {
            program_.types.push_back({symbol, static_cast<std::uint32_t>(argumentCount),
                                      turtleSymbolOf(grammar_.symbols[symbol], argumentCount > 0).action});
            program_.mostArguments = std::max(program_.mostArguments, argumentCount);
        }
        return entry->second;
    }

    Formula formulaOf(Expression expression, Production& owner) {
        if (&owner == &program_.axiom) {
            // Its only sense is `iteration`, which is 0.
            std::ranges::replace(expression.code, Instruction{Op::Sense}, Instruction{});
        }
        program_.features = program_.features | featuresOf(expression);
        for (Instruction& step : expression.code) {
            if (step.op == Op::Sense) {
                const auto sense = static_cast<Sense>(step.index);
                owner.senses.add({sense == Sense::Iteration, sense != Sense::Iteration, sense == Sense::Inside,
                                  sense >= Sense::Light});
                step = {Op::Argument, static_cast<std::uint32_t>(program_.mostBound) + step.index};
            }
        }
        Formula formula = toFormula(bindIterations(expression, program_.iterations + program_.fraction));
        owner.callsRandom |= usesChance(formula.expression);
        return formula;
    }

    Item itemOf(const ModuleTemplate& module, Production& owner) {
        const std::string_view spelling = grammar_.symbols[module.symbol];
        const TurtleSymbol& symbol = turtleSymbolOf(spelling, !module.arguments.empty());
        Item item{.type = typeOf(module.symbol, module.arguments.size()),
                  .firstArgument = static_cast<std::uint32_t>(program_.formulas.size()),
                  .action = symbol.action,
                  .argumentCount = static_cast<std::uint8_t>(module.arguments.size()),
                  .symbol = &symbol};
        for (const Expression& argument : module.arguments) {
            const Formula& formula = program_.formulas.emplace_back(formulaOf(argument, owner));
            program_.constants.push_back(formula.constant);
            item.varies |= formula.form != Formula::Form::Constant;
            owner.cost += costOf(formula);
        }
        if (module.query != QueryKind::None) {
            program_.types[item.type].query = module.query;
            program_.features.add(Feature::Queries);
        }
        // A query and a partial step both write arguments into the word.
        item.varies |= module.query != QueryKind::None || (program_.fraction > 0 && !module.arguments.empty());
        if (!module.arguments.empty() && symbol.argument != ArgumentUse::Ignored) {
            item.amount = symbol.sign * program_.constants[item.firstArgument];
        } else {
            item.amount = symbol.sign * (defaults_.contains(&symbol) ? defaults_[&symbol] : symbol.defaultAmount);
        }
        if (isTurn(item.action)) {
            item.turn = sinCosDegrees(item.amount);
        } else if (item.action == Action::Shape) {
            item.shape = shapeIdOf(spelling).value();
        }
        return item;
    }

    void addSuccessor(Production& owner, const std::vector<ModuleTemplate>& modules, std::uint32_t firstKey) {
        const std::size_t first = program_.items.size();
        for (const ModuleTemplate& module : modules) {
            Item item = itemOf(module, owner);
            item.keyIndex = firstKey++;
            program_.features.add(item.symbol->feature);
            program_.features.add(Feature::VariableArguments, item.varies);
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
            openPolygons += polygonStep(item.action);
            program_.features.add(Feature::SplitPolygons, openPolygons < 0);
        }
        program_.features.add(Feature::SplitPolygons, openPolygons != 0);
    }

    void noteFeatures(const Production& rule, bool isMeaning) {
        const auto isBracket = [&](TypeId type) { return bracketStep(program_.types[type].action) != 0; };
        const TypeId first = rule.predecessor.front();
        assert(std::ranges::none_of(rule.predecessor, isBracket));
        FeatureSet& features = program_.features;
        features.add(Feature::Chance, rule.probability.has_value());
        features.add(Feature::Conditions, rule.condition && !isMeaning);
        features.add(Feature::Context, hasContext(rule));
        features.add(Feature::LongContext, rule.left.size() > 1 || rule.right.size() > 1);
        features.add(Feature::BracketsInContext, std::ranges::any_of(rule.right, isBracket));
        features.add(Feature::LongPredecessor, rule.predecessor.size() > 1);
        features.add(Feature::SplitPolygons, polygonStep(program_.types[first].action) != 0);
    }
    void addRule(const Rule& rule, std::vector<Production> ModuleType::*list) {
        Production production{.location = rule.location};
        const auto typesOf = [&](const std::vector<ModulePattern>& patterns) {
            std::vector<TypeId> types;
            types.reserve(patterns.size());
            for (const ModulePattern& pattern : patterns) {
                types.push_back(typeOf(pattern.symbol, static_cast<std::size_t>(pattern.argumentCount)));
            }
            return types;
        };
        production.left = typesOf(rule.left);
        production.predecessor = typesOf(rule.predecessor);
        production.right = typesOf(rule.right);
        if (rule.condition) {
            production.condition = formulaOf(*rule.condition, production);
        }
        if (rule.probability) {
            production.probability = formulaOf(*rule.probability, production);
        }
        addSuccessor(production, rule.successor, 1);
        noteFeatures(production, list == &ModuleType::meanings);
        if (list == &ModuleType::meanings) {
            numberDrawn(std::span(program_.items).last(production.successor.size()));
        }

        ModuleType& type = program_.types[production.predecessor.front()];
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
            type.ignored = ignored[type.symbol] && bracketStep(type.action) == 0 && type.action != Action::Cut;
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
            type.ruleSenses.add(rule.senses);
            type.mayChangeLater |= mayMatchLater(rule);
            type.cost += static_cast<std::uint32_t>(rule.left.size() + rule.predecessor.size() + rule.right.size());
            type.cost += rule.condition ? costOf(*rule.condition) : 0;
            type.cost += rule.probability ? 2 * costOf(*rule.probability) : 0;
        }
        for (const Production& rule : type.decompositions) {
            type.decompositionSenses.add(rule.senses);
            type.mayChangeLater |= mayMatchLater(rule);
        }
        for (const Production& meaning : type.meanings) {
            type.meaningSenses.add(meaning.senses);
        }
        // What such a meaning draws, and so what rules sense, changes with each step.
        type.mayChangeLater |= type.meaningSenses.iteration;
        type.thresholds = thresholdsOf(type.rules);
        type.firstRuleApplies =
            !type.rules.empty() && alwaysMatches(type.rules.front()) && !type.rules.front().probability;
    }

    const Grammar& grammar_;
    Defaults defaults_;
    Program program_;
    std::map<std::pair<SymbolId, std::size_t>, TypeId> typeIds_;
};

} // namespace

bool Program::uses(Action action) const {
    return std::ranges::find(items, action, &Item::action) != items.end();
}

Program compile(const Grammar& grammar, int iterations, const FeatureSet& more) {
    const double count = iterations + fractionAfter(grammar, iterations);
    Defaults defaults;
    for (const TurtleSymbol& symbol : turtleSymbols()) {
        if (!symbol.defaultSetting.empty()) {
            defaults[&symbol] = grammar.settings.number(symbol.defaultSetting, count).value_or(symbol.defaultAmount);
        }
    }
    Program program = Compiler(grammar, iterations, std::move(defaults)).run();
    program.features = program.features | more;
    std::optional<Envelope> envelope;
    if (grammar.envelope) {
        envelope.emplace(*grammar.envelope, count);
    }
    if (needsEnvironment(program.features)) {
        program.environment = std::make_shared<Environment>(
            Environment{turtleSettings(grammar, program), std::move(envelope), readCutBranches(grammar.settings)});
    }
    return program;
}

Program compileForGrowth(const Grammar& grammar, int iterations) {
    Program program = Compiler(grammar, iterations, {}).run();
    if (needsEnvironment(program.features)) {
        try {
            return compile(grammar, iterations);
        } catch (const ModelError&) {
            program.environment = std::make_shared<Environment>();
        }
    }
    return program;
}

} // namespace linden
