#pragma once

#include "formats/model_file.hpp"
#include "grammar/parse.hpp"
#include "growth/options.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>

namespace linden {

struct Scene;

/// What every command takes.
struct ModelOptions {
    /// A path, a preset's name or `-`. Without one, the opening preset.
    std::optional<std::string> model;
    /// Which of a collection's L-systems. Without one, the first that can be translated.
    std::optional<std::string> entry;
    /// Without one, the text is recognised by its content.
    std::optional<Dialect> dialect;
    Overrides overrides;
    GrowthOptions growth;
};

/// Its text is without the overrides, so that messages point into it as the user wrote it.
struct ModelSource : ModelFile {
    /// What messages call it.
    std::string label;
    /// The preset's name or the file's stem.
    std::string name;
    std::optional<std::filesystem::path> file;
    /// Which entry of the collection the text was translated from, and how its lines lead back there.
    std::size_t entry = 0;
    std::optional<Translation> translation;
    Overrides overrides;
    GrowthOptions growth;
    FileAccess files;
};

/// A failure whose messages are already on standard error.
struct Reported : std::exception {};

/// A file wins over a preset of the same name. No entry of a collection is chosen yet.
ModelSource findModel(const ModelOptions& options);

/// As `findModel`, and translates the entry that the options choose.
ModelSource loadModel(const ModelOptions& options);

void printDiagnostics(const ModelSource& source, std::span<const Diagnostic> diagnostics);

/// Grows the model and prints its warnings.
std::shared_ptr<const Scene> buildScene(const ModelSource& source);
std::shared_ptr<const Scene> buildSceneQuietly(const ModelSource& source);

} // namespace linden
