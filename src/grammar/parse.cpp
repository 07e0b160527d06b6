#include "grammar/parse.hpp"

#include "grammar/check_kind.hpp"
#include "grammar/cpfg_text.hpp"
#include "grammar/decode.hpp"
#include "grammar/foreign_notation.hpp"
#include "grammar/kinds.hpp"
#include "grammar/pasted.hpp"
#include "grammar/read_curves.hpp"
#include "grammar/read_params.hpp"
#include "grammar/read_rule.hpp"
#include "grammar/read_setting.hpp"
#include "grammar/read_shapes.hpp"
#include "grammar/utf8.hpp"
#include "grammar/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

std::string unknownKeyMessage(const Statement& statement) {
    const std::string key = toUtf8(statement.head);
    const auto guess = statement.head.size() > 1 ? nearestSetting(key) : std::nullopt;
    const bool numeric = isNumber(statement.body) && leadingName(statement.head) == statement.head;
    return fmt::format("unknown setting {}; {}", quote(statement.head),
                       guess ? fmt::format("did you mean '{}'?", *guess)
                       : numeric
                           ? fmt::format("for a number of your own, write 'param {} = ...'", key)
                           : fmt::format("for a rule, write '{} -> ...', and for a comment, start with '#'", key));
}

/// Builds the grammar from the statements, and carries on after a mistake so as to report the others too.
class GrammarReader {
public:
    GrammarReader(Source& source, const Overrides& overrides) : source_(source), overrides_(overrides) {}

    Grammar read(std::span<const Statement> statements) {
        const bool everyLineUnderstood = !source_.failed();
        grammar_.params = readParams(source_, statements, overrides_.params, params_);
        grammar_.curves = readCurves(source_, statements, params_);
        grammar_.shapes = readShapes(source_, statements);
        rules_.declareShapes(grammar_.shapes);
        const std::vector<Statement> settings = chooseSettings(statements);
        for (const Statement& setting : settings) {
            if (setting.spec->key == "modules") {
                source_.attempt([&] { rules_.declareModules(setting.body); });
            }
        }
        rules_.findQueryModules(statements);
        for (const Statement& setting : settings) {
            source_.attempt([&] { apply(setting); });
        }
        for (const Statement& statement : statements) {
            if (statement.hasPredecessor()) {
                auto& list = statement.kind == StatementKind::Rule      ? grammar_.rules
                             : statement.kind == StatementKind::Meaning ? grammar_.meanings
                                                                        : grammar_.decompositions;
                source_.attempt([&] { list.push_back(rules_.readRule(statement)); });
            }
        }
        const Slice text = trim(source_.text());
        checkKind(source_, settings, grammar_, everyLineUnderstood ? text.substr(0, 0) : text.substr(text.size()));
        settleIterations();
        grammar_.seed = overrides_.seed.value_or(grammar_.seed);
        if (source_.failed()) {
            throw ModelError(source_.diagnostics());
        }
        warnOfUnusedParams();
        warnOfUnusedShapes();
        if (isLSystem(grammar_)) {
            warnOfDeadRules(source_, grammar_);
            if (grammar_.settings.text("prune") == "on" && !grammar_.envelope) {
                source_.warn(grammar_.settings.find("prune")->location,
                             "there is no envelope to prune to; add a line such as 'envelope: sphere 6, 5, 2'");
            }
        }
        warnOfLikelyMisreadings(source_, statements, grammar_);
        if (isLSystem(grammar_)) {
            warnOfForeignNotation(source_, statements, grammar_);
        }
        grammar_.warnings = source_.diagnostics();
        return std::move(grammar_);
    }

private:
    void settleIterations() {
        if (overrides_.iterations) {
            grammar_.iterations = overrides_.iterations;
            grammar_.iterationFraction = overrides_.iterationFraction;
        }
        if (grammar_.iterationFraction > 0 && !isLSystem(grammar_)) {
            const Setting* line = grammar_.settings.find("iterations");
            source_.error(line != nullptr ? line->location : Location{},
                          fmt::format("'iterations' must be a whole number for {}", kindOf(grammar_).noun));
        }
    }

