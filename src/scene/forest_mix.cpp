#include "scene/forest_mix.hpp"

#include "base/files.hpp"
#include "base/nearest.hpp"
#include "grammar/kinds.hpp"
#include "grammar/mix_entries.hpp"
#include "grammar/parse.hpp"
#include "growth/envelope_file.hpp"
#include "scene/presets.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>

namespace linden {
namespace {

constexpr std::size_t mostSpecies = 64;

std::string_view presetText(std::string_view name, Location location) {
    if (const Preset* preset = findPreset(name)) {
        return preset->text;
    }
    std::vector<std::string_view> names{"this"};
    for (const Preset& preset : presets()) {
        names.push_back(preset.name);
    }
    const auto guess = nearestWord(name, names);
    throw ModelError(location, guess ? fmt::format("there is no such preset or file; did you mean `{}`?", *guess)
                                     : "there is no such preset or file; list them as in `oak 3, birch, this`");
}

Species readSpecies(const MixEntry& written, const Grammar& host, const ModelFiles& files,
                    const MixFileLoader& loadFile, Location location) {
    const std::string_view entry = written.name;
    Species species{.weight = written.weight, .scale = written.scale, .habitat = written.habitat, .listedAt = location};
    if (!(species.weight > 0 && species.weight <= 1e9 && species.scale >= 1e-9 && species.scale <= 1e9)) {
        throw ModelError(location,
                         fmt::format("the weight and the size of `{}` must be above 0 and at most 1e9", entry));
    }
    if (entry == "this") {
        species.grammar = host;
        species.files = files;
        return species;
    }
    species.name = entry;
    try {
        species.file = loadFile ? loadFile(files, entry) : std::nullopt;
        species.grammar = parseGrammar(species.file ? species.file->text : presetText(entry, location));
        requireLSystem(species.grammar, "trunk to plant");
        species.files = species.file ? species.file->files : ModelFiles();
        loadEnvelopeMesh(species.grammar, species.files);
    } catch (const ModelError& error) {
        throw speciesError(species, error, location);
    } catch (const FileError& error) {
        throw ModelError(location, error.what());
    }
    return species;
}

} // namespace

std::vector<Species> readForestMix(const Grammar& grammar, const ModelFiles& files, const MixFileLoader& loadFile) {
    std::vector<Species> mix;
    if (const Setting* setting = grammar.settings.find("forest mix")) {
        for (const MixEntry& entry : splitMix(setting->text)) {
            if (mix.size() == mostSpecies) {
                throw ModelError(setting->location, fmt::format("a forest mixes at most {} models", mostSpecies));
            }
            mix.push_back(readSpecies(entry, grammar, files, loadFile, setting->location));
        }
    }
    if (mix.empty()) {
        mix.push_back({.grammar = grammar, .files = files});
    }
    return mix;
}

std::vector<Species> readUndergrowthMix(const Grammar& grammar, std::string_view usual, const ModelFiles& files,
                                        const MixFileLoader& loadFile) {
    const bool given = !grammar.settings.text("undergrowth mix").empty();
    const Setting& setting = *grammar.settings.find(given ? "undergrowth mix" : "undergrowth");
    const std::vector<MixEntry> entries = splitMix(given ? setting.text : usual, /*withHabitats=*/true);
    if (entries.empty() || entries.size() > mostSpecies) {
        throw ModelError(setting.location,
                         fmt::format("undergrowth mixes 1 to {} models, as in `fern 3 shade, daisy sun`", mostSpecies));
    }
    std::vector<Species> mix;
    mix.reserve(entries.size());
    for (const MixEntry& entry : entries) {
        mix.push_back(readSpecies(entry, grammar, files, given ? loadFile : MixFileLoader{}, setting.location));
    }
    return mix;
}

ModelError speciesError(const Species& species, const ModelError& error, Location mixSetting) {
    Location inner = error.diagnostics().front().location;
    if (species.file && species.file->traceBack) {
        inner = species.file->traceBack(inner);
    }
    const std::string place = inner == mixSetting ? "" : fmt::format(", line {}", inner.line);
    return {mixSetting, fmt::format("`{}`{}: {}", species.name, place, error.what())};
}

} // namespace linden
