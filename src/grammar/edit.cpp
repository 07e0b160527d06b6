#include "grammar/edit.hpp"

#include "grammar/cpfg_text.hpp"
#include "grammar/mix_entries.hpp"
#include "grammar/pasted.hpp"
#include "grammar/read_curves.hpp"
#include "grammar/read_params.hpp"
#include "grammar/read_setting.hpp"
#include "grammar/statement.hpp"
#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

/// A text with its statements found. Positions count characters.
class EditableText {
public:
    explicit EditableText(std::string_view text) : text_(text), source_(text) {
        const std::u32string before(source_.text());
        normalizePastedText(source_);
        pasted_ = source_.text() != before;
        statements_ = readStatements(source_);
    }

    [[nodiscard]] const Statement* findLast(const auto& matches) const {
        const auto found = std::find_if(statements_.rbegin(), statements_.rend(), matches);
        return found == statements_.rend() ? nullptr : &*found;
    }

    [[nodiscard]] const std::vector<Statement>& statements() const { return statements_; }
    /// From the first word of its line to the end of `name`.
    [[nodiscard]] Slice keywordBefore(Slice name) const {
        const std::size_t start = lineStart(source_.indexOf(name));
        return trim(source_.text().substr(start, endOf(name) - start));
    }
    [[nodiscard]] std::string prose(Slice part) const { return readProse(source_, part); }

    [[nodiscard]] std::string withValue(const Statement& statement, Slice old, std::string_view value) const {
        if (old.empty()) {
            const std::size_t place = endOf(statement.sign);
            return replaced(place, place, fmt::format("{}{}", statement.sign.empty() ? " = " : " ", value));
        }
        const auto [first, last] = withQuotes(old);
        return replaced(first, last, value);
    }

    /// Both point into the statements' text.
    [[nodiscard]] std::string withRange(const char32_t* first, const char32_t* last, std::string_view value) const {
        return replaced(source_.indexOf({first, first}), source_.indexOf({last, last}), value);
    }

    [[nodiscard]] std::string asWritten(Slice part) const { return toUtf8(source_.original(part)); }

    [[nodiscard]] std::string withLineAfter(const Statement* statement, std::string_view line) const {
        if (pasted_) {
            // Beside its neighbour, it might land inside a dictionary.
            return fmt::format("{}{}{}\n", text_, text_.ends_with('\n') ? "" : "\n", line);
        }
        if (statement == nullptr) {
            return fmt::format("{}\n{}", line, text_);
        }
        const std::size_t place = lineEnd(endOf(statement->body));
        const Slice above = written().substr(lineStart(source_.indexOf(statement->head)));
        return replaced(place, place,
                        fmt::format("\n{}{}", toUtf8(above.substr(0, above.find_first_not_of(U" \t"))), line));
    }

    /// Takes its line away too, unless that holds something else.
    [[nodiscard]] std::string without(const Statement& statement) const {
        const std::size_t first = withQuotes(statement.head).first;
        const std::size_t last = withQuotes(statement.body).second;
        const std::size_t start = lineStart(first);
        const std::size_t end = lineEnd(last);
        const Slice text = source_.text();
        if (trim(text.substr(start, first - start)).empty() && trim(text.substr(last, end - last)).empty()) {
            return replaced(start, end + (written().substr(end).starts_with(U"\r\n") ? 2 : 1), "");
        }
        return replaced(first, std::min(written().find_first_not_of(U" ,;°", last), end), "");
    }

private:
    [[nodiscard]] Slice written() const { return source_.original(source_.text()); }
    [[nodiscard]] std::size_t endOf(Slice part) const { return source_.indexOf(part) + part.size(); }
    [[nodiscard]] std::size_t lineStart(std::size_t index) const {
        return written().substr(0, index).find_last_of(U"\r\n") + 1;
    }
    [[nodiscard]] std::size_t lineEnd(std::size_t index) const {
        return std::min(written().find_first_of(U"\r\n", index), written().size());
    }

