// Thumbnails for the gallery and the variations.
#pragma once

#include "base/image.hpp"
#include "base/model_files.hpp"
#include "growth/options.hpp"
#include "render/gl/objects.hpp"
#include "scene/presets.hpp"
#include "viewer/work/render_worker.hpp"

#include <map>
#include <memory>

namespace linden {

/// A thumbnail: pending, failed, or in a texture of the window's context.
class Preview {
public:
    void show(const Image& image);
    /// 0 until the picture is there.
    [[nodiscard]] unsigned texture() const { return texture_ ? texture_->name() : 0; }

    std::optional<std::string> failure;

private:
    std::optional<Texture> texture_;
};

struct PreviewRequest {
    std::string text;
    FileAccess files;
    glm::ivec2 size{0};
    /// Without one, the scene's opening view.
    std::optional<Camera> camera;
    /// Whether to keep only the camera's direction.
    bool reframe = false;
};

class Previews {
public:
    Previews(MainThreadQueue& mainQueue, GrowthOptions options) : options_(std::move(options)), worker_(mainQueue) {}

    std::shared_ptr<const Preview> request(PreviewRequest request);

    /// The picture that the program holds of it. Without one it is rendered at that size, and is null until it is
    /// queued.
    const Preview* thumbnail(const Preset& preset, glm::ivec2 size);

    /// Cancels every pending preview.
    void cancel();
    [[nodiscard]] bool busy() const { return worker_.pending() > 0; }
    /// How many thumbnails hold a texture.
    [[nodiscard]] int thumbnailCount() const;

private:
    GrowthOptions options_;
    std::map<std::string, std::shared_ptr<const Preview>> thumbnails_;
    RenderWorker worker_;
};

} // namespace linden
