#include "viewer/picture_actions.hpp"

#include "base/cancel.hpp"
#include "render/still.hpp"
#include "viewer/pictures/picture_file.hpp"
#include "viewer/pictures/screenshot_files.hpp"
#include "viewer/workbench.hpp"

#include <algorithm>

namespace linden {
namespace {

namespace fs = std::filesystem;

/// Puts the bytes in a file, and returns its path.
using Destination = std::function<fs::path(const ByteSource&)>;

void develop(Workbench& bench, glm::ivec2 size, bool transparent, const Destination& destination) {
    Shot shot = bench.shotFor(size);
    shot.transparent = transparent;
    const std::optional<std::string> text = bench.textForPictures();
    const auto written = std::make_shared<fs::path>();
    bench.pictures.post(
        [=, &progress = bench.pictureProgress](Renderer& renderer, const std::stop_token& stop) {
            *written = destination([&](const ByteSink& sink) {
                writePicture(renderer, shot, text, sink, [&](double fraction) {
                    throwIfStopped(stop);
                    progress = fraction;
                });
            });
        },
        [&bench, written](const std::optional<std::string>& failure) {
            bench.pictureProgress = 0;
            if (failure) {
                bench.quitting = false;
                bench.messages.complain("The picture was not saved: " + *failure);
            } else {
                bench.messages.tell(written->empty() ? "The picture was cancelled" : "Saved " + written->string());
            }
        });
}

} // namespace

fs::path screenshotFolder(const Workbench& bench) {
    return bench.options.screenshotFolder.value_or(bench.folders.pictures);
}

void takeScreenshot(Workbench& bench, glm::ivec2 size, bool transparent) {
    const Grown& grown = bench.generator.grown();
    develop(bench, size, transparent,
            [folder = screenshotFolder(bench), name = grown.origin->name, seed = grown.scene->stats.seed](
                const ByteSource& png) { return saveScreenshot(folder, name, seed, png); });
}

glm::ivec2 largeScreenshotSize(const Workbench& bench) {
    const glm::ivec2 size = bench.pictureSize;
    return size * std::clamp(maxPictureSide / std::max(size.x, size.y), 1, 3);
}

void savePoster(Workbench& bench, const fs::path& path) {
    develop(bench, bench.preferences.posterSize, bench.transparentPoster, [path](const ByteSource& png) {
        writeFile(path, png);
        return path;
    });
}

} // namespace linden