    /// The range of `part`, with the quotes that it was pasted in.
    [[nodiscard]] std::pair<std::size_t, std::size_t> withQuotes(Slice part) const {
        const auto droppedQuote = [&](std::size_t i) {
            return i < written().size() && source_.text()[i] == ' ' &&
                   Slice(U"\"'`‘’“”„«»").find(written()[i]) != nowhere;
        };
        std::size_t first = source_.indexOf(part);
        std::size_t last = endOf(part);
        while (first > 0 && droppedQuote(first - 1) && droppedQuote(last)) {
            --first;
            ++last;
        }
        const bool raw = first < source_.indexOf(part) && written().substr(0, first).ends_with('r');
        return {raw ? first - 1 : first, last};
    }

    [[nodiscard]] std::string replaced(std::size_t first, std::size_t last, std::string_view replacement) const {
        return fmt::format("{}{}{}", text_.substr(0, byteOffset(text_, first)), replacement,
                           text_.substr(byteOffset(text_, last)));
    }

    std::string_view text_;
    Source source_;
    std::vector<Statement> statements_;
    bool pasted_ = false;
};

std::string inQuotes(std::string_view value) {
    std::string quoted = "\"";
    for (const char c : value) {
        quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    }
    return quoted + '"';
}

/// Keeps a value on its one line, and prose from being read as a comment.
std::string quotedIfNeeded(std::string_view value, const SettingSpec* spec) {
    std::u32string line = fromUtf8(value);
    std::ranges::replace_if(line, isControlCode, U' ');
    std::string plain = toUtf8(line);
    const bool risky = line.find_first_of(U"#＃") != nowhere || line.find_first_of(U"\"'`") == 0 || trim(line) != line;
    const bool likeRule = spec != nullptr && spec->namesFile && line.find_first_of(U">=→") != nowhere;
    return spec != nullptr && spec->type == SettingType::Text && (risky || likeRule) ? inQuotes(plain) : plain;
}

const Statement* findKey(const EditableText& document, std::string_view key) {
    const SettingSpec* spec = findSetting(key);
    return document.findLast([&](const Statement& statement) {
        return statement.kind == StatementKind::Setting && statement.spec == spec &&
               (spec != nullptr || toUtf8(statement.head) == key);
    });
}

std::string writtenFileName(std::string_view file) {
    return quotedIfNeeded(file, findSetting("leaf image"));
}

const Statement* findShapeLine(const EditableText& document, std::string_view name) {
    return document.findLast([&](const Statement& statement) {
        return statement.kind == StatementKind::Shape && toUtf8(statement.head) == name;
    });
}

/// The two numbers of each point.
std::vector<std::array<Slice, 2>> findCurvePoints(const EditableText& document, std::string_view name) {
    const Statement* curve = document.findLast([&](const Statement& statement) {
        return statement.kind == StatementKind::Curve && toUtf8(statement.head) == name;
    });
    std::vector<std::array<Slice, 2>> points;
    for (const Slice point : curve != nullptr ? splitOutsideParentheses(curve->body, ',') : std::vector<Slice>{}) {
        const std::vector<Slice> pair = splitCurvePoint(point);
        if (pair.size() != 2) {
            return {};
        }
        points.push_back({pair[0], pair[1]});
    }
    return points;
}

using RenameFile = std::function<std::string(const FileName&)>;

std::string renamedMix(std::string mix, bool withHabitats, const RenameFile& rename) {
    std::string result;
    std::size_t copied = 0;
    for (const MixEntry& entry : splitMix(mix, withHabitats)) {
        if (entry.name != "this") {
            const auto start = static_cast<std::size_t>(entry.name.data() - mix.data());
            result += mix.substr(copied, start - copied) + rename({std::string(entry.name), FileRole::MixEntry});
            copied = start + entry.name.size();
        }
    }
    return result + mix.substr(copied);
}

