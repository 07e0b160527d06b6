#include "viewer/pictures/previews.hpp"

#include "base/cancel.hpp"
#include "base/embedded.hpp"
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

constexpr const char* stampKeyword = "Linden thumbnail";

/// Changes with whatever could change the picture.
std::string stampOf(const PreviewOrder& order) {
    std::string inputs = order.text;
    for (const EmbeddedFile& shader : embeddedShaders()) {
        inputs += shader.bytes;
    }
    return fmt::format("{}x{} {:x}", order.size.x, order.size.y, std::hash<std::string>{}(inputs));
}

std::optional<Image> readCached(const PreviewOrder& order) {
    try {
        const std::string bytes = readFile(*order.cacheFile, std::size_t{16} << 20U);
        return readPngNotes(bytes)[stampKeyword] == stampOf(order) ? std::optional(decodePng(bytes)) : std::nullopt;
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

void writeCached(const PreviewOrder& order, const Image& image) {
    try {
        makeFolder(order.cacheFile->parent_path());
        writeFile(*order.cacheFile, encodePng(image, {{stampKeyword, stampOf(order)}}));
    } catch (const FileError&) { // NOLINT(bugprone-empty-catch)
        // It will be rendered again next time, and nothing is lost.
    }
}

Image render(Renderer& renderer, const PreviewOrder& order, const GrowthOptions& options) {
    const auto scene = SceneBuilder().build(parseGrammar(order.text), options, order.folder);
    const double aspect = static_cast<double>(order.size.x) / order.size.y;
    Camera camera = order.camera ? *order.camera : openingCamera(*scene, aspect);
    if (order.reframe) {
        camera = frameScene(*scene, camera, aspect);
    }
    Still still(renderer, {.scene = scene, .camera = camera, .size = order.size});
    while (!still.finished()) {
        throwIfStopped(options.stop);
        still.advance();
    }
    return still.takeImage();
}

Image fetch(Renderer& renderer, const PreviewOrder& order, const GrowthOptions& options) {
    if (std::optional<Image> cached = order.cacheFile ? readCached(order) : std::nullopt) {
        return *std::move(cached);
    }
    Image image = render(renderer, order, options);
    if (order.cacheFile) {
        writeCached(order, image);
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

std::shared_ptr<const Preview> Previews::order(PreviewOrder order) {
    auto preview = std::make_shared<Preview>();
    const auto image = std::make_shared<Image>();
    darkroom_.post(
        [image, order = std::move(order), options = options_](Renderer& renderer, const std::stop_token& stop) mutable {
            options.stop = stop;
            *image = fetch(renderer, order, options);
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
    constexpr int mostAtOnce = 3;
    std::shared_ptr<const Preview>& preview = thumbnails_[preset.name];
    if (!preview && darkroom_.pending() < mostAtOnce) {
        preview =
            order({.text = std::string(preset.text), .size = size, .cacheFile = cacheFolder_ / (preset.name + ".png")});
    }
    return preview.get();
}

int Previews::thumbnailCount() const {
    return static_cast<int>(std::ranges::count_if(thumbnails_, isShown));
}

void Previews::cancel() {
    darkroom_.cancel();
    std::erase_if(thumbnails_, std::not_fn(isShown));
}

} // namespace linden
