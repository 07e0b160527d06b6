#include "grammar/read_setting.hpp"

#include "base/nearest.hpp"
#include "grammar/utf8.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace linden {
namespace {

struct NamedColor {
    std::string_view name;
    std::uint32_t rrggbb;
};

// As CSS defines them.
constexpr auto namedColors = std::to_array<NamedColor>({
    {"black", 0x000000}, {"white", 0xffffff},  {"gray", 0x808080},   {"grey", 0x808080},    {"silver", 0xc0c0c0},
    {"red", 0xff0000},   {"maroon", 0x800000}, {"orange", 0xffa500}, {"gold", 0xffd700},    {"yellow", 0xffff00},
    {"olive", 0x808000}, {"lime", 0x00ff00},   {"green", 0x008000},  {"teal", 0x008080},    {"cyan", 0x00ffff},
    {"blue", 0x0000ff},  {"navy", 0x000080},   {"purple", 0x800080}, {"magenta", 0xff00ff}, {"pink", 0xffc0cb},
    {"brown", 0xa52a2a}, {"tan", 0xd2b48c},
});

Color readColor(Slice text) {
    for (const NamedColor& color : namedColors) {
        if (equalsIgnoringCase(text, color.name)) {
            return hexColor(color.rrggbb);
        }
    }
    const Slice digits = text.substr(1);
    if (text.front() != '#' || (digits.size() != 3 && digits.size() != 6) || !std::ranges::all_of(digits, isHexDigit)) {
        throw ParseError{
            text,
            fmt::format("{} is not a colour; write '#rrggbb', '#rgb' or a plain name such as 'green'", quote(text))};
    }
    std::string hex;
    for (const char32_t digit : digits) {
        hex.append(6 / digits.size(), static_cast<char>(digit));
    }
    return hexColor(static_cast<std::uint32_t>(std::stoul(hex, nullptr, 16)));
}

void checkCount(const Statement& statement, std::size_t given, std::string_view noun) {
    const SettingSpec& spec = *statement.spec;
    if (std::cmp_less(given, spec.fewest) || std::cmp_greater(given, spec.most)) {
        const std::string wanted = spec.most == 1 ? fmt::format("one {}", noun)
                                   : spec.fewest == spec.most
                                       ? fmt::format("{} {}s with commas between", spec.most, noun)
                                       : fmt::format("{} to {} {}s with commas between", spec.fewest, spec.most, noun);
        throw ParseError{statement.body, fmt::format("'{}' takes {}, and has {} here", spec.key, wanted, given)};
    }
}

std::string readChoice(const Statement& statement) {
    const std::string word = toUtf8(statement.body);
    if (const auto choice = findChoice(*statement.spec, word)) {
        return std::string(*choice);
    }
    const std::vector<std::string_view>& choices = statement.spec->choices;
    const auto guess = nearestWord(word, choices);
    throw ParseError{statement.body, fmt::format("'{}' cannot be {}; {}", statement.spec->key, quote(statement.body),
                                                 guess ? fmt::format("did you mean '{}'?", *guess)
                                                       : fmt::format("choose one of: {}", fmt::join(choices, ", ")))};
}

std::vector<Slice> splitNumbers(Slice body, const SettingSpec& spec) {
    if (spec.most == 1) {
        return {body};
    }
    if ((body.starts_with('(') && closingParenthesis(body) == body.size() - 1) ||
        (body.starts_with('[') && body.ends_with(']'))) {
        body = body.substr(1, body.size() - 2);
    }
    const std::vector<Slice> plain = splitList(body);
    return body.find(',') == nowhere && std::ranges::all_of(plain, isNumber) ? plain
                                                                             : splitOutsideParentheses(body, ',');
}

std::vector<Expression> readNumbers(const Source& source, const Statement& statement, ParamValues& params) {
    const std::vector<Slice> pieces = splitNumbers(statement.body, *statement.spec);
    checkCount(statement, pieces.size(), "number");
    Scope scope{.params = params};
    std::vector<Expression> numbers;
    numbers.reserve(pieces.size());
    for (const Slice piece : pieces) {
        numbers.push_back(readExpression(source, piece, scope));
    }
    return numbers;
}

} // namespace

std::string readProse(const Source& source, Slice body) {
    const bool quoted = !body.empty() && quotedLength(body) == body.size() && source.original(body).front() < 0x80;
    std::u32string prose;
    for (const Slice line : splitLines(quoted ? body.substr(1, body.size() - 2) : body)) {
        const Slice written = source.original(quoted && body.find('\n') == nowhere ? line : trim(line));
        prose += prose.empty() ? U"" : U" ";
        for (std::size_t i = 0; i < written.size(); ++i) {
            const Slice rest = written.substr(i);
            i += quoted && (rest.starts_with(U"\\\\") || rest.starts_with(U"\\\"")) ? 1 : 0;
            prose += written[i];
        }
    }
    return toUtf8(prose);
}

