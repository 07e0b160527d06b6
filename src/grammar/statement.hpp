// The lines of the core language, told apart but not yet understood.
#pragma once

#include "grammar/setting_table.hpp"
#include "grammar/source.hpp"

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

namespace linden {

enum class StatementKind : std::uint8_t { Setting, Param, Rule, Meaning, Decomposition, Curve, Shape };

struct Statement {
    StatementKind kind = StatementKind::Setting;
    /// The key, the name of a param, curve or shape, or all that stands before the arrow, `means` or `becomes`.
    Slice head;
    /// The `:`, `=`, arrow, `means` or `becomes`.
    Slice sign;
    /// The rest, with its continuation lines.
    Slice body;
    Slice comment;
    /// A setting's row in the table; null if its key is unknown.
    const SettingSpec* spec = nullptr;

    [[nodiscard]] bool sets(SettingType type) const { return spec != nullptr && spec->type == type; }
    [[nodiscard]] bool hasPredecessor() const {
        return kind == StatementKind::Rule || kind == StatementKind::Meaning || kind == StatementKind::Decomposition;
    }
    [[nodiscard]] bool endsInWord() const { return hasPredecessor() || sets(SettingType::Word); }
    /// Stored files may have such a line within their prose, from before it was a statement.
    [[nodiscard]] bool yieldsToProse() const {
        return kind == StatementKind::Decomposition || kind == StatementKind::Curve || kind == StatementKind::Shape ||
               (spec != nullptr &&
                (spec->namesFile || spec->key == "envelope" || spec->key == "prune" || spec->key == "snow" ||
                 spec->key == "grass height" || spec->key == "forest stands" || spec->key == "forest clearings" ||
                 spec->key == "cut branches" || spec->key == "shown age" || spec->key == "light colors" ||
                 spec->key.starts_with("terrain") || spec->key.starts_with("undergrowth") ||
                 spec->key.starts_with("lens ")));
    }
};

/// The multi-letter symbols that `modules:` lists.
using ModuleNames = std::set<Slice>;

inline constexpr const char* slashesAreNoComment = "'//' is two rolls, never a comment; start a comment with '#'";

std::vector<Slice> splitLines(Slice text);
/// The line up to the `#` that starts a comment in most statements.
Slice beforeComment(Slice line);
/// Whether `head` is one symbol, with or without arguments.
bool isSingleSymbol(Slice head, const ModuleNames& modules);

ModuleNames listedModules(Slice text);

/// What a line without its comment is, if it starts a statement.
std::optional<Statement> classifyLine(Slice line, const ModuleNames& modules);

/// Blanks out the comments, and reports the lines that are nothing.
std::vector<Statement> readStatements(Source& source);

/// The length of the text in double quotes that `text` starts with, quotes included, or 0. `\` protects a character.
std::size_t quotedLength(Slice text);

} // namespace linden
