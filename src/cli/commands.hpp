// The commands, free of the argument parser. Each throws on failure.
#pragma once

#include "bench/benchmark.hpp"
#include "capture/movie.hpp"
#include "cli/model_source.hpp"
#include "formats/export/export.hpp"

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>

namespace linden {

/// A mistake on the command line, as opposed to one in the model.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What is left empty is as in the screenshot that the model came from, or else as PictureOptions has it.
struct RenderOptions {
    /// `-` is standard output.
    std::filesystem::path output;
    std::optional<std::pair<int, int>> size;
    std::optional<bool> transparent;
    std::optional<double> time;
    bool metadata = true;
    /// Set for a film.
    std::optional<MovieOptions> movie;
};

struct ExportCommand {
    /// `-` is standard output.
    std::filesystem::path output;
    /// Without it, the output's extension.
    std::optional<std::string> format;
    ExportOptions options;
};

struct BenchCommand {
    BenchOptions options;
    std::optional<std::filesystem::path> saveFolder;
};

struct ViewOptions {
    std::optional<std::filesystem::path> screenshotFolder;
    bool metadata = true;
    /// Set when no model was named.
    bool offersLastModel = false;
};

void runView(const ModelSource& source, const ViewOptions& options);
void runRender(const ModelSource& source, const RenderOptions& options);
void runExport(const ModelSource& source, const ExportCommand& command);
void runDerive(const ModelSource& source);
void runStats(const ModelSource& source);
void runBench(const ModelSource& source, const BenchCommand& command);
void runListPresets();
void runListEntries(const ModelSource& source);

/// Writes the scene's opening view, drawn with no display, as a PNG unless the output is named as a JPEG.
void renderPicture(const ModelSource& source, const std::shared_ptr<const Scene>& scene, const RenderOptions& options,
                   const ByteSink& sink);

} // namespace linden
