#include "formats/import/import.hpp"

#include "base/ascii.hpp"
#include "formats/import/fractint.hpp"
#include "formats/import/lparser.hpp"
#include "formats/import/unsupported.hpp"
#include "grammar/decode.hpp"
#include "grammar/parse.hpp"
#include "grammar/utf8.hpp"

#include <algorithm>

namespace linden {
namespace {

std::optional<ForeignFormat> recognise(const ForeignText& text) {
    if (looksLikeLparser(text.lines())) {
        return ForeignFormat::Lparser;
    }
    return looksLikeFractint(text.lines()) ? std::optional(ForeignFormat::Fractint) : std::nullopt;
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

void review(const Collection& collection, CollectionEntry& entry) {
    try {
        entry.description = withLinesOf(collection, entry, [&](Lines lines) {
            return describe(collection.format == ForeignFormat::Fractint ? readFractint(lines).system
                                                                         : readLparser(lines).system);
        });
    } catch (const ModelError& error) {
        entry.refusal = error.diagnostics().front();
    }
}

} // namespace

std::string_view nameOf(ForeignFormat format) {
    return format == ForeignFormat::Fractint ? "Fractint" : "Lparser";
}

Diagnostic Translation::traceBack(Diagnostic diagnostic) const {
    const auto line = static_cast<std::size_t>(diagnostic.location.line - 1);
    diagnostic.location = origins.at(line < origins.size() ? line : 0);
    return diagnostic;
}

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
    return withLinesOf(*this, chosen, [&](Lines lines) {
        return format == ForeignFormat::Fractint ? translateFractint(readFractint(lines), chosen.name)
                                                 : translateLparser(readLparser(lines), chosen.name);
    });
}

std::string decodeAnyModel(std::string_view bytes) {
    try {
        return decodeText(bytes);
    } catch (const ModelError&) {
        if (bytes.size() <= maxFileBytes) {
            if (std::string text = decodeText(withoutDosCodes(bytes)); recognise(ForeignText(text))) {
                return text;
            }
        }
        throw;
    }
}

std::optional<Collection> readCollection(std::string_view text, std::string_view name) {
    const ForeignText foreign(text);
    const std::optional<ForeignFormat> format = recognise(foreign);
    const std::optional<Diagnostic> unsupported = format ? std::nullopt : nameUnsupportedFormat(foreign.lines());
    if ((!format && !unsupported) || isLindenModel(text)) {
        return std::nullopt;
    }
    if (unsupported) {
        throw ModelError({*unsupported});
    }
    Collection collection{*format, std::string(text)};
    collection.entries = *format == ForeignFormat::Fractint
                             ? findFractintEntries(foreign.lines())
                             : std::vector{CollectionEntry{.name = std::string(name), .size = text.size()}};
    for (CollectionEntry& entry : collection.entries) {
        review(collection, entry);
    }
    return collection;
}

} // namespace linden
