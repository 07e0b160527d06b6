#include "formats/dialects/read_dialect.hpp"

#include "base/ascii.hpp"
#include "formats/dialects/lexical.hpp"
#include "formats/dialects/readers.hpp"
#include "grammar/kinds.hpp"
#include "grammar/parse.hpp"
#include "grammar/statement.hpp"
#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

namespace linden {
namespace {

/// What Linden's parser makes of a text.
struct Parsed {
    std::optional<Grammar> grammar;
    std::vector<Diagnostic> errors;

    explicit Parsed(std::string_view text) {
        try {
            grammar = parseGrammar(text);
        } catch (const ModelError& error) {
            std::ranges::copy_if(error.diagnostics(), std::back_inserter(errors),
                                 [](const Diagnostic& message) { return message.severity == Severity::Error; });
        }
    }
};

/// The symbols of the axiom and the rules, and which rules have a chance.
std::string outlineOf(const Grammar& grammar) {
    std::string outline;
    const auto add = [&](const auto& word) {
        for (const auto& module : word) {
            outline += grammar.symbols[module.symbol];
        }
        outline += '\n';
    };
    add(grammar.axiom);
    for (const Rule& rule : grammar.rules) {
        add(rule.predecessor);
        add(rule.successor);
        outline += rule.probability ? ":" : "";
    }
    for (const Rule& meaning : grammar.meanings) {
        add(meaning.successor);
    }
    return outline;
}

/// Whether a line has something that only people who write for Linden use. Their slips are errors, not a dialect.
/// `A becomes B` is a decomposition beside `axiom:`, and elsewhere a rule in words.
bool isLindensOwn(Slice line, bool keyedAsLinden) {
    line = trim(beforeComment(line)).substr(0, 400);
    const std::size_t keyword = line.find(U" becomes ");
    if (line.starts_with(U"envelope:") || line.starts_with(U"prune:") ||
        (line.starts_with(U"curve ") && contains(line, U" = ")) ||
        (keyword != nowhere && isSingleSymbol(trim(line.substr(0, std::min(keyword, line.find(':')))), {}) &&
         (keyword > 1 || keyedAsLinden) && ProseDetector(U"").countProse(line) == 1)) {
        return true;
    }
    const std::optional<Statement> statement = line.empty() ? std::nullopt : classifyLine(line, {});
    if (!statement || (statement->kind == StatementKind::Setting && statement->spec == nullptr)) {
        return false;
    }
    if (statement->kind == StatementKind::Curve) {
        return statement->sign == U"=";
    }
    if (statement->kind == StatementKind::Shape) {
        const std::string file = lowerCase(toUtf8(statement->body));
        return file.find(".obj") != std::string::npos || file.find(".glb") != std::string::npos;
    }
    if (statement->endsInWord()) {
        return std::ranges::any_of(std::initializer_list<Slice>{U"~leaf", U"~petal", U"~fruit", U"~sphere"},
                                   [&](Slice shape) { return contains(statement->body, shape); });
    }
    if (statement->kind == StatementKind::Param) {
        return statement->sign == U"=" && !line.ends_with(';');
    }
    const std::string_view key = statement->spec->key;
    return statement->sign == U":" && !statement->body.empty() && !startsWithAnyOf(statement->body, U"\"'{[") &&
           (statement->spec->namesFile || key == "modules" || key == "kind" || key == "camera" || key == "look" ||
            key == "pipe model");
}

/// Scanners overwrite their Source, so each has its own.
struct Scan {
    std::unique_ptr<Source> source;
    PastedSystem system;
};

Scan scanAs(std::string_view text, bool asCode) {
    auto source = std::make_unique<Source>(text);
    PastedSystem system = asCode ? scanCode(*source) : scanNotes(*source, source->text());
    return {std::move(source), std::move(system)};
}

bool hasAxiomAndRules(const PastedSystem& system) {
    return system.find(Role::Axiom) != nullptr && (system.hasRules() || looksLikeLuanti(system));
}

/// Notes may have quotes too, but they understand labels of several words, so code needs to show its punctuation.
Scan scanBest(std::string_view text) {
    if (text.find_first_of("\"'`\xe2") == std::string_view::npos) {
        return scanAs(text, false);
    }
    Scan code = scanAs(text, true);
    const auto isPunctuated = [](Slice line) {
        line = trim(line.substr(0, std::min(line.find(U" //"), line.find(U" #"))));
        return (!line.empty() && isOneOf(line.back(), U";,{})") && line.find_first_of(U"\"'{}") != nowhere) ||
               line.ends_with(U"\"\"\"") || line.ends_with(U"\"]") || line.ends_with(U"']") || line.ends_with(U")]") ||
               isListed(leadingName(line), U"var let const local import def function");
    };
    const bool complete = hasAxiomAndRules(code.system);
    if (complete && std::ranges::any_of(splitLines(code.source->text()), isPunctuated)) {
        return code;
    }
    Scan notes = scanAs(text, false);
    const auto hasStray = [](const PastedSystem& system) {
        return std::ranges::find(system.findings, Role::Stray, &Finding::role) != system.findings.end();
    };
    const bool notesSuffice = hasAxiomAndRules(notes.system) && !(complete && hasStray(notes.system));
    const bool declinesRule = code.system.find(Role::Axiom) != nullptr && hasStray(code.system);
    return declinesRule || (complete && !notesSuffice) ? std::move(code) : std::move(notes);
}

Dialect dialectOf(const PastedSystem& system) {
    return looksLikeLuanti(system)     ? Dialect::Luanti
           : looksLikeHoudini(system)  ? Dialect::Houdini
           : looksLikeInkscape(system) ? Dialect::Inkscape
           : looksLikeBourke(system)   ? Dialect::Bourke
           : looksLikeBook(system)     ? Dialect::Book
           : system.inCode             ? Dialect::Code
                                       : Dialect::Notes;
}

template <class Translate>
TranslatedSystem attemptTranslation(const Source& source, Translate translate) {
    try {
        return {.translation = translate()};
    } catch (const ParseError& error) {
        return {.refusal = Diagnostic{Severity::Error, source.locate(error.where), error.message}};
    } catch (const ModelError& error) {
        return {.refusal = error.diagnostics().front()};
    }
}

class DialectReader {
public:
    DialectReader(std::string_view text, std::optional<Dialect> chosen) : text_(text), chosen_(chosen), own_(text) {}

