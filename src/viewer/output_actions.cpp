#include "viewer/output_actions.hpp"

#include "base/ascii.hpp"
#include "base/cancel.hpp"
#include "capture/picture_file.hpp"
#include "capture/screenshot_files.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/video.hpp"
#include "formats/portable_files.hpp"
#include "render/still.hpp"
#include "scene/ageing.hpp"
#include "scene/viewpoints.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/platform/picture_clipboard.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

namespace fs = std::filesystem;

using ReportProgress = std::function<void(double)>;
/// Returns what it wrote, in words.
using WriteOutput = std::function<std::string(Renderer&, const std::stop_token&, const ReportProgress&)>;

/// Runs `write` on the worker, and reports its outcome in a notice.
void postOutput(ViewerState& state, RenderWorker& worker, const WriteOutput& write, const std::string& verb = "saved") {
    const bool isExport = &worker == &state.exports;
    const auto written = std::make_shared<std::string>();
    worker.post(
        [=, &progress = worker.progress](Renderer& renderer, const std::stop_token& stop) {
            *written = write(renderer, stop, [&](double fraction) {
                throwIfStopped(stop);
                progress = fraction;
            });
        },
        [=, &state, &worker](const std::optional<std::string>& failure) {
            worker.progress = 0;
            if (failure) {
                state.quitting = false;
                state.messages.notifyError((isExport ? "Cannot export: " : "The picture was not " + verb + ": ") +
                                           *failure);
            } else if (written->empty()) {
                state.messages.notify(isExport ? "The export was cancelled" : "The picture was cancelled");
            } else {
                state.messages.notify(asSentence(verb) + ' ' + *written);
            }
        });
}

void warnOfFilesLeftOut(ViewerState& state, const Shot& shot) {
    if (const auto warning = state.options.metadata ? embeddingWarning(shot.scene->files) : std::nullopt) {
        state.messages.notifyError("Not all of the scene is saved: " + *warning);
    }
}

/// `store` puts the picture in a file, and returns its path.
void savePicture(ViewerState& state, glm::ivec2 size, bool transparent, PictureFormat format,
                 const std::function<fs::path(const ByteSource&)>& store) {
    Shot shot = state.shotFor(size);
    shot.transparent = transparent;
    warnOfFilesLeftOut(state, shot);
    const std::optional<std::string> text = state.textForPictures();
    postOutput(state, state.pictures, [=](Renderer& renderer, const std::stop_token&, const ReportProgress& report) {
        return store([&](const ByteSink& sink) { writePicture(renderer, shot, text, format, sink, report); }).string();
    });
}

void exportModel(ViewerState& state, const ExportFormat& format, const fs::path& path) {
    const GrownScene& grown = state.generator.grown();
    ExportRequest request = exportRequestOf(state);
    request.format = &format;
    request.path = path;
    request.text = state.rig.untouched() ? grown.text : withView(grown.text, state.rig.goal());
    request.options = state.exportChoices.optionsFor(format);
    postOutput(state, state.exports,
               [request](Renderer&, const std::stop_token& stop, const ReportProgress& report) mutable {
                   request.limits.stop = stop;
                   request.progress = report;
                   request.scene = withoutMorphing(request.scene, stop);
                   return fmt::format("{}: {}", request.path.string(), exportScene(request));
               });
}

void exportMovie(ViewerState& state, const fs::path& path) {
    const MovieOptions movie = state.exportChoices.movie;
    const Shot shot = state.shotFor(state.exportChoices.movieSize);
    if (!videoKindOf(path)) {
        warnOfFilesLeftOut(state, shot);
    }
    const std::optional<std::string> text = state.textForPictures();
    postOutput(state, state.exports, [=](Renderer& renderer, const std::stop_token&, const ReportProgress& report) {
        writeMovie(renderer, shot, movie, text, path, report);
        return fmt::format("{}: {}", (videoKindOf(path) ? path : framePath(path, 0)).string(),
                           countOf(movie.frames, "frame"));
    });
}

