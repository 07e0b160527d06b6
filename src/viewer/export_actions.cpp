#include "viewer/export_actions.hpp"

#include "base/ascii.hpp"
#include "base/cancel.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/video.hpp"
#include "viewer/camera/viewpoints.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/picture_actions.hpp"
#include "viewer/pictures/screenshot_files.hpp"
#include "viewer/workbench.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

namespace fs = std::filesystem;

/// `work` returns what it has written, in words.
void postExport(Workbench& bench, const std::function<std::string(Renderer&, const std::stop_token&)>& work) {
    const auto written = std::make_shared<std::string>();
    bench.exports.post([=](Renderer& renderer, const std::stop_token& stop) { *written = work(renderer, stop); },
                       [&bench, written](const std::optional<std::string>& failure) {
                           bench.exportProgress = 0;
                           if (failure) {
                               bench.quitting = false;
                               bench.messages.complain("Cannot export: " + *failure);
                           } else {
                               bench.messages.tell(written->empty() ? "The export was cancelled" : "Saved " + *written);
                           }
                       });
}

void exportModel(Workbench& bench, const ExportFormat& format, const fs::path& path) {
    const Grown& grown = bench.generator.grown();
    ExportRequest request{.format = &format,
                          .path = path,
                          .scene = bench.shot().scene,
                          .text = bench.director.untouched() ? grown.text : withView(grown.text, bench.director.goal()),
                          .name = grown.origin->name,
                          .view = ExportView{bench.director.goal(), bench.aspect()},
                          .options = bench.exportChoices.options,
                          .limits = bench.options.growth,
                          .progress = [&progress = bench.exportProgress](double fraction) { progress = fraction; }};
    postExport(bench, [request](Renderer&, const std::stop_token& stop) mutable {
        request.limits.stop = stop;
        return fmt::format("{}: {}", request.path.string(), exportScene(request));
    });
}

void exportMovie(Workbench& bench, const fs::path& path) {
    const MovieOptions movie = bench.exportChoices.movie;
    const Shot shot = bench.shotFor(bench.exportChoices.movieSize);
    const std::optional<std::string> text = bench.textForPictures();
    postExport(bench, [=, &progress = bench.exportProgress](Renderer& renderer, const std::stop_token& stop) {
        writeMovie(renderer, shot, movie, text, path, [&](double fraction) {
            throwIfStopped(stop);
            progress = fraction;
        });
        return fmt::format("{}: {}", (videoKindOf(path) ? path : framePath(path, 0)).string(),
                           countOf(movie.frames, "frame"));
    });
}

void exportTo(Workbench& bench, const ExportTarget& chosen, const fs::path& path) {
    const auto suits = [extension = lowerCase(path.extension().string())](const ExportTarget& target) {
        return extension == fmt::format(".{}", target.extension);
    };
    const auto found = std::ranges::find_if(exportTargets(), suits);
    if (found == exportTargets().end()) {
        bench.messages.complain(fmt::format("Cannot export '{}': no format has that ending; use .{}",
                                            path.filename().string(), chosen.extension));
        return;
    }
    const ExportTarget& target = suits(chosen) ? chosen : *found;
    std::error_code ignored;
    if (target.format != nullptr) {
        exportModel(bench, *target.format, path);
    } else if (!target.isMovie) {
        savePoster(bench, path);
    } else if (!videoKindOf(path) && fs::exists(framePath(path, 0), ignored)) {
        // The file dialog has asked about the name itself, which no frame has.
        bench.messages.questions.push_back(
            {fmt::format("Replace {} and the frames after it?", framePath(path, 0).filename().string()),
             "Frames of that name are there already.",
             {{"Choose another name", [&bench] { chooseAndExport(bench); }},
              {"Replace", [&bench, path] { exportMovie(bench, path); }},
              {"Cancel"}}});
    } else {
        exportMovie(bench, path);
    }
}

} // namespace

std::span<const ExportTarget> exportTargets() {
    static const std::vector<ExportTarget> targets = [] {
        std::vector<ExportTarget> all;
        for (const ExportFormat& format : exportFormats()) {
            all.push_back({format.extension, fmt::format(".{}: {}", format.extension, format.purpose), &format});
        }
        all.insert(all.end(), {{"png", ".png: a poster"},
                               {"mp4", ".mp4: a film", nullptr, true},
                               {"gif", ".gif: a film that loops", nullptr, true},
                               {"png", ".png: a film's numbered frames", nullptr, true}});
        return all;
    }();
    return targets;
}

void chooseAndExport(Workbench& bench) {
    const ExportTarget& target = exportTargets()[bench.exportChoices.target];
    const std::string extension = fmt::format(".{}", target.extension);
    const Grown& grown = bench.generator.grown();
    bench.chooser.ask(
        {.title = "Export",
         .saving = true,
         .folder = workingFolder(bench),
         .name = fs::path(screenshotName(grown.origin->name, grown.scene->stats.seed)).replace_extension(extension),
         .extensions = {extension}},
        [&bench, &target](const fs::path& path) { exportTo(bench, target, path); });
}

} // namespace linden
