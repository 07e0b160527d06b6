#pragma once

#include "base/model_files.hpp"
#include "grammar/grammar.hpp"
#include "grammar/mix_entries.hpp"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace linden {

/// A file that `forest mix` names, as text in Linden's language.
struct MixFile {
    std::string text;
    /// If the text is a translation: from a place in it to that in the file.
    std::function<Location(Location)> traceBack;
    /// Those that it may name in turn.
    ModelFiles files;
};

/// Empty if the name is not a file's. Throws ModelError and FileError. formats/model_file.hpp has the one in use.
using MixFileLoader = std::function<std::optional<MixFile>(const ModelFiles& files, std::string_view name)>;

/// One entry of `forest mix` or `undergrowth mix`: `oak 3`, `this`, `my-tree.lsys 2 x0.5`.
struct Species {
    Grammar grammar;
    double weight = 1;
    double scale = 1;
    /// Empty for the forest's own grammar.
    std::string name;
    /// Empty for a preset too.
    std::optional<MixFile> file;
    /// Where the files that its grammar names are read.
    ModelFiles files;
    Habitat habitat = Habitat::Any;
    /// Of the setting that names it.
    Location listedAt;
};

/// The species that the grammar's forest is planted with: itself, unless it gives a mix. Files win over presets.
/// Throws ModelError at the setting for an entry that cannot be read.
std::vector<Species> readForestMix(const Grammar& grammar, const ModelFiles& files, const MixFileLoader& loadFile);

/// The same for `undergrowth mix`, which defaults to the presets that `usual` lists.
std::vector<Species> readUndergrowthMix(const Grammar& grammar, std::string_view usual, const ModelFiles& files,
                                        const MixFileLoader& loadFile);

/// An error in another file, told at the line that names the file.
ModelError speciesError(const Species& species, const ModelError& error, Location mixSetting);

} // namespace linden