    std::optional<DialectReading> read() && {
        if (!chosen_ && own_.grammar && !isLSystem(*own_.grammar)) {
            return std::nullopt;
        }
        Source source(text_);
        const bool keyedAsLinden = contains(source.text(), U"axiom:");
        const bool forLinden = !chosen_ && std::ranges::any_of(splitLines(source.text()), [&](Slice line) {
            return isLindensOwn(line, keyedAsLinden);
        });
        if (forLinden && own_.grammar) {
            return std::nullopt;
        }
        if (chosen_ ? chosen_ == Dialect::Lpy : looksLikeLpy(source.text())) {
            reading_ = {Dialect::Lpy, {attemptTranslation(source, [&] { return translateLpy(source); })}};
        } else if (chosen_ ? chosen_ == Dialect::Tikz : !own_.grammar && looksLikeTikz(source.text())) {
            readTikz(source);
        } else if (!readScanned(forLinden)) {
            return std::nullopt;
        }
        std::optional<Translation>& first = reading_.systems.front().translation;
        if (!chosen_ && own_.grammar && first && !lettersDraw_) {
            first->warnings.insert(first->warnings.begin(),
                                   {Severity::Warning, first->positions.front().original,
                                    "as Linden's own language this text would draw another picture; '--dialect lsys' "
                                    "reads it so"});
        }
        return std::move(reading_);
    }

private:
    void readTikz(Source& source) {
        reading_.dialect = Dialect::Tikz;
        try {
            translateAll(source, scanTikz(source));
        } catch (const ParseError& error) {
            reading_.systems = {{.refusal = Diagnostic{Severity::Error, source.locate(error.where), error.message}}};
        }
    }

