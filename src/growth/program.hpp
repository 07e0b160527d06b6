// A Grammar compiled for one iteration count: symbols resolved, constants folded, sines and cosines precomputed.
#pragma once

#include "base/degrees.hpp"
#include "grammar/grammar.hpp"
#include "language/turtle_symbols.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace linden {

/// An expression, with the commonest forms picked out so that they need no interpreter.
struct Formula {
    enum class Form : std::uint8_t { Constant, Product, Sum, General };
    Form form = Form::General;
    /// Product and Sum are `arguments[argument]` times, or plus, `constant`.
    std::uint32_t argument = 0;
    double constant = 0;
    Expression expression;
};

/// An index into Program::types.
using TypeId = std::uint32_t;

/// One module of the axiom or of a successor. A module of a derived word is an Item and the values of its arguments.
struct Item {
    TypeId type = 0;
    /// Its random key is this child of its successor's key.
    std::uint32_t keyIndex = 0;
    /// Into Program::formulas and Program::constants alike.
    std::uint32_t firstArgument = 0;
    /// For a `[`: how many items follow, its `]` included.
    std::uint32_t branchLength = 0;
    Action action = Action::None;
    std::uint8_t argumentCount = 0;
    /// Some argument is not a constant, so `amount` and `turn` do not hold.
    bool varies = false;
    /// It has neither rules nor meanings.
    bool inert = true;
    /// It has no meanings, and is not a cut.
    bool drawnUnchanged = true;
    /// For a `[`: it holds a constant yaw or pitch, a segment, and then only constants that the turtle ignores.
    bool opensTwig = false;
    /// As its type says, for loops that look no further than the item.
    bool isQuery = false;
    bool rulesSenseTurtle = false;
    /// It has no rules or decompositions, is not a cut, and gives no reason for another step.
    bool alwaysStays = true;
    /// The ShapeId, if it is a shape.
    std::uint8_t shape = 0;
    /// In a meaning: how many segments come before this segment, or shapes and polygons before this one.
    std::uint16_t drawnBefore = 0;
    const TurtleSymbol* symbol = nullptr;
    /// As in Operands; and for a turn, the sine and cosine of that many degrees.
    double amount = 0;
    SinCos turn;
};

/// Which senses some expressions read. Each takes more work than the one before.
struct SenseUse {
    bool iteration = false;
    /// Any but `iteration`.
    bool turtle = false;
    bool inside = false;
    bool light = false;

    void add(const SenseUse& other) {
        iteration |= other.iteration;
        turtle |= other.turtle;
        inside |= other.inside;
        light |= other.light;
    }
};

struct Environment;

inline constexpr std::size_t mostChosenAhead = 16;

/// A rule, a meaning, a decomposition or the axiom.
struct Production {
    std::span<const Item> successor;
    std::vector<TypeId> left;
    std::vector<TypeId> predecessor;
    std::vector<TypeId> right;
    std::optional<Formula> condition;
    std::optional<Formula> probability;
    /// Its place among the rules for its type, in file order. It keys the rule's calls of `random`.
    std::uint32_t ordinal = 0;
    /// Its place among all rules and meanings.
    std::uint32_t number = 0;
    /// The work of applying it, in the units of a WorkBudget.
    std::uint32_t cost = 0;
    bool callsRandom = false;
    bool successorHasMeanings = false;
    /// Its modules that are not inert number from 1 to `mostChosenAhead`, and all choose by `thresholds` among
    /// successors with no meanings.
    bool choosesAhead = false;
    SenseUse senses;
    Location location;
};

/// A symbol with a number of arguments, which is what a rule matches.
struct ModuleType {
    SymbolId symbol = 0;
    std::uint32_t argumentCount = 0;
    Action action = Action::None;
    /// Context matching skips it.
    bool ignored = false;
    /// A module that stays as it is in one step may yet change in a later one, though its neighbours stay too.
    bool mayChangeLater = false;
    bool firstRuleApplies = false;
    /// The work of choosing a rule.
    std::uint32_t cost = 1;
    /// In order of precedence.
    std::vector<Production> rules;
    std::vector<Production> meanings;
    /// If every rule always matches and has a constant probability: their cumulative distribution, to compare with
    /// the top `uniformBits` of a key.
    std::vector<std::uint64_t> thresholds;
    std::vector<Production> decompositions;
    SenseUse ruleSenses;
    SenseUse meaningSenses;
    SenseUse decompositionSenses;
    QueryKind query = QueryKind::None;
};

/// How many of a key's bits `uniform` uses, and how many it drops.
inline constexpr unsigned uniformBits = 53;
inline constexpr unsigned droppedBits = 64 - uniformBits;
/// Move-only, because its productions point into `items`.
struct Program {
    Program() = default;
    Program(Program&&) = default;
    Program& operator=(Program&&) = default;

    std::vector<Item> items;
    std::vector<Formula> formulas;
    std::vector<double> constants;
    std::vector<ModuleType> types;
    Production axiom;
    std::uint32_t ruleCount = 0;
    Key seed{};
    int iterations = 0;
    /// The share of one more step that follows those.
    double fraction = 0;
    /// The most arguments that a module has, and that a rule binds.
    std::size_t mostArguments = 0;
    /// Formulas read each Sense as an argument, from `mostBound` on.
    std::size_t mostBound = 0;
    /// Null unless it senses, queries, prunes, decomposes or ends in part of a step. An Interpreter then draws it.
    std::shared_ptr<const Environment> environment;
    /// What it uses, which decides the routes that can grow it.
    FeatureSet features;
    /// What a StepCache knows its words by. Without it, none are kept.
    std::optional<std::uint64_t> derivation;

    /// A partial one counts.
    [[nodiscard]] int steps() const { return iterations + (fraction > 0 ? 1 : 0); }

    /// Whether the axiom or any successor has such a symbol.
    [[nodiscard]] bool uses(Action action) const;
};

inline Location axiomLocation(const Grammar& grammar) {
    return grammar.axiom.empty() ? Location{} : grammar.axiom.front().location;
}

/// The grammar's fraction of a step follows only its own iteration count. Throws ModelError for a setting that is out
/// of range at this count. `more` are features that the caller needs of it.
Program compile(const Grammar& grammar, int iterations, const FeatureSet& more = {});

/// As `compile`, but never throws: turns and scales are left at their defaults if growth does not depend on them, or
/// if a setting is out of range.
Program compileForGrowth(const Grammar& grammar, int iterations);

} // namespace linden