void exportTo(ViewerState& state, const ExportTarget& chosen, const fs::path& path) {
    const auto suits = [extension = lowerCase(path.extension().string())](const ExportTarget& target) {
        // A poster and a film's frames may have any format of picture.
        return extension == fmt::format(".{}", target.extension) ||
               (pictureFormatOf("a" + extension) && pictureFormatOf(fmt::format("a.{}", target.extension)));
    };
    // A PNG is a film's frames for one who chose a film.
    auto found = std::ranges::find_if(
        exportTargets(), [&](const ExportTarget& target) { return suits(target) && target.isMovie == chosen.isMovie; });
    found = found != exportTargets().end() ? found : std::ranges::find_if(exportTargets(), suits);
    if (found == exportTargets().end()) {
        state.messages.notifyError(fmt::format("Cannot export '{}': no format has that ending; use .{}",
                                               path.filename().string(), chosen.extension));
        return;
    }
    const ExportTarget& target = suits(chosen) ? chosen : *found;
    std::error_code ignored;
    if (target.format != nullptr) {
        exportModel(state, *target.format, path);
    } else if (!target.isMovie) {
        savePicture(state, state.preferences.posterSize, state.transparentPoster, *pictureFormatOf(path),
                    [path](const ByteSource& picture) {
                        writeFile(path, picture);
                        return path;
                    });
    } else if (!videoKindOf(path) && fs::exists(framePath(path, 0), ignored)) {
        // The file dialog has asked about the name itself, which no frame has.
        state.messages.questions.push_back(
            {fmt::format("Replace {} and the frames after it?", framePath(path, 0).filename().string()),
             "Frames of that name are there already.",
             {{"Choose another name", [&state] { chooseAndExport(state); }},
              {"Replace", [&state, path] { exportMovie(state, path); }},
              {"Cancel"}}});
    } else {
        exportMovie(state, path);
    }
}

} // namespace

void takeScreenshot(ViewerState& state, glm::ivec2 size, bool transparent) {
    const GrownScene& grown = state.generator.grown();
    const PictureFormat format =
        state.preferences.jpegPictures && !transparent ? PictureFormat::Jpeg : PictureFormat::Png;
    savePicture(state, size, transparent, format,
                [format, folder = state.screenshotFolder(), name = grown.origin->name, seed = grown.scene->stats.seed](
                    const ByteSource& picture) { return saveScreenshot(folder, name, seed, format, picture); });
}

void copyPicture(ViewerState& state) {
    const auto copy = [shot = state.shotFor(state.pictureSize), text = state.textForPictures()](
                          Renderer& renderer, const std::stop_token&, const ReportProgress& report) {
        std::string png;
        writePicture(
            renderer, shot, text, PictureFormat::Png, [&](std::string_view more) { png += more; }, report);
        copyPngToClipboard(std::move(png));
        return "the picture to the clipboard";
    };
    postOutput(state, state.pictures, copy, "copied");
}

glm::ivec2 largeScreenshotSize(glm::ivec2 pictureSize) {
    return pictureSize * std::clamp(maxPictureSide / std::max(pictureSize.x, pictureSize.y), 1, 3);
}

ExportRequest exportRequestOf(const ViewerState& state) {
    const GrownScene& grown = state.generator.grown();
    return {.scene = state.shotFor(state.pictureSize).scene,
            .text = grown.text,
            .name = grown.origin->name,
            .view = ExportView{state.rig.goal(), state.aspect()},
            .limits = state.options.growth,
            .files = grown.origin->files};
}

void chooseAndExport(ViewerState& state) {
    const ExportTarget& target = exportTargets()[state.exportChoices.target];
    const std::string extension = fmt::format(".{}", target.extension);
    const GrownScene& grown = state.generator.grown();
    state.chooser.ask(
        {.title = "Export",
         .saving = true,
         .folder = workingFolder(state),
         .name = fs::path(screenshotName(grown.origin->name, grown.scene->stats.seed)).replace_extension(extension),
         .extensions = {extension}},
        [&state, &target](const fs::path& path) { exportTo(state, target, path); });
}

} // namespace linden
