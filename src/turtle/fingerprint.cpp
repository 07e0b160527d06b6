#include "turtle/build_model.hpp"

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

} // namespace

std::uint64_t geometryFingerprint(const Grammar& grammar) {
    // Every member is named, so that a new one does not compile until it is hashed or passed over here.
    const auto& [symbols, axiom, rules, meanings, decompositions, params, iterations, iterationFraction, seed, ignored,
                 considered, envelope, shapes, settings, cpfg, warnings] = grammar;
    // A cpfg model depends on its files too, so `CpfgGrower` compares those itself.
    Hasher hasher;
    hasher.addAll(symbols, axiom, rules, meanings, iterations, seed, ignored, considered,
                  settings.text("pipe model") == "on", settings.text("relative width") == "on");
    hasher.addAll(decompositions, iterationFraction, envelope, shapes, settings.text("prune") == "on");
    for (const std::string_view key : {"angle", "step", "width", "step scale", "width scale", "heading", "tropism",
                                       "elasticity", "leaf size", "pipe exponent", "least width"}) {
        const Setting* setting = settings.find(key);
        hasher.addAll(setting != nullptr ? setting->numbers : std::vector<Expression>{});
    }
    return hasher.value();
}

} // namespace linden
