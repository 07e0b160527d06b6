#include "viewer/work/export_previewer.hpp"

#include "formats/export/asset/asset_preview.hpp"
#include "scene/ageing.hpp"
#include "scene/scene.hpp"

namespace linden {

void ExportPreviewer::request(ExportRequest wanted, glm::ivec2 size) {
    // The scene itself is copied for each frame while its growth is scrubbed.
    const auto stageOf = [](const Scene& scene) {
        return std::pair{scene.growth, scene.ageing ? scene.ageing->age : 0};
    };
    if (latest_.scene && wanted.text == latest_.text && stageOf(*wanted.scene) == stageOf(*latest_.scene) &&
        wanted.format == latest_.format && wanted.options == latest_.options) {
        return;
    }
    latest_ = wanted;
    busy_ = true;
    worker_.cancel();
    worker_.post([this, wanted = std::move(wanted), size, serial = ++serial_](const std::stop_token& stop) mutable {
        wanted.limits.stop = stop;
        ExportPreview preview;
        std::optional<std::string> failure;
        try {
            wanted.scene = withoutMorphing(wanted.scene, stop);
            preview = previewExport(wanted, size);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        mainQueue_.post([this, serial, preview = std::move(preview), failure] {
            if (serial == serial_) {
                busy_ = false;
                contents_ = preview.contents;
                picture_ = {};
                picture_.failure = failure;
                if (!failure) {
                    picture_.show(preview.image);
                }
            }
        });
    });
}

void ExportPreviewer::clear() {
    worker_.cancel();
    ++serial_;
    latest_ = {};
    busy_ = false;
    picture_ = {};
    contents_.clear();
}

} // namespace linden
