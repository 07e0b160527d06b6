#include "formats/import/import.hpp"

#include "base/ascii.hpp"
#include "formats/dialects/read_dialect.hpp"
#include "formats/import/fractint.hpp"
#include "formats/import/lparser.hpp"
#include "formats/import/unsupported.hpp"
#include "grammar/cpfg_text.hpp"
#include "grammar/decode.hpp"
#include "grammar/parse.hpp"
#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace linden {
namespace {

std::optional<Dialect> recognise(const ForeignText& text) {
    if (looksLikeLparser(text.lines())) {
        return Dialect::Lparser;
    }
    return looksLikeFractint(text.lines()) ? std::optional(Dialect::Fractint) : std::nullopt;
}

bool isLindenModel(std::string_view text) {
    try {
        parseGrammar(text);
        return true;
    } catch (const ModelError&) {
        return false;
    }
}

std::string withoutDosCodes(std::string_view bytes) {
    std::string plain(bytes.substr(0, bytes.find('\x1a')));
    const auto isControl = [](char c) {
        return (c >= 0 && c < ' ' && c != '\t' && c != '\n' && c != '\r') || c == 0x7f;
    };
    std::ranges::replace_if(plain, isControl, ' ');
    return plain;
}

/// Runs `read` on the entry's own lines.
template <class Read>
auto withLinesOf(const Collection& collection, const CollectionEntry& entry, Read read) {
    const ForeignText text(std::string_view(collection.text).substr(entry.offset, entry.size), entry.line);
    return read(text.lines());
}

void describeEntry(const Collection& collection, CollectionEntry& entry) {
    try {
        entry.description = withLinesOf(collection, entry, [&](Lines lines) {
            return describe(collection.dialect == Dialect::Fractint ? readFractint(lines).system
                                                                    : readLparser(lines).system);
        });
    } catch (const ModelError& error) {
        entry.refusal = error.diagnostics().front();
    }
}

Collection readEntries(std::string_view text, Lines lines, std::string_view name, Dialect dialect) {
    Collection collection{dialect, std::string(text)};
    collection.entries = dialect == Dialect::Fractint
                             ? findFractintEntries(lines)
                             : std::vector{CollectionEntry{.name = std::string(name), .size = text.size()}};
    for (CollectionEntry& entry : collection.entries) {
        describeEntry(collection, entry);
    }
    return collection;
}

Collection readFractintFragment(std::string_view text, Lines lines, std::string_view name) {
    CollectionEntry entry{.name = std::string(name)};
    try {
        const ForeignText wrapped(fractintEntryOf(lines), 0);
        std::vector<ForeignLine> inside(wrapped.lines().begin(), wrapped.lines().end());
        inside.front().number = 1;
        const FractintEntry read = readFractint(inside);
        entry.translation = translateFractint(read, name);
        entry.translation->warnings.push_back(
            {Severity::Warning, read.start,
             fmt::format(
                 "in Fractint, the angle divides a circle into {0} turns; for {0} degrees, use '--dialect notes'",
                 read.directions)});
    } catch (const ModelError& error) {
        entry.refusal = error.diagnostics().front();
    }
    return {Dialect::Fractint, std::string(text), {std::move(entry)}};
}

std::optional<Collection> readInDialect(std::string_view text, std::string_view name, std::optional<Dialect> chosen) {
    std::optional<DialectReading> reading = readDialect(text, chosen);
    if (!reading) {
        return std::nullopt;
    }
    Collection collection{reading->dialect, std::string(text)};
    std::set<std::string> taken;
    for (TranslatedSystem& system : reading->systems) {
        const bool alone = reading->systems.size() == 1;
        std::string unique = alone || system.name.empty() ? std::string(name) : system.name;
        while (!taken.insert(lowerCase(unique)).second) {
            unique += fmt::format("({})", collection.entries.size() + 1);
        }
        collection.entries.push_back(
            {.name = unique, .refusal = std::move(system.refusal), .translation = std::move(system.translation)});
    }
    return collection;
}

/// Other small languages have `name { axiom ... }` too, but arrows or a count of iterations, which Fractint lacks.
bool isBeyondFractint(const ForeignLine& line) {
    const Slice code = line.before(';');
    return contains(code, U" -> ") || contains(code, U" => ") || contains(code, U"→") ||
           isListed(leadingName(code), U"iterations generations depth order");
}

} // namespace

