#include "describe.hpp"

#include <fmt/core.h>

#include <array>

namespace linden {
namespace {

std::string show(const Expression& expression) {
    constexpr std::array<double, 8> arguments{1, 2, 3, 4, 5, 6, 7, 8};
    return fmt::format("{:g}", evaluate(expression, arguments.data(), Key{}));
}

std::string show(const Grammar& grammar, const std::vector<ModuleTemplate>& word) {
    std::string text;
    for (const ModuleTemplate& module : word) {
        const std::string& name = grammar.symbols.at(module.symbol);
        text += name.size() > 1 ? fmt::format("`{}`", name) : name;
        for (const Expression& argument : module.arguments) {
            text += fmt::format("({})", show(argument));
        }
    }
    return text;
}

std::string show(const Grammar& grammar, const std::vector<ModulePattern>& pattern) {
    std::string text;
    for (const ModulePattern& module : pattern) {
        text += grammar.symbols.at(module.symbol) + std::string(static_cast<std::size_t>(module.argumentCount), '_');
    }
    return text;
}

std::string show(const Grammar& grammar, const Rule& rule, std::string_view arrow) {
    return fmt::format("; {}{}{}{}{}{} {} {}{}", show(grammar, rule.left), rule.left.empty() ? "" : " < ",
                       show(grammar, rule.predecessor), rule.right.empty() ? "" : " > ", show(grammar, rule.right),
                       rule.condition ? " if " + show(*rule.condition) : "", arrow, show(grammar, rule.successor),
                       rule.probability ? " : " + show(*rule.probability) : "");
}

std::string show(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const auto& [severity, location, message, elsewhere] : diagnostics) {
        text += fmt::format("{}:{}: {}: {}\n", location.line, location.column,
                            severity == Severity::Error ? "error" : "warning", message);
    }
    return text;
}

} // namespace

std::string describe(std::string_view text, const Overrides& overrides) {
    try {
        const Grammar grammar = parseGrammar(text, overrides);
        std::string result = show(grammar, grammar.axiom);
        for (const Rule& rule : grammar.rules) {
            result += show(grammar, rule, "->");
        }
        for (const Rule& meaning : grammar.meanings) {
            result += show(grammar, meaning, "means");
        }
        if (grammar.iterations) {
            result += fmt::format("; n={}", *grammar.iterations);
        }
        for (const std::string_view key : {"angle", "step", "tropism"}) {
            for (const double value : grammar.settings.numbers(key, grammar.iterations.value_or(0))) {
                result += fmt::format("; {}={:g}", key, value);
            }
        }
        for (const SymbolId symbol : grammar.ignored) {
            result += "; ignore " + grammar.symbols.at(symbol);
        }
        return result;
    } catch (const ModelError& error) {
        return show(error.diagnostics());
    }
}

std::string messagesOf(std::string_view text, const Overrides& overrides) {
    try {
        return show(parseGrammar(text, overrides).warnings);
    } catch (const ModelError& error) {
        return show(error.diagnostics());
    }
}

} // namespace linden
