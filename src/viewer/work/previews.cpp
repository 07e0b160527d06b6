#include "viewer/work/previews.hpp"

#include "base/cancel.hpp"
#include "base/embedded.hpp"
#include "formats/model_file.hpp"
#include "grammar/parse.hpp"
#include "render/still.hpp"
#include "scene/files/image_file.hpp"
#include "scene/framing.hpp"
#include "scene/scene_builder.hpp"

#include <glad/gl.h>

#include <algorithm>
#include <functional>

namespace linden {
namespace {

/// Empty for a preset that has none yet.
std::optional<Image> embeddedThumbnail(const Preset& preset) {
    const auto found = std::ranges::find(embeddedThumbnails(), preset.name + ".jpg", &EmbeddedFile::name);
    return found == embeddedThumbnails().end() ? std::nullopt : std::optional(decodeJpegFile(found->bytes));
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
            *image = render(renderer, request, options);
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
    if (preview) {
        return preview.get();
    }
    if (const std::optional<Image> image = embeddedThumbnail(preset)) {
        const auto ready = std::make_shared<Preview>();
        ready->show(*image);
        preview = ready;
    } else if (worker_.pending() < maxPending) {
        preview = request({.text = std::string(preset.text), .size = size});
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
