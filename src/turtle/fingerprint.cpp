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
    void add(const Instruction& instruction) {
        addAll(static_cast<int>(instruction.op), instruction.index, std::bit_cast<std::uint64_t>(instruction.constant));
    }
    void add(const Expression& expression) { add(expression.code); }
    void add(const ModuleTemplate& module) { addAll(module.symbol, module.arguments); }
    void add(const ModulePattern& pattern) { addAll(pattern.symbol, pattern.argumentCount); }
    void add(const Rule& rule) {
        addAll(rule.left, rule.predecessor, rule.right, rule.condition, rule.successor, rule.probability);
    }

    Key key_{};
};

} // namespace

std::uint64_t geometryFingerprint(const Grammar& grammar) {
    Hasher hasher;
    hasher.addAll(grammar.symbols, grammar.axiom, grammar.rules, grammar.meanings, grammar.iterations, grammar.seed,
                  grammar.ignored, grammar.considered, grammar.settings.text("pipe model") == "on",
                  grammar.settings.text("relative width") == "on");
    for (const std::string_view key : {"angle", "step", "width", "step scale", "width scale", "heading", "tropism",
                                       "elasticity", "leaf size", "pipe exponent", "least width"}) {
        const Setting* setting = grammar.settings.find(key);
        hasher.addAll(setting != nullptr ? setting->numbers : std::vector<Expression>{});
    }
    return hasher.value();
}

} // namespace linden
