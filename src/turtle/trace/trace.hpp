// Traces a drawn thing back through the derivation. It grows the grammar again and counts what the turtle would draw,
// so ordinary generation records nothing for it.
#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "model/drawing_order.hpp"

#include <string>
#include <vector>

namespace linden {

enum class Maker : std::uint8_t { Axiom, Rule, Meaning };

/// A module of the derivation, and what wrote it.
struct Ancestor {
    std::string symbol;
    std::vector<double> arguments;
    Maker maker = Maker::Axiom;
    /// The step that wrote it: 0 for the axiom, and the last for a meaning.
    int step = 0;
    /// Where its maker starts, where the symbol stands in it, and the line of the maker's last symbol.
    Location makerStart;
    Location written;
    int makerLastLine = 1;
    /// All that its descendants draw. What several symbols are rewritten to descends from the first of them.
    DrawRange offspring;
};

struct Lineage {
    /// From a module of the axiom to the one that drew the thing, which for a polygon is its `}`. Empty if the
    /// grammar draws no such thing.
    std::vector<Ancestor> ancestors;
    /// A segment and the rest of its branch; a shape alone.
    DrawRange carried;
};

/// The grammar with the iteration count and the seed that a model was grown with.
Grammar grammarOf(Grammar grammar, const ModelStats& grown);

/// `grown` is from the model that the grammar gave, and supplies the iteration count and the seed. Throws Cancelled.
Lineage trace(const Grammar& grammar, const ModelStats& grown, Ordinal thing, const GrowthOptions& options = {});

/// `F(0.25, 3)`
std::string spell(const Ancestor& ancestor);

} // namespace linden
