#pragma once

#include "grammar/grammar.hpp"

#include <string>
#include <vector>

namespace linden {

/// One entry of `forest mix`: `oak 3`, `this`, `my-tree.lsys 2 x0.5`.
struct Species {
    Grammar grammar;
    double weight = 1;
    double scale = 1;
    /// Empty for the forest's own grammar.
    std::string name;
};

/// The species that the grammar's forest is planted with: itself, unless it gives a mix. Paths start from `folder`.
/// Throws ModelError at the setting for an entry that cannot be read.
std::vector<Species> readForestMix(const Grammar& grammar, const std::string& folder);

/// An error in another file, told at the line that names the file.
ModelError speciesError(const Species& species, const ModelError& error, Location mixSetting);

} // namespace linden
