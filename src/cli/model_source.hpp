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
    Overrides overrides;
    GrowthOptions growth;
};

/// A failure whose messages are already on standard error.
struct Reported : std::exception {};

/// A file wins over a preset of the same name.
ModelSource loadModel(const ModelOptions& options);

void printDiagnostics(const ModelSource& source, std::span<const Diagnostic> diagnostics);

/// Grows the model and prints its warnings.
std::shared_ptr<const Scene> buildScene(const ModelSource& source);

} // namespace linden
