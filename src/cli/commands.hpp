// The commands, free of the argument parser. Each throws on failure.
#pragma once

#include "cli/model_source.hpp"

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>

namespace linden {

/// A mistake on the command line, as opposed to one in the model.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct PictureOptions {
    int width = 1920;
    int height = 1080;
    bool transparent = false;
    /// Seconds, for the wind.
    double time = 0;
};

struct RenderOptions {
    /// `-` is standard output.
    std::filesystem::path output;
    PictureOptions picture;
};

struct ViewOptions {
    std::optional<std::filesystem::path> screenshotFolder;
};

void runView(const ModelSource& source, const ViewOptions& options);
void runRender(const ModelSource& source, const RenderOptions& options);
void runDerive(const ModelSource& source);
void runStats(const ModelSource& source);
void runListPresets();
void runListEntries(const ModelSource& source);

/// The bytes of a PNG of the scene's opening view, drawn with no display.
std::string renderPng(const std::shared_ptr<const Scene>& scene, const PictureOptions& options);

} // namespace linden