Slice envelopeName(Slice body) {
    const std::size_t quoted = quotedLength(body);
    return body.substr(0, quoted > 0 ? quoted : body.find_first_of(U" ,\n"));
}

Setting readSetting(const Source& source, const Statement& statement, ParamValues& params) {
    Setting setting{.location = source.locate(statement.body)};
    switch (statement.spec->type) {
    case SettingType::Text:
        setting.text = readProse(source, statement.body);
        if (statement.spec->namesFile && setting.text.empty()) {
            throw ParseError{statement.body, fmt::format("'{}' needs the name of a file", statement.spec->key)};
        }
        setting.text = std::string(findChoice(*statement.spec, setting.text).value_or(setting.text));
        break;
    case SettingType::Choice:
        setting.text = readChoice(statement);
        break;
    case SettingType::Colors:
        std::ranges::transform(splitList(statement.body), std::back_inserter(setting.colors), readColor);
        checkCount(statement, setting.colors.size(), "colour");
        break;
    case SettingType::Numbers:
        setting.numbers = readNumbers(source, statement, params);
        break;
    case SettingType::Word:
    case SettingType::Symbols:
    case SettingType::WholeNumber:
        break;
    }
    return setting;
}

std::vector<Slice> envelopeSizes(Slice body) {
    Slice rest = after(body, envelopeName(body));
    consume(rest, U",");
    rest = trim(rest);
    return rest.empty() ? std::vector<Slice>{} : splitNumbers(rest, {.most = 3});
}

EnvelopeSpec readEnvelope(const Source& source, const Statement& statement, ParamValues& params) {
    static constexpr std::array<std::string_view, 4> shapes{"sphere", "box", "cone", "cylinder"};
    const Slice body = statement.body;
    const Slice name = envelopeName(body);
    const auto* shape =
        std::ranges::find_if(shapes, [&](std::string_view word) { return equalsIgnoringCase(name, word); });
    EnvelopeSpec envelope{.shape = static_cast<EnvelopeShape>(shape - shapes.begin()), .location = source.locate(body)};
    if (envelope.shape == EnvelopeShape::Mesh) {
        if (name.find('.') == nowhere) {
            const auto guess = nearestWord(toUtf8(name), shapes);
            throw ParseError{body, fmt::format("an envelope cannot be {}; {}", quote(name),
                                               guess ? fmt::format("did you mean '{}'?", *guess)
                                                     : "choose sphere, box, cone, cylinder, or an .obj or .stl file, "
                                                       "in double quotes if its name has a blank")};
        }
        envelope.file = readProse(source, name);
    }
    const std::vector<Slice> pieces = envelopeSizes(body);
    if (pieces.empty() && envelope.shape == EnvelopeShape::Mesh) {
        return envelope;
    }
    if (pieces.size() != 2 && pieces.size() != 3) {
        throw ParseError{pieces.empty() ? after(body, name) : pieces.front(),
                         "an envelope takes its width, its height and perhaps the height of its base, as in "
                         "'envelope: sphere 6, 5, 2'"};
    }
    Scope scope{.params = params};
    for (const Slice piece : pieces) {
        envelope.sizes.push_back(readExpression(source, piece, scope));
    }
    return envelope;
}

double readIterationCount(const Source& source, const Statement& statement, ParamValues& params) {
    Scope scope{.params = params, .allowsIterations = false};
    const double count = evaluate(readExpression(source, statement.body, scope), nullptr, Key{});
    if (std::isnan(count) || count < 0 || count > maxIterations) {
        throw ParseError{statement.body, fmt::format("'iterations' cannot be {}; it must be a number from 0 to {}",
                                                     quote(statement.body), maxIterations)};
    }
    return count;
}

std::uint64_t readWholeNumber(const Source& source, const Statement& statement, ParamValues& params) {
    const SettingSpec& spec = *statement.spec;
    const std::uint64_t highest =
        spec.high < 0x1p64 ? static_cast<std::uint64_t>(spec.high) : std::numeric_limits<std::uint64_t>::max();
    const std::string digits = toUtf8(statement.body);
    std::uint64_t number = 0;
    const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    bool whole = problem == std::errc() && end == digits.data() + digits.size();
    if (!whole) {
        Scope scope{.params = params, .allowsIterations = false};
        const double value = evaluate(readExpression(source, statement.body, scope), nullptr, Key{});
        whole = value >= 0 && value < 0x1p64 && value == std::floor(value);
        number = whole ? static_cast<std::uint64_t>(value) : 0;
    }
    if (!whole || number > highest || static_cast<double>(number) < spec.low) {
        throw ParseError{statement.body, fmt::format("'{}' cannot be {}; it must be a whole number from {} to {}",
                                                     spec.key, quote(statement.body), spec.low, highest)};
    }
    return number;
}

} // namespace linden
