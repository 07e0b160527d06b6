#include "base/files.hpp"
#include "cli/commands.hpp"
#include "grammar/edit.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"
#include "scene/framing.hpp"
#include "viewer/pictures/picture_file.hpp"

#include <fmt/core.h>
#include <strings.h>
#include <unistd.h>

namespace linden {
namespace {

void checkOutput(const std::filesystem::path& output) {
    if (output == "-") {
        if (::isatty(STDOUT_FILENO) != 0) {
            throw UsageError("a PNG would garble the terminal; redirect the output, or name a file after -o");
        }
        return;
    }
    // This also keeps a slip of the hand from replacing the model with its picture.
    if (output.has_extension() && ::strcasecmp(output.extension().c_str(), ".png") != 0) {
        throw UsageError(fmt::format("render writes a PNG, so '{}' should end in .png", output.string()));
    }
    checkWritable(output);
}

glm::ivec2 sizeOf(const PictureOptions& stored, const RenderOptions& options) {
    const auto [width, height] = options.size.value_or(std::pair{stored.width, stored.height});
    if (std::min(width, height) < 1 || std::max(width, height) > maxPictureSide) {
        throw std::runtime_error(
            fmt::format("the picture says that it was taken at {}x{}; give a --size", width, height));
    }
    return {width, height};
}

} // namespace

void renderPng(const ModelSource& source, const std::shared_ptr<const Scene>& scene, const RenderOptions& options,
               const ByteSink& sink) {
    const PictureOptions stored = source.picture.value_or(PictureOptions{});
    const glm::ivec2 size = sizeOf(stored, options);
    const Shot shot{.scene = scene,
                    .camera = openingCamera(*scene, static_cast<double>(size.x) / size.y),
                    .size = size,
                    .time = options.time.value_or(stored.time),
                    .transparent = options.transparent.value_or(stored.transparent)};
    const HeadlessContext context;
    Renderer renderer;
    writePicture(renderer, shot,
                 options.metadata ? std::optional(withOverrides(source.text, source.overrides)) : std::nullopt, sink);
}

void runRender(const ModelSource& source, const RenderOptions& options) {
    checkOutput(options.output);
    const auto scene = buildScene(source);
    if (options.output == "-") {
        renderPng(source, scene, options, writeStandardOutput);
    } else {
        writeFile(options.output, [&](const ByteSink& sink) { renderPng(source, scene, options, sink); });
    }
}

} // namespace linden
