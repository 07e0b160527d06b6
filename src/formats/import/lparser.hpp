// Laurens Lapre's Lparser: the classic `.ls` of numbers and rules, and the keyword dialect of version 2.1.
#pragma once

#include "base/color.hpp"
#include "formats/import/foreign_system.hpp"
#include "formats/import/foreign_text.hpp"
#include "formats/import/import.hpp"

#include <map>

namespace linden {

struct LparserFile {
    ForeignSystem system;
    bool classic = false;
    int depth = 1;
    Location depthAt;
    double angle = 45;
    /// Percentages: of a segment's length, and of the unit.
    double thickness = 100;
    double leastThickness = 0;
    /// Segments are joined tubes, and not blocks.
    bool tubes = false;
    std::map<int, Color> colors;
    /// Symbols that are in no file. Each stands for a command and the rule after it that supplies its argument.
    std::map<char32_t, char32_t> fusedCommands;
};

bool looksLikeLparser(Lines lines);

/// Throws ModelError with the reason for declining the file.
LparserFile readLparser(Lines lines);

/// To Lparser, `(30)` is text until it draws. This makes arguments of such text in words of single characters, and
/// adds the rules that hand them on as rewriting would. Throws ModelError where no rule can.
void bindLparserArguments(LparserFile& file);

Translation translateLparser(const LparserFile& file, std::string_view name);

} // namespace linden
