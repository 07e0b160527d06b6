#include "grammar/cpfg_text.hpp"

#include "base/nearest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace linden {
namespace {

constexpr std::string_view settingMark = "// linden: ";
constexpr std::size_t maxDefines = 1000;

/// Those of the turtle and of rewriting, which a cpfg model takes from its own files.
constexpr std::string_view keysWithoutEffect[]{
    "modules",     "ignore",         "consider",      "step",     "width",   "step scale",
    "width scale", "relative width", "least width",   "heading",  "tropism", "elasticity",
    "leaf size",   "pipe model",     "pipe exponent", "envelope", "prune"};

std::string_view withoutIndent(std::string_view line) {
    return line.substr(std::min(line.find_first_not_of(" \t\r"), line.size()));
}

/// Calls `visit(line, number)`, without the newline.
template <class Visit>
void forEachTextLine(std::string_view text, Visit visit) {
    for (int number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        visit(line, number);
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
}

struct NumericDefine {
    std::string_view name;
    std::string_view digits;
    double value = 0;
    std::string_view comment;
    int line = 1;
};

std::optional<NumericDefine> readDefine(std::string_view line, int number) {
    for (const std::string_view word : {"#", "define"}) {
        line = withoutIndent(line);
        if (!line.starts_with(word)) {
            return std::nullopt;
        }
        line.remove_prefix(word.size());
    }
    line = withoutIndent(line);
    NumericDefine define{.name = line.substr(0, line.find_first_of(" \t")), .line = number};
    line = withoutIndent(line.substr(define.name.size()));
    const bool bracketed = line.starts_with('(');
    line.remove_prefix(bracketed ? 1 : 0);
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), define.value);
    define.digits = line.substr(0, end - line.data());
    line.remove_prefix(define.digits.size());
    if (error != std::errc{} || !std::isfinite(2 * define.value) || define.name.find('(') != std::string_view::npos ||
        bracketed != line.starts_with(')')) {
        return std::nullopt;
    }
    line = withoutIndent(line.substr(bracketed ? 1 : 0));
    if (line.starts_with("/*") || line.starts_with("//")) {
        const std::size_t close = line.starts_with("/*") ? line.find("*/", 2) : std::string_view::npos;
        define.comment = withoutIndent(line.substr(0, close).substr(2));
        line = close == std::string_view::npos ? "" : withoutIndent(line.substr(close + 2));
    }
    return line.empty() ? std::optional(define) : std::nullopt;
}

std::vector<NumericDefine> numericDefines(std::string_view text) {
    std::vector<NumericDefine> defines;
    bool inComment = false;
    forEachTextLine(text, [&](std::string_view line, int number) {
        if (const auto define = inComment || defines.size() == maxDefines ? std::nullopt : readDefine(line, number)) {
            defines.push_back(*define);
        }
        for (; line.size() >= 2 && (inComment || !line.starts_with("//")); line.remove_prefix(1)) {
            if (line.starts_with(inComment ? "*/" : "/*")) {
                inComment = !inComment;
                line.remove_prefix(1);
            }
        }
    });
    return defines;
}

/// A name that is defined twice, as in two branches of an `#if`, has no one value for a slider to show.
std::vector<Param> paramsOfDefines(std::string_view text) {
    std::vector<Param> params;
    for (const NumericDefine& define : numericDefines(text)) {
        if (const auto twin = std::ranges::find(params, define.name, &Param::name); twin != params.end()) {
            twin->adjustable = false;
            continue;
        }
        const bool whole = define.digits.find_first_of(".eE") == std::string_view::npos;
        // The range is a round one, so that it stays put while the slider writes to the text.
        const double size = std::abs(define.value);
        const double reach = size > 0 ? std::pow(10, std::floor(std::log10(size) + 1e-9) + 1) : 1;
        const double end =
            std::copysign(std::min(size < 0.25 * reach ? 0.4 * reach : 1.5 * reach, 1e300), define.value);
        params.push_back({.name = std::string(define.name),
                          .value = define.value,
                          .low = std::min(0.0, end),
                          .high = std::max(0.0, whole ? std::ceil(end) : end),
                          .whole = whole,
                          .help = std::string(define.comment),
                          .location = {define.line, 1}});
    }
    return params;
}

void requireDefine(const std::vector<Param>& params, const std::string& name) {
    if (std::ranges::count(params, name, &Param::name) > 0) {
        return;
    }
    std::vector<std::string_view> names;
    std::ranges::transform(params, std::back_inserter(names),
                           [](const Param& param) -> std::string_view { return param.name; });
    const auto guess = nearestWord(name, names);
    names.resize(std::min<std::size_t>(names.size(), 20));
    throw ModelError({}, fmt::format("this model has no '#define {}' with a number; {}", name,
                                     guess           ? fmt::format("did you mean '{}'?", *guess)
                                     : names.empty() ? "it has none at all"
                                                     : fmt::format("it has {}", fmt::join(names, ", "))));
}

