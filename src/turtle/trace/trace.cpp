#include "turtle/trace/tracer.hpp"

#include "turtle/build_model.hpp"

#include <fmt/core.h>

namespace linden {

TraceQuery::TraceQuery(const Grammar& grammar, const ModelStats& grown, Ordinal thing, const GrowthOptions& limits)
    : program(compile(grammar, grown.iterations)), settings(turtleSettings(grammar, program)), sought(thing),
      options(limits), grammar_(grammar) {
    if (options.steps && program.environment) {
        program.derivation = derivationFingerprint(grammar, program);
    }
    // The compiler lays the items out in this order.
    const auto add = [this](Maker maker, Location start, const std::vector<ModuleTemplate>& successor) {
        for (const ModuleTemplate& module : successor) {
            sources_.push_back({maker, start, successor, &module});
        }
    };
    add(Maker::Axiom, program.axiom.location, grammar.axiom);
    for (const Rule& rule : grammar.rules) {
        add(Maker::Rule, rule.location, rule.successor);
    }
    for (const Rule& meaning : grammar.meanings) {
        add(Maker::Meaning, meaning.location, meaning.successor);
    }
    for (const Rule& rule : grammar.decompositions) {
        add(Maker::Rule, rule.location, rule.successor);
    }
}

Ancestor TraceQuery::describe(const Item& item, const double* arguments, int step) const {
    const ItemSource& owner = sources_[static_cast<std::size_t>(&item - program.items.data())];
    return {.symbol = grammar_.symbols[owner.module->symbol],
            .arguments = {arguments, arguments + item.argumentCount},
            .maker = owner.maker,
            .step = owner.maker == Maker::Meaning ? program.steps() : step,
            .makerStart = owner.start,
            .written = owner.module->location,
            .makerLastLine = owner.successor.back().location.line};
}

Grammar grammarOf(Grammar grammar, const ModelStats& grown) {
    grammar.iterations = grown.iterations;
    grammar.iterationFraction = grown.iterationFraction;
    grammar.seed = grown.seed;
    return grammar;
}

Lineage trace(const Grammar& grammar, const ModelStats& grown, Ordinal thing, const GrowthOptions& options) {
    const Grammar asGrown = grammarOf(grammar, grown);
    const TraceQuery query(asGrown, grown, thing, options);
    const bool depthFirst = fast_route::depthFirst.includes(featuresOf(query.program, query.settings));
    return depthFirst ? traceDepthFirst(query) : traceThroughWords(query);
}

std::string spell(const Ancestor& ancestor) {
    std::string text = ancestor.symbol;
    const char* separator = "(";
    for (const double argument : ancestor.arguments) {
        // Adding zero turns -0 into 0.
        text += fmt::format("{}{:.6g}", separator, argument + 0.0);
        separator = ", ";
    }
    return ancestor.arguments.empty() ? text : text + ')';
}

} // namespace linden
