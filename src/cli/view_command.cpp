#include "capture/screenshot_files.hpp"
#include "cli/commands.hpp"
#include "scene/presets.hpp"
#include "scene/scene.hpp"
#include "viewer/viewer.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

/// An error in the text can be fixed in the window, but one in the overrides would be lost there.
void checkOverrides(const ModelSource& source) {
    try {
        parseGrammar(source.text);
    } catch (const ModelError&) {
        return;
    }
    parseGrammar(source.text, source.overrides);
}

} // namespace

void runView(const ModelSource& source, const ViewOptions& options) {
    checkOverrides(source);
    try {
        runViewer({.text = source.text,
                   .overrides = source.overrides,
                   .name = source.name,
                   .file = source.plainText ? source.file : std::nullopt,
                   .source = source.file ? std::filesystem::absolute(*source.file).lexically_normal().string()
                                         : (findPreset(source.label) != nullptr ? source.label : ""),
                   .offersLastModel = options.offersLastModel,
                   .collection = source.collection,
                   .entry = source.entry,
                   .screenshotFolder = options.screenshotFolder,
                   .metadata = options.metadata,
                   .time = source.picture ? source.picture->time : 0,
                   .growth = source.growth,
                   .files = source.files});
    } catch (const NoDisplay& reason) {
        const auto scene = buildScene(source);
        const std::filesystem::path path = saveScreenshot(
            options.screenshotFolder.value_or("."), source.name, scene->stats.seed, PictureFormat::Png,
            [&](const ByteSink& sink) { renderPicture(source, scene, {.metadata = options.metadata}, sink); });
        fmt::print(stderr, "linden: {}, so the scene was rendered to {}\n", reason.what(), path.string());
    }
}

} // namespace linden
