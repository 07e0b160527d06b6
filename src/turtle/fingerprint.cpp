#include "turtle/build_model.hpp"

#include "growth/program.hpp"

#include <bit>
#include <concepts>

namespace linden {
namespace {

class Hasher {
public:
    [[nodiscard]] std::uint64_t value() const { return static_cast<std::uint64_t>(key_); }

    template <class... Values>
    void addAll(const Values&... values) {
        (add(values), ...);
    }

private:
    void add(std::integral auto number) { key_ = childKey(key_, static_cast<std::uint64_t>(number)); }
    void add(const std::ranges::sized_range auto& list) {
        add(list.size());
        for (const auto& value : list) {
            add(value);
        }
    }
    template <class T>
    void add(const std::optional<T>& value) {
        add(value.has_value());
        if (value) {
            add(*value);
        }
    }
    void add(double number) { add(std::bit_cast<std::uint64_t>(number)); }
    void add(const EnvelopeSpec& envelope) {
        addAll(static_cast<int>(envelope.shape), envelope.sizes);
        if (envelope.mesh) {
            add(*envelope.mesh);
        }
    }
    /// A Model holds its meshes, so no other mesh can have the address of one while it is kept.
    void add(const ShapeDefinition& shape) { addAll(shape.name, std::bit_cast<std::uintptr_t>(shape.mesh.get())); }
    void add(const Instruction& instruction) {
        addAll(static_cast<int>(instruction.op), instruction.index, std::bit_cast<std::uint64_t>(instruction.constant));
    }
    void add(const Expression& expression) { add(expression.code); }
    void add(const ModuleTemplate& module) { addAll(module.symbol, module.arguments, static_cast<int>(module.query)); }
    void add(const ModulePattern& pattern) { addAll(pattern.symbol, pattern.argumentCount); }
    void add(const Rule& rule) {
        const auto& [left, predecessor, right, condition, successor, probability, location] = rule;
        addAll(left, predecessor, right, condition, successor, probability);
    }

    Key key_{};
};

constexpr auto turtleKeys =
    std::to_array<std::string_view>({"angle", "step", "width", "step scale", "width scale", "heading", "tropism",
                                     "elasticity", "leaf size", "pipe exponent", "least width"});

/// All that both rewriting and drawing may depend on, but for the iteration count and the turtle's numbers.
Hasher hashRules(const Grammar& grammar) {
    // Every member is named, so that a new one does not compile until it is hashed or passed over here.
    const auto& [symbols, axiom, rules, meanings, decompositions, params, curves, iterations, iterationFraction, seed,
                 ignored, considered, envelope, shapes, settings, cpfg, warnings] = grammar;
    // A cpfg model depends on its files too, so `CpfgGrower` compares those itself.
    Hasher hasher;
    hasher.addAll(symbols, axiom, rules, meanings, seed, ignored, considered, settings.text("pipe model") == "on",
                  settings.text("relative width") == "on");
    hasher.addAll(decompositions);
    return hasher;
}

} // namespace

std::uint64_t derivationFingerprint(const Grammar& grammar, const Program& program) {
    const Settings& settings = grammar.settings;
    const double count = program.iterations + program.fraction;
    Hasher hasher = hashRules(grammar);
    hasher.addAll(program.features.has(Feature::IterationCount) ? count : -1);
    if (!program.features.has(Feature::Sensing) && !program.features.has(Feature::Queries)) {
        return hasher.value();
    }
    // A width can be sensed only by its shadow, and the pipe model's are found too late to cast one.
    const bool sensesWidth =
        settings.text("pipe model") != "on" && std::ranges::any_of(program.types, [](const ModuleType& type) {
            return type.ruleSenses.light || type.meaningSenses.light || type.decompositionSenses.light;
        });
    for (const std::string_view key : turtleKeys) {
        hasher.addAll(key != "width" || sensesWidth ? settings.numbers(key, count) : std::vector<double>{});
    }
    for (const ShapeDefinition& shape : grammar.shapes) {
        hasher.addAll(shape.name, shape.middle, shape.shadeRadius);
    }
    std::optional<EnvelopeSpec> envelope = grammar.envelope;
    for (Expression& size : envelope ? std::span(envelope->sizes) : std::span<Expression>()) {
        size = bindIterations(size, count);
    }
    hasher.addAll(envelope, settings.text("prune") == "on");
    return hasher.value();
}

std::uint64_t geometryFingerprint(const Grammar& grammar) {
    const Settings& settings = grammar.settings;
    Hasher hasher = hashRules(grammar);
    hasher.addAll(grammar.iterations, grammar.iterationFraction, grammar.envelope, grammar.shapes,
                  settings.text("prune") == "on", settings.text("cut branches"), settings.text("color by") == "light");
    for (const std::string_view key : turtleKeys) {
        const Setting* setting = settings.find(key);
        hasher.addAll(setting != nullptr ? setting->numbers : std::vector<Expression>{});
    }
    return hasher.value();
}

} // namespace linden