    /// Returns whether this reading is better than the parser's.
    bool readScanned(bool forLinden) {
        const bool asNotes = chosen_ == Dialect::Notes || chosen_ == Dialect::Book;
        Scan scan = asNotes || chosen_ == Dialect::Code ? scanAs(text_, !asNotes) : scanBest(text_);
        if (!chosen_ && (scan.system.find(Role::Axiom) == nullptr || (forLinden && !scan.system.inCode))) {
            return false;
        }
        // The parser takes a rule in words, `F becomes FF`, for a decomposition.
        scan.system.misleading |=
            own_.grammar && !own_.grammar->decompositions.empty() && text_.find("axiom:") == std::string_view::npos;
        const PastedSystem whole = scan.system;
        std::vector<PastedSystem> systems = splitSystems(std::move(scan.system));
        reading_.dialect =
            chosen_.value_or(std::ranges::any_of(systems, looksLikeBourke) && !whole.inCode && systems.size() > 1
                                 ? Dialect::Bourke
                                 : dialectOf(systems.front()));
        const bool certain = chosen_ || (reading_.dialect != Dialect::Notes && reading_.dialect != Dialect::Code &&
                                         reading_.dialect != Dialect::Book);
        if (!certain && own_.grammar && !whole.misleading && !whole.uses(U"!") && whole.uses(U"FG")) {
            return false;
        }
        translateAll(*scan.source, std::move(systems));
        if (certain) {
            return true;
        }
        const TranslatedSystem& first = reading_.systems.front();
        const std::optional<Parsed> ours =
            first.translation ? std::optional(Parsed(first.translation->text)) : std::nullopt;
        if (own_.grammar) {
            return ours && ours->grammar &&
                   ((lettersDraw_ && whole.find(Role::Angle) != nullptr) ||
                    (widthsScaled_ && reading_.dialect == Dialect::Book) ||
                    (whole.misleading && outlineOf(*ours->grammar) != outlineOf(*own_.grammar)));
        }
        if (hasOnlySlips(*scan.source, whole)) {
            return false;
        }
        if (ours && ours->grammar) {
            return whole.hasRules() || std::ranges::count(whole.findings, Role::Prose, &Finding::role) == 0;
        }
        // Where both readings fail at one line, the parser's message is the one about what the user wrote.
        const Diagnostic error = ours ? first.translation->traceBack(ours->errors.front()) : *first.refusal;
        return reading_.systems.size() > 1 || whole.inCode ||
               (whole.hasRules() && error.location.line != own_.errors.front().location.line);
    }

    /// Whether all that the parser objects to is one unknown key, or keys that look like slips for its own.
    [[nodiscard]] bool hasOnlySlips(const Source& source, const PastedSystem& system) const {
        std::map<int, bool> isSlipAt;
        for (const Finding& field : system.findings) {
            const bool unknown = field.role == Role::None && !field.defined && !system.inCode;
            if (constexpr std::size_t mostKeys = 1000; unknown && isSlipAt.size() < mostKeys) {
                isSlipAt[source.locate(field.key).line] = nearestSetting(toUtf8(field.key)).has_value();
            }
        }
        const auto isAtKey = [&](const Diagnostic& error) { return isSlipAt.contains(error.location.line); };
        const auto isSlip = [&](const Diagnostic& error) { return isSlipAt.at(error.location.line); };
        return std::ranges::all_of(own_.errors, isAtKey) &&
               (own_.errors.size() == 1 || std::ranges::all_of(own_.errors, isSlip));
    }

    void translateAll(Source& source, std::vector<PastedSystem> systems) {
        constexpr std::size_t mostSystems = 500;
        systems.resize(std::min(systems.size(), mostSystems));
        for (PastedSystem& system : systems) {
            const Finding* name = system.find(Role::Name);
            if (!system.findings.empty() && system.findings[0].role == Role::Prose && name == nullptr) {
                name = system.findings.data();
            }
            const std::string title = name == nullptr ? "" : toUtf8(restOfLine(name->value.substr(0, 60)));
            reading_.systems.push_back(
                attemptTranslation(source, [&] { return translate(source, std::move(system)); }));
            reading_.systems.back().name = title;
        }
    }

    Translation translate(Source& source, PastedSystem system) {
        switch (reading_.dialect) {
        case Dialect::Houdini:
            return translateHoudini(source, std::move(system));
        case Dialect::Bourke:
            return translateBourke(source, std::move(system));
        case Dialect::Inkscape:
            return translateInkscape(source, std::move(system));
        case Dialect::Luanti:
            return translateLuanti(source, std::move(system));
        case Dialect::Tikz:
            return translateTikz(source, std::move(system));
        default:
            PlainTranslation plain = translatePlain(source, std::move(system), reading_.dialect);
            lettersDraw_ |= plain.lettersDraw;
            widthsScaled_ |= plain.widthsScaled;
            return std::move(plain.translation);
        }
    }

    std::string_view text_;
    std::optional<Dialect> chosen_;
    Parsed own_;
    DialectReading reading_;
    bool lettersDraw_ = false;
    bool widthsScaled_ = false;
};

} // namespace

std::optional<DialectReading> readDialect(std::string_view text, std::optional<Dialect> chosen) {
    if (!chosen && text.starts_with(translationHeading)) {
        return std::nullopt;
    }
    return DialectReader(text, chosen).read();
}

} // namespace linden