/// The text with the files of one statement renamed, if that changes any.
std::optional<std::string> renamedIn(const EditableText& document, const Statement& statement,
                                     const RenameFile& rename) {
    if (statement.kind == StatementKind::Shape && !statement.body.empty()) {
        const std::string old = document.prose(statement.body);
        const std::string file = rename({old, FileRole::Shape});
        return file == old ? std::nullopt
                           : std::optional(document.withValue(statement, statement.body, writtenFileName(file)));
    }
    if (statement.spec == nullptr || statement.body.empty() || !statement.sets(SettingType::Text)) {
        return std::nullopt;
    }
    const bool envelope = statement.spec->key == "envelope";
    const Slice part = envelope ? envelopeName(statement.body) : statement.body;
    const std::string old = document.prose(part);
    std::string value = old;
    if (statement.spec->key == "forest mix" || statement.spec->key == "undergrowth mix") {
        value = renamedMix(old, statement.spec->key == "undergrowth mix", rename);
    } else if (envelope ? old.find('.') != std::string::npos : isFileName(*statement.spec, old)) {
        value = rename({old, envelope ? FileRole::Envelope : FileRole::Image});
    }
    if (value == old) {
        return std::nullopt;
    }
    return document.withValue(statement, part, envelope ? inQuotes(value) : quotedIfNeeded(value, statement.spec));
}

} // namespace

std::string withSetting(std::string_view text, std::string_view key, std::string_view value) {
    const std::string written = quotedIfNeeded(value, findSetting(key));
    if (isCpfgText(text)) {
        return withCpfgSettingAdded(withoutSetting(text, key), fmt::format("{}: {}", key, written));
    }
    const EditableText document(text);
    const Statement* old = findKey(document, key);
    if (old == nullptr) {
        const Statement* neighbour = document.findLast([](const Statement& other) { return other.spec != nullptr; });
        return document.withLineAfter(neighbour, fmt::format("{}: {}", key, written));
    }
    const auto sameKey = [&](const Statement& other) { return &other != old && other.spec == old->spec; };
    if (old->spec != nullptr && document.findLast(sameKey) != nullptr) {
        return withSetting(withoutSetting(text, key), key, value);
    }
    return document.withValue(*old, old->body, written);
}

std::string withoutSetting(std::string_view text, std::string_view key) {
    if (isCpfgText(text)) {
        return withCpfgSettingsEdited(text, [&](std::string_view line) {
            return findKey(EditableText(line), key) != nullptr ? std::string() : std::string(line);
        });
    }
    for (std::string result(text);;) {
        const EditableText document(result);
        const Statement* setting = findKey(document, key);
        if (setting == nullptr) {
            return result;
        }
        result = document.without(*setting);
    }
}

std::string withParam(std::string_view text, std::string_view name, double value) {
    if (isCpfgText(text)) {
        return withCpfgDefine(text, name, value);
    }
    const EditableText document(text);
    const Statement* param = document.findLast([&](const Statement& statement) {
        return statement.kind == StatementKind::Param && toUtf8(statement.head) == name;
    });
    return param == nullptr ? std::string(text)
                            : document.withValue(*param, paramValue(param->body), fmt::format("{}", value));
}

std::string withShape(std::string_view text, std::string_view name, std::string_view file) {
    const EditableText document(text);
    if (const Statement* old = findShapeLine(document, name)) {
        return document.withValue(*old, old->body, writtenFileName(file));
    }
    const Statement* neighbour = document.findLast(
        [](const Statement& other) { return other.spec != nullptr || other.kind == StatementKind::Shape; });
    return document.withLineAfter(neighbour, fmt::format("shape {} = {}", name, writtenFileName(file)));
}

std::string withoutShape(std::string_view text, std::string_view name) {
    const EditableText document(text);
    const Statement* shape = findShapeLine(document, name);
    if (shape == nullptr) {
        return std::string(text);
    }
    Statement line = *shape;
    line.head = document.keywordBefore(shape->head);
    return document.without(line);
}

