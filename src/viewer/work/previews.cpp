#include "viewer/work/previews.hpp"

#include "base/cancel.hpp"
#include "formats/model_file.hpp"
#include "formats/png.hpp"
#include "grammar/parse.hpp"
#include "render/still.hpp"
#include "scene/framing.hpp"
#include "scene/scene_builder.hpp"

#include <fmt/core.h>
#include <glad/gl.h>

#include <algorithm>
#include <functional>

namespace linden {
namespace {

namespace fs = std::filesystem;

constexpr const char* cacheKeyword = "Linden thumbnail";

/// The cache key. It holds a hash of the running executable, so it changes with any change to the renderer, the shaders
/// or the growth. Throws FileError, and then nothing is cached.
std::string cacheKey(const PreviewRequest& request) {
    static const std::size_t program = std::hash<std::string>{}(readFile("/proc/self/exe", std::size_t{1} << 30U));
    return fmt::format("{}x{} {:x} {:x}", request.size.x, request.size.y, program,
                       std::hash<std::string>{}(request.text));
}

std::optional<Image> readCached(const PreviewRequest& request) {
    try {
        const std::string bytes = readFile(*request.cacheFile, std::size_t{16} << 20U);
        return readPngText(bytes)[cacheKeyword] == cacheKey(request) ? std::optional(decodePng(bytes)) : std::nullopt;
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

void writeCached(const PreviewRequest& request, const Image& image) {
    try {
        makeFolder(request.cacheFile->parent_path());
        writeFile(*request.cacheFile, encodePng(image, {{cacheKeyword, cacheKey(request)}}));
    } catch (const FileError&) { // NOLINT(bugprone-empty-catch)
        // It will be rendered again next time, and nothing is lost.
    }
}

Image render(Renderer& renderer, const PreviewRequest& request, const GrowthOptions& options) {
    const auto scene =
        SceneBuilder().build(parseGrammar(request.text), options, ModelFiles(request.files), loadMixFile);
    const double aspect = static_cast<double>(request.size.x) / request.size.y;
    Camera camera = request.camera ? *request.camera : openingCamera(*scene, aspect);
    if (request.reframe) {
        camera = frameScene(*scene, camera, aspect);
    }
    Still still(renderer, {.scene = scene, .camera = camera, .size = request.size});
    while (!still.finished()) {
        throwIfStopped(options.stop);
        still.advance();
    }
    return still.takeImage();
}

Image fetch(Renderer& renderer, const PreviewRequest& request, const GrowthOptions& options) {
    if (std::optional<Image> cached = request.cacheFile ? readCached(request) : std::nullopt) {
        return *std::move(cached);
    }
    Image image = render(renderer, request, options);
    if (request.cacheFile) {
        writeCached(request, image);
    }
    return image;
}

constexpr auto isShown = [](const auto& thumbnail) { return thumbnail.second && thumbnail.second->texture() != 0; };

} // namespace

void Preview::show(const Image& image) {
    glBindTexture(GL_TEXTURE_2D, texture_.emplace().name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 image.rgba.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

std::shared_ptr<const Preview> Previews::request(PreviewRequest request) {
    auto preview = std::make_shared<Preview>();
    const auto image = std::make_shared<Image>();
    worker_.post(
        [image, request = std::move(request), options = options_](Renderer& renderer,
                                                                  const std::stop_token& stop) mutable {
            options.stop = stop;
            *image = fetch(renderer, request, options);
        },
        // The other thread must not be the last to hold a texture.
        [image, wanted = std::weak_ptr(preview)](const std::optional<std::string>& failure) {
            if (const auto target = wanted.lock()) {
                target->failure = failure;
                if (image->width > 0) {
                    target->show(*image);
                }
            }
        });
    return preview;
}

const Preview* Previews::thumbnail(const Preset& preset, glm::ivec2 size) {
    constexpr int maxPending = 3;
    std::shared_ptr<const Preview>& preview = thumbnails_[preset.name];
    if (!preview && worker_.pending() < maxPending) {
        preview = request(
            {.text = std::string(preset.text), .size = size, .cacheFile = cacheFolder_ / (preset.name + ".png")});
    }
    return preview.get();
}

int Previews::thumbnailCount() const {
    return static_cast<int>(std::ranges::count_if(thumbnails_, isShown));
}

void Previews::cancel() {
    worker_.cancel();
    std::erase_if(thumbnails_, std::not_fn(isShown));
}

} // namespace linden