std::string CollectionEntry::stem() const {
    constexpr std::size_t longest = 60;
    std::string fit = name.substr(0, byteOffset(name, longest));
    std::ranges::replace_if(
        fit, [](char c) { return c == '/' || c == '\\' || c == ':'; }, '_');
    return fit.starts_with('.') || fit.starts_with('-') ? '_' + fit : fit;
}

std::optional<std::size_t> Collection::find(std::string_view name) const {
    constexpr std::size_t fractintNameLength = 18;
    for (const std::size_t length : {std::string_view::npos, fractintNameLength}) {
        const std::string wanted = lowerCase(name);
        const auto found = std::ranges::find_if(
            entries, [&](const CollectionEntry& entry) { return lowerCase(entry.name).substr(0, length) == wanted; });
        if (found != entries.end()) {
            return static_cast<std::size_t>(found - entries.begin());
        }
    }
    return std::nullopt;
}

std::size_t Collection::openingEntry() const {
    const auto found = std::ranges::find_if(entries, [](const CollectionEntry& entry) { return !entry.refusal; });
    return found == entries.end() ? 0 : static_cast<std::size_t>(found - entries.begin());
}

Translation Collection::translate(std::size_t entry) const {
    const CollectionEntry& chosen = entries.at(entry);
    if (chosen.refusal) {
        throw ModelError({*chosen.refusal});
    }
    if (chosen.translation) {
        return *chosen.translation;
    }
    return withLinesOf(*this, chosen, [&](Lines lines) {
        return dialect == Dialect::Fractint ? translateFractint(readFractint(lines), chosen.name)
                                            : translateLparser(readLparser(lines), chosen.name);
    });
}

std::string decodeAnyModel(std::string_view bytes) {
    try {
        return decodeText(bytes);
    } catch (const ModelError&) {
        if (bytes.size() <= maxFileBytes) {
            if (std::string text = decodeText(withoutDosCodes(bytes));
                recognise(ForeignText(text)) || isCpfgText(text)) {
                return text;
            }
        }
        throw;
    }
}

std::optional<Collection> readCollection(std::string_view text, std::string_view name, std::optional<Dialect> chosen) {
    if (chosen && chosen != Dialect::Fractint && chosen != Dialect::Lparser) {
        return chosen == Dialect::Lsys ? std::nullopt : readInDialect(text, name, chosen);
    }
    if (!chosen && isCpfgText(text)) {
        return std::nullopt;
    }
    const ForeignText foreign(text);
    const Lines lines = foreign.lines();
    if (chosen == Dialect::Fractint ? !looksLikeFractint(lines) : !chosen && looksLikeFractintFragment(lines)) {
        return readFractintFragment(text, lines, name);
    }
    if (chosen) {
        return readEntries(text, lines, name, *chosen);
    }
    const std::optional<Dialect> dialect = recognise(foreign);
    const std::optional<Diagnostic> unsupported = dialect ? std::nullopt : nameUnsupportedFormat(lines);
    if ((!dialect && !unsupported) || isLindenModel(text)) {
        return readInDialect(text, name, {});
    }
    if (unsupported) {
        throw ModelError({*unsupported});
    }
    Collection collection = readEntries(text, lines, name, *dialect);
    if (collection.entries[collection.openingEntry()].refusal && std::ranges::any_of(lines, isBeyondFractint)) {
        if (std::optional<Collection> other = readInDialect(text, name, {}); other && !other->entries[0].refusal) {
            return other;
        }
    }
    return collection;
}

} // namespace linden