std::vector<std::string> envelopePieces(std::string_view text) {
    const EditableText document(text);
    const Statement* line = findKey(document, "envelope");
    if (line == nullptr || line->body.empty()) {
        return {};
    }
    std::vector<std::string> pieces{document.asWritten(envelopeName(line->body))};
    for (const Slice size : envelopeSizes(line->body)) {
        pieces.push_back(document.asWritten(size));
    }
    return pieces;
}

std::string withEnvelopePieces(std::string_view text, const std::vector<std::string>& pieces) {
    const EditableText document(text);
    const Statement* line = findKey(document, "envelope");
    if (line == nullptr) {
        return std::string(text);
    }
    std::string value;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        value += (index == 0 ? "" : index == 1 ? " " : ", ") + pieces[index];
    }
    return document.withRange(line->body.begin(), line->body.end(), value);
}

std::vector<WrittenPoint> curvePoints(std::string_view text, std::string_view name) {
    const EditableText document(text);
    std::vector<WrittenPoint> points;
    for (const auto& [x, y] : findCurvePoints(document, name)) {
        points.push_back({document.asWritten(x), document.asWritten(y)});
    }
    return points;
}

std::string withCurvePoint(std::string_view text, std::string_view name, std::size_t index, const WrittenPoint& point) {
    const EditableText document(text);
    const auto points = findCurvePoints(document, name);
    return index < points.size()
               ? document.withRange(points[index][0].begin(), points[index][1].end(), point[0] + ' ' + point[1])
               : std::string(text);
}

std::string withNewCurvePoint(std::string_view text, std::string_view name, std::size_t index,
                              const WrittenPoint& point) {
    const EditableText document(text);
    const auto points = findCurvePoints(document, name);
    if (points.empty()) {
        return std::string(text);
    }
    const bool last = index >= points.size();
    const char32_t* const place = last ? points.back()[1].end() : points[index][0].begin();
    return document.withRange(place, place, (last ? ", " : "") + point[0] + ' ' + point[1] + (last ? "" : ", "));
}

std::string withoutCurvePoint(std::string_view text, std::string_view name, std::size_t index) {
    const EditableText document(text);
    const auto points = findCurvePoints(document, name);
    if (points.size() < 2 || index >= points.size()) {
        return std::string(text);
    }
    return index == 0 ? document.withRange(points[0][0].begin(), points[1][0].begin(), "")
                      : document.withRange(points[index - 1][1].end(), points[index][1].end(), "");
}

std::string withOverrides(std::string_view text, const Overrides& overrides) {
    std::string result(text);
    for (const auto& [key, value] : overrides.settings) {
        result = withSetting(result, key, value);
    }
    for (const auto& [name, value] : overrides.params) {
        result = withParam(result, name, value);
    }
    if (overrides.iterations) {
        result =
            withSetting(result, "iterations", fmt::format("{}", *overrides.iterations + overrides.iterationFraction));
    }
    if (overrides.seed) {
        result = withSetting(result, "seed", std::to_string(*overrides.seed));
    }
    return result;
}

std::vector<FileName> fileNamesIn(std::string_view text) {
    std::vector<FileName> names;
    withFilesRenamed(text, [&](const FileName& written) { return names.emplace_back(written).name; });
    return names;
}

std::string withFilesRenamed(std::string_view text, const RenameFile& rename) {
    if (isCpfgText(text)) {
        return withCpfgSettingsEdited(text, [&](std::string_view line) { return withFilesRenamed(line, rename); });
    }
    std::string result(text);
    std::optional<EditableText> document(result);
    for (std::size_t index = 0; index < document->statements().size(); ++index) {
        if (std::optional<std::string> renamed = renamedIn(*document, document->statements()[index], rename)) {
            result = std::move(*renamed);
            document.emplace(result);
        }
    }
    return result;
}

} // namespace linden