/// The settings in Linden's own language, each at the place where it was written.
std::string settingsAsLsys(std::string_view text) {
    std::string lsys;
    forEachTextLine(text, [&](std::string_view line, int) {
        if (line.starts_with(settingMark)) {
            lsys += std::string(settingMark.size(), ' ').append(line.substr(settingMark.size()));
        }
        lsys += '\n';
    });
    return lsys + "axiom: F\n";
}

/// The other lines keep their numbers.
std::string withoutSettingLines(std::string_view text) {
    std::string rest;
    forEachTextLine(
        text, [&](std::string_view line, int) { rest.append(line.starts_with(settingMark) ? "" : line).append("\n"); });
    return rest.erase(rest.find_last_not_of('\n') + 1);
}

void checkCpfgSettings(Grammar& grammar, const Overrides& overrides) {
    for (const std::string_view key : keysWithoutEffect) {
        if (const Setting* setting = grammar.settings.find(key)) {
            grammar.warnings.push_back(
                {Severity::Warning, setting->location, fmt::format("'{}' has no effect on a cpfg model", key)});
        }
    }
    if (grammar.iterationFraction > 0) {
        const Setting* line = grammar.settings.find("iterations");
        throw ModelError(line != nullptr ? line->location : Location{},
                         "'iterations' must be a whole number for a cpfg model");
    }
    if (overrides.settings.contains("axiom") || !grammar.settings.text("kind").empty()) {
        throw ModelError({}, "'axiom' and 'kind' cannot be set for a cpfg model; edit its 'Axiom:' line");
    }
}

} // namespace

bool isCpfgText(std::string_view text) {
    if (text.find("system:") == std::string_view::npos) {
        return false;
    }
    bool starts = false;
    bool ends = false;
    forEachTextLine(text, [&](std::string_view line, int) {
        line = withoutIndent(line);
        starts |= line.starts_with("Lsystem:") || line.starts_with("lsystem:");
        ends |= line.size() > 3 && (line.substr(1).starts_with("ndlsystem") || line.substr(1).starts_with("ndLsystem"));
    });
    return starts && (ends || text.find("-->") != std::string_view::npos ||
                      text.find("erivation length:") != std::string_view::npos);
}

Grammar parseCpfgText(std::string_view text, const Overrides& overrides) {
    Overrides settings = overrides;
    settings.params.clear();
    Grammar grammar = parseGrammar(settingsAsLsys(text), settings);
    checkCpfgSettings(grammar, overrides);
    auto source = std::make_shared<CpfgSource>(CpfgSource{std::string(text)});
    grammar.params = paramsOfDefines(text);
    for (const auto& [name, value] : overrides.params) {
        requireDefine(grammar.params, name);
        source->text = withCpfgDefine(source->text, name, value);
        std::ranges::find(grammar.params, name, &Param::name)->value = value;
    }
    // With the settings gone, a change to light or colour regrows nothing.
    source->text = withoutSettingLines(source->text);
    source->mayUseChance = std::ranges::any_of(std::array{"ran(", "ran (", "eed:", "#include"}, [&](const char* sign) {
        return source->text.find(sign) != std::string::npos;
    });
    grammar.cpfg = std::move(source);
    return grammar;
}

std::string withCpfgSettingsEdited(std::string_view text, const std::function<std::string(std::string_view)>& edit) {
    std::string result;
    forEachTextLine(text, [&](std::string_view line, int) {
        const bool last = line.data() + line.size() == text.data() + text.size();
        if (!line.starts_with(settingMark)) {
            result.append(line).append(last ? "" : "\n");
        } else if (const std::string edited = edit(line.substr(settingMark.size())); !edited.empty()) {
            result.append(settingMark).append(edited).append("\n");
        }
    });
    return result;
}

std::string withCpfgSettingAdded(std::string_view text, std::string_view setting) {
    return fmt::format("{}{}{}{}\n", text, text.ends_with('\n') ? "" : "\n", settingMark, setting);
}

std::string withCpfgDefine(std::string_view text, std::string_view name, double value) {
    std::string result(text);
    std::vector<NumericDefine> defines = numericDefines(text);
    std::ranges::reverse(defines);
    for (const NumericDefine& define : defines) {
        if (define.name != name) {
            continue;
        }
        // cpfg reads an exponent only after a point, and a point is also what keeps the slider from whole numbers.
        std::string digits = fmt::format("{}", value);
        const std::size_t exponent = std::min(digits.find('e'), digits.size());
        if (digits.find('.') == std::string::npos &&
            (exponent < digits.size() || define.digits.find('.') != std::string_view::npos)) {
            digits.insert(exponent, ".0");
        }
        result.replace(define.digits.data() - text.data(), define.digits.size(), digits);
    }
    return result;
}

} // namespace linden
