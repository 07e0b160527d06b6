#include "cli/model_source.hpp"

#include "base/files.hpp"
#include "base/nearest.hpp"
#include "formats/cpfg_folder.hpp"
#include "grammar/decode.hpp"
#include "grammar/edit.hpp"
#include "scene/presets.hpp"
#include "scene/scene_builder.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <vector>

namespace linden {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToFind(const std::string& model) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets()) {
        names.push_back(preset.name);
    }
    const auto guess = nearestWord(fs::path(model).stem().string(), names);
    throw std::runtime_error(
        fmt::format("there is no file or preset named '{}'; {}", model,
                    guess ? fmt::format("did you mean the preset '{}'?", *guess) : "'linden list' shows the presets"));
}

void takePreset(ModelSource& source, const Preset& preset) {
    source.text = preset.text;
    source.label = preset.name;
    source.name = preset.name;
}

void takeBytes(ModelSource& source, std::string_view bytes, std::optional<Dialect> dialect) {
    try {
        static_cast<ModelFile&>(source) = decodeModelFile(bytes, source.name, dialect);
    } catch (const ModelError& error) {
        printDiagnostics(source, error.diagnostics());
        throw Reported{};
    }
}

std::size_t findEntry(const ModelSource& source, const std::string& name) {
    if (const auto found = source.collection->find(name)) {
        return *found;
    }
    std::vector<std::string_view> names;
    for (const CollectionEntry& entry : source.collection->entries) {
        names.push_back(entry.name);
    }
    const auto guess = nearestWord(name, names);
    throw std::runtime_error(
        fmt::format("{} has no entry named '{}'; {}", source.label, name,
                    guess ? fmt::format("did you mean '{}'?", *guess) : "'linden list FILE' shows its entries"));
}

void translateEntry(ModelSource& source, const ModelOptions& options) {
    const std::optional<std::string>& name = options.entry;
    const Collection& collection = *source.collection;
    source.entry = name ? findEntry(source, *name) : collection.openingEntry();
    source.name = collection.entries[source.entry].stem();
    // Fractint's and Lparser's files are no guess.
    if (collection.dialect != Dialect::Fractint && collection.dialect != Dialect::Lparser && !options.dialect) {
        fmt::print(stderr, "linden: {} is read as {}; choose another reading with --dialect\n", source.label,
                   titleOf(collection.dialect));
    }
    try {
        Translation translation = collection.translate(source.entry);
        printDiagnostics(source, translation.warnings);
        source.text = translation.text;
        source.translation = std::move(translation);
    } catch (const ModelError& error) {
        printDiagnostics(source, error.diagnostics());
        throw Reported{};
    }
    if (!name && collection.entries.size() > 1) {
        fmt::print(stderr, "linden: this is '{}', one of {} entries in {}; choose another with --entry\n",
                   collection.entries[source.entry].name, collection.entries.size(), source.label);
    }
}

/// A file that `--set` names from the working folder is the user's own choice, wherever it lies. Any other name is left
/// to be sought from the model's folder.
void pickOverriddenFiles(ModelSource& source) {
    for (auto& [key, value] : source.overrides.settings) {
        const std::string line = withSetting("", key, value);
        const std::string renamed = withFilesRenamed(line, [&](const FileName& written) {
            std::error_code ignored;
            const bool chosen = written.role != FileRole::MixEntry &&
                                (fs::exists(written.name, ignored) || !isDownwardPath(normalName(written.name)));
            return chosen ? source.files.pick(written.name) : written.name;
        });
        if (renamed != line) {
            const FileName name = fileNamesIn(renamed).at(0);
            // An envelope has its sizes after the name.
            const std::size_t start = key.size() + 2;
            value = name.role == FileRole::Image ? name.name : renamed.substr(start, renamed.size() - start - 1);
        }
    }
}

ModelSource readSource(const ModelOptions& options) {
    // One byte more than a model may have lets the decoder see that it is too long.
    constexpr std::size_t limit = maxFileBytes + 1;
    ModelSource source;
    source.overrides = options.overrides;
    source.growth = options.growth;
    if (!options.model) {
        takePreset(source, openingPreset());
        return source;
    }
    const std::string& model = *options.model;
    if (model == "-") {
        source.label = "<stdin>";
        source.name = "model";
        takeBytes(source, readStandardInput(limit), options.dialect);
        return source;
    }
    std::error_code ignored;
    const fs::file_type type = fs::status(model, ignored).type();
    const Preset* preset = findPreset(model);
    if (preset != nullptr && type != fs::file_type::regular) {
        takePreset(source, *preset);
    } else if (type == fs::file_type::not_found) {
        failToFind(model);
    } else {
        source.file = modelFileAt(model);
        source.label = source.file->string();
        source.name = source.file->stem().string();
        takeBytes(source, readFile(*source.file, limit), options.dialect);
    }
    return source;
}

} // namespace

ModelSource findModel(const ModelOptions& options) {
    ModelSource source = readSource(options);
    source.files = accessOf(source, source.file.value_or(""));
    pickOverriddenFiles(source);
    return source;
}

ModelSource loadModel(const ModelOptions& options) {
    ModelSource source = findModel(options);
    if (source.collection) {
        translateEntry(source, options);
    } else if (options.entry && *options.entry != source.name) {
        throw std::runtime_error(
            fmt::format("{} holds one model and no entry named '{}'; leave --entry out", source.label, *options.entry));
    }
    return source;
}

void printDiagnostics(const ModelSource& source, std::span<const Diagnostic> diagnostics) {
    const std::string_view written = source.collection ? source.collection->text : source.text;
    for (const Diagnostic& diagnostic : diagnostics) {
        const std::string message = formatDiagnostic(
            source.translation ? source.translation->traceBack(diagnostic) : diagnostic, source.label, written);
        std::fwrite(message.data(), 1, message.size(), stderr);
    }
}

std::shared_ptr<const Scene> buildSceneQuietly(const ModelSource& source) {
    return SceneBuilder().build(parseGrammar(source.text, source.overrides), source.growth, ModelFiles(source.files),
                                loadMixFile);
}

std::shared_ptr<const Scene> buildScene(const ModelSource& source) {
    auto scene = buildSceneQuietly(source);
    printDiagnostics(source, scene->warnings);
    return scene;
}

} // namespace linden
