#include "base/files.hpp"
#include "capture/picture_file.hpp"
#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "formats/export/video.hpp"
#include "formats/portable_files.hpp"
#include "grammar/edit.hpp"
#include "grammar/kinds.hpp"
#include "growth/step_cache.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"
#include "scene/framing.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

void checkOutput(const std::filesystem::path& output) {
    if (output == "-") {
        if (outputIsTerminal()) {
            throw UsageError("a PNG would garble the terminal; redirect the output, or name a file after -o");
        }
        return;
    }
    if (videoKindOf(output)) {
        throw UsageError(fmt::format("'{}' would be a film; say how long with --frames N", output.string()));
    }
    // This also keeps a typo from replacing the model with its picture.
    if (output.has_extension() && !pictureFormatOf(output)) {
        throw UsageError(
            fmt::format("render writes a PNG or a JPEG, so '{}' should end in .png or .jpg", output.string()));
    }
    checkWritable(output);
}

void checkMovie(const std::filesystem::path& output, const MovieOptions& movie) {
    if (movie.first >= movie.frames) {
        throw UsageError(
            fmt::format("--frame-range starts at {}, but the frames run from 0 to {}", movie.first, movie.frames - 1));
    }
    const bool isVideo = videoKindOf(output).has_value();
    if (!isVideo && !pictureFormatOf(output)) {
        throw UsageError(fmt::format("with --frames, '{}' should end in .png, .jpg, .gif or .mp4", output.string()));
    }
    checkWritable(isVideo ? output : framePath(output, movie.first));
}

glm::ivec2 sizeOf(const PictureOptions& stored, const RenderOptions& options) {
    const auto [width, height] = options.size.value_or(std::pair{stored.width, stored.height});
    if (std::min(width, height) < 1 || std::max(width, height) > maxPictureSide) {
        throw std::runtime_error(
            fmt::format("the picture says that it was taken at {}x{}; give a --size", width, height));
    }
    return {width, height};
}

Shot shotOf(const ModelSource& source, const std::shared_ptr<const Scene>& scene, const RenderOptions& options) {
    const PictureOptions stored = source.picture.value_or(PictureOptions{});
    const glm::ivec2 size = sizeOf(stored, options);
    return {.scene = scene,
            .camera = openingCamera(*scene, static_cast<double>(size.x) / size.y),
            .size = size,
            .time = options.time.value_or(stored.time),
            .transparent = options.transparent.value_or(stored.transparent)};
}

std::optional<std::string> embeddedText(const ModelSource& source, const RenderOptions& options) {
    return options.metadata ? std::optional(withOverrides(source.text, source.overrides)) : std::nullopt;
}

void warnOfFilesLeftOut(const Scene& scene, const RenderOptions& options) {
    if (const auto warning = options.metadata ? embeddingWarning(scene.files) : std::nullopt) {
        fmt::print(stderr, "linden: warning: {}\n", *warning);
    }
}

/// Adds the default wind to a model that sets none, in which `--time` would show nothing.
ModelSource withDefaultWind(ModelSource source) {
    const Grammar grammar = parseGrammar(source.text, source.overrides);
    if (isLSystem(grammar) && grammar.settings.find("wind") == nullptr) {
        source.overrides.settings["wind"] = fmt::format("{}", defaultWind);
    }
    return source;
}

void renderMovie(ModelSource source, const RenderOptions& options, const MovieOptions& movie) {
    checkMovie(options.output, movie);
    if (movie.motion.growth) {
        source.growth = withStepCache(source.growth);
    }
    const Shot shot = shotOf(source, buildScene(source), options);
    if (!videoKindOf(options.output)) {
        warnOfFilesLeftOut(*shot.scene, options);
    }
    const HeadlessContext context;
    Renderer renderer;
    ProgressLine line("Rendering");
    writeMovie(renderer, shot, movie, embeddedText(source, options), options.output,
               [&line](double fraction) { line.show(fraction); });
}

} // namespace

void renderPicture(const ModelSource& source, const std::shared_ptr<const Scene>& scene, const RenderOptions& options,
                   const ByteSink& sink) {
    const Shot shot = shotOf(source, scene, options);
    warnOfFilesLeftOut(*scene, options);
    const HeadlessContext context;
    Renderer renderer;
    ProgressLine line("Rendering");
    writePicture(renderer, shot, embeddedText(source, options),
                 pictureFormatOf(options.output).value_or(PictureFormat::Png), sink,
                 [&line](double fraction) { line.show(fraction); });
}

void runRender(const ModelSource& given, const RenderOptions& options) {
    if (options.transparent.value_or(false) && pictureFormatOf(options.output) == PictureFormat::Jpeg) {
        throw UsageError("a JPEG cannot be transparent; write a .png, or leave --transparent out");
    }
    if (options.movie) {
        renderMovie(given, options, *options.movie);
        return;
    }
    checkOutput(options.output);
    const ModelSource source = options.time ? withDefaultWind(given) : given;
    const auto scene = buildScene(source);
    if (options.output == "-") {
        renderPicture(source, scene, options, writeStandardOutput);
    } else {
        writeFile(options.output, [&](const ByteSink& sink) { renderPicture(source, scene, options, sink); });
    }
}

} // namespace linden