    void warnOfUnusedParams() {
        for (const auto& [name, value] : params_) {
            if (!value.used && !value.curve.empty()) {
                source_.warn(name, fmt::format("nothing uses curve {}; call it, as in 'F({:.40}(0.5))', or remove it",
                                               quote(name), toUtf8(name)));
            } else if (!value.used) {
                source_.warn(name, fmt::format("nothing uses param {}; put it in an argument or a setting, as in "
                                               "'angle: {:.40}', or remove it",
                                               quote(name), toUtf8(name)));
            }
        }
    }

    void warnOfUnusedShapes() {
        for (const ShapeDefinition& shape : grammar_.shapes) {
            if (std::ranges::find(grammar_.symbols, '~' + shape.name) == grammar_.symbols.end()) {
                source_.warn(
                    shape.location,
                    fmt::format("nothing places the shape '{0}'; put '~{0}(1)' in a rule, or remove it", shape.name));
            }
        }
    }

    /// One statement for each key that is given, by the file or by an override.
    std::vector<Statement> chooseSettings(std::span<const Statement> statements) {
        std::vector<Statement> chosen;
        for (const Statement& statement : statements) {
            if (statement.kind != StatementKind::Setting) {
                continue;
            }
            const auto earlier = std::ranges::find(chosen, statement.spec, &Statement::spec);
            if (statement.spec == nullptr) {
                source_.attempt([&] { throw ParseError{statement.head, unknownKeyMessage(statement)}; });
            } else if (earlier == chosen.end() || statement.spec->repeats) {
                chosen.push_back(statement);
            } else if (earlier->body != statement.body) {
                source_.error(statement.head, fmt::format("'{}' is already set on line {}; keep one of the two",
                                                          statement.spec->key, source_.locate(earlier->head).line));
            }
        }
        for (const auto& [key, value] : overrides_.settings) {
            Statement given{.head = source_.adopt(key), .spec = findSetting(key)};
            given.body = trim(given.sets(SettingType::Text) ? source_.adoptProse(value) : source_.adopt(value));
            if (given.spec == nullptr) {
                source_.error(given.head, unknownKeyMessage(given));
            } else {
                std::erase_if(chosen, [&](const Statement& setting) { return setting.spec == given.spec; });
                chosen.push_back(given);
            }
        }
        return chosen;
    }

    void apply(const Statement& statement) {
        const std::string_view key = statement.spec->key;
        Setting setting = readSetting(source_, statement, params_);
        if (key == "axiom") {
            grammar_.axiom = rules_.readAxiom(statement.body);
        } else if (key == "ignore") {
            grammar_.ignored = rules_.readSymbolList(statement.body);
        } else if (key == "consider") {
            grammar_.considered = rules_.readSymbolList(statement.body);
        } else if (key == "envelope") {
            grammar_.envelope = readEnvelope(source_, statement, params_);
        } else if (key == "iterations") {
            const double count = readIterationCount(source_, statement, params_);
            setting.numbers = {{{{.constant = count}}, setting.location}};
            grammar_.iterations = static_cast<int>(count);
            grammar_.iterationFraction = count - std::floor(count);
        } else if (statement.sets(SettingType::WholeNumber)) {
            const std::uint64_t number = readWholeNumber(source_, statement, params_);
            setting.numbers = {{{{.constant = static_cast<double>(number)}}, setting.location}};
            if (key == "seed") {
                grammar_.seed = number;
            }
        }
        const bool checkable = !statement.spec->repeats && std::ranges::none_of(setting.numbers, usesIterations);
        grammar_.settings.set(key, std::move(setting));
        try {
            if (checkable) {
                std::ignore = grammar_.settings.numbers(key, 0);
            }
        } catch (const ModelError& error) {
            source_.error(error.diagnostics().front().location, error.what());
        }
    }

    Source& source_;
    const Overrides& overrides_;
    Grammar grammar_;
    ParamValues params_;
    RuleReader rules_{source_, params_, grammar_.symbols};
};

} // namespace

Grammar parseGrammar(std::string_view text, const Overrides& overrides) {
    // Decoding makes at most three bytes of one.
    if (text.size() > 3 * maxFileBytes) {
        throw ModelError({}, fmt::format("this text is larger than the {} MiB that a model may have; let rules make "
                                         "the long word",
                                         maxFileBytes >> 20U));
    }
    if (isCpfgText(text)) {
        return parseCpfgText(text, overrides);
    }
    Source source(text);
    normalizePastedText(source);
    if (source.failed()) {
        throw ModelError(source.diagnostics());
    }
    return GrammarReader(source, overrides).read(readStatements(source));
}

} // namespace linden
