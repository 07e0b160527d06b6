// Files of other programs, recognised by content and translated to the text of a model. docs/import.md is the manual.
#pragma once

#include "grammar/diagnostic.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

enum class ForeignFormat : std::uint8_t { Fractint, Lparser };

std::string_view nameOf(ForeignFormat format);

struct Translation {
    /// A model in Linden's language.
    std::string text;
    /// For each line of `text`, the place in the foreign file that it came from.
    std::vector<Location> origins;
    /// Located in the foreign file.
    std::vector<Diagnostic> warnings;

    /// The same message about `text`, moved to its place in the foreign file.
    [[nodiscard]] Diagnostic traceBack(Diagnostic diagnostic) const;
};

/// One L-system of a foreign file.
struct CollectionEntry {
    /// Unlike that of any other entry, whatever the case.
    std::string name;
    /// The start of its comments.
    std::string description;
    /// Why it cannot be translated.
    std::optional<Diagnostic> refusal;
    /// Where it lies in Collection::text, in bytes, and the number of its first line.
    std::size_t offset = 0;
    std::size_t size = 0;
    int line = 1;

    /// The name, made fit to start a file's name.
    [[nodiscard]] std::string stem() const;
};

/// A foreign file. It has at least one entry, and an Lparser file has only one.
struct Collection {
    ForeignFormat format = ForeignFormat::Fractint;
    std::string text;
    std::vector<CollectionEntry> entries;

    /// Ignores case, and takes a name that is cut short as Fractint cuts it.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
    /// The first entry that is not declined, or else the first.
    [[nodiscard]] std::size_t openingEntry() const;
    /// Throws the entry's refusal as a ModelError.
    [[nodiscard]] Translation translate(std::size_t entry) const;
};

/// As `decodeText`, but a foreign file may hold what DOS left in it: control codes, and anything after a Ctrl-Z.
std::string decodeAnyModel(std::string_view bytes);

/// Empty for text that is meant for Linden's own reader. `name` is for a file that does not name its L-system.
/// Throws ModelError for a format that is known and not supported.
std::optional<Collection> readCollection(std::string_view text, std::string_view name);

} // namespace linden
