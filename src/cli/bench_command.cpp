#include "base/files.hpp"
#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "formats/png.hpp"
#include "grammar/kinds.hpp"
#include "growth/step_cache.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace linden {
namespace {

std::string_view nameOf(PathMotion motion) {
    return pathMotionNames.at(static_cast<std::size_t>(motion));
}

/// Throws UsageError for a motion in which nothing would move.
std::shared_ptr<const Scene> prepareScene(PathMotion motion, std::shared_ptr<const Scene> scene) {
    if (scene->fractal && (motion == PathMotion::Wind || motion == PathMotion::Growth)) {
        throw UsageError(fmt::format("--motion {} needs an L-system, and this model's kind is {}; use orbit or fly",
                                     nameOf(motion), kindOf(scene->grammar).name));
    }
    if (motion != PathMotion::Wind || scene->wind > 0) {
        return scene;
    }
    auto windy = std::make_shared<Scene>(*scene);
    windy->wind = defaultWind;
    return windy;
}

/// To four decimals, which is past what any of the figures can be trusted to.
nlohmann::ordered_json rounded(std::optional<double> figure) {
    return figure ? nlohmann::ordered_json(std::round(*figure * 1e4) / 1e4) : nlohmann::ordered_json();
}

std::string describeRun(const BenchOptions& options, const BenchReport& report) {
    nlohmann::ordered_json json;
    json["renderer"] = report.renderer;
    json["width"] = options.size.x;
    json["height"] = options.size.y;
    json["detail"] = detailModeNames.at(static_cast<std::size_t>(options.detail));
    json["motion"] = nameOf(options.motion);
    json["frames"] = options.frames;
    json["frame_ms"] = rounded(report.frameMs);
    json["frame_ms_p95"] = rounded(report.frameMsP95);
    json["cpu_ms"] = rounded(report.cpuMs);
    json["upload_bytes"] = report.uploadBytes;
    json["draw_calls"] = report.drawCalls;
    json["triangles"] = report.triangles;
    json["blocking_calls"] = report.blockingCalls;
    json["likeness"] = rounded(report.likeness);
    json["still_ms"] = rounded(report.stillMs);
    json["first_frame_ms"] = rounded(report.firstFrameMs);
    json["edit_ms"] = rounded(report.editMs);
    json["memcpy_ms"] = rounded(report.memcpyMs);
    json["peak_memory_mb"] = std::lround(report.peakMemoryMb);
    return json.dump() + '\n';
}

BenchReport measure(const ModelSource& source, const BenchCommand& command) {
    const BenchOptions& options = command.options;
    // Edits are timed with no cache, as one to the rules would be.
    ModelSource played = source;
    played.growth = options.motion == PathMotion::Growth ? withStepCache(source.growth) : source.growth;
    const auto scene = prepareScene(options.motion, buildScene(played));
    const auto pathOf = [&](int frame, std::string_view which) {
        return *command.saveFolder /
               fmt::format("{}-{}-{:03}-{}.png", source.name, nameOf(options.motion), frame, which);
    };
    if (command.saveFolder) {
        makeFolder(*command.saveFolder);
        checkWritable(pathOf(options.frames, "moving"));
    }
    const auto savePair = [&](int frame, const Image& moving, const Image& finished) {
        if (command.saveFolder) {
            writeFile(pathOf(frame, "moving"), encodePng(moving));
            writeFile(pathOf(frame, "finished"), encodePng(finished));
        }
    };
    ProgressLine line("Measuring");
    return runBenchmark(scene, options,
                        {.rebuildScene = [&] { return prepareScene(options.motion, buildSceneQuietly(source)); },
                         .takePair = savePair,
                         .showProgress = [&](double fraction) { line.show(fraction); }});
}

} // namespace

void runBench(const ModelSource& source, const BenchCommand& command) {
    if (command.saveFolder && command.options.pairs == 0) {
        throw UsageError("--save has nothing to write with --pairs 0");
    }
    writeStandardOutput(describeRun(command.options, measure(source, command)));
}

} // namespace linden
