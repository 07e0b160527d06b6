#include "base/files.hpp"
#include "cli/commands.hpp"
#include "formats/png.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"
#include "scene/framing.hpp"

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

} // namespace

std::string renderPng(const std::shared_ptr<const Scene>& scene, const PictureOptions& options) {
    const HeadlessContext context;
    Renderer renderer;
    const Shot shot{.scene = scene,
                    .camera = openingCamera(*scene, static_cast<double>(options.width) / options.height),
                    .size = {options.width, options.height},
                    .time = options.time,
                    .transparent = options.transparent};
    return encodePng(renderStill(renderer, shot));
}

void runRender(const ModelSource& source, const RenderOptions& options) {
    checkOutput(options.output);
    const std::string png = renderPng(buildScene(source), options.picture);
    if (options.output == "-") {
        writeStandardOutput(png);
    } else {
        writeFile(options.output, png);
    }
}

} // namespace linden
