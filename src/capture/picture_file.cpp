#include "capture/picture_file.hpp"

#include "base/ascii.hpp"
#include "formats/jpeg.hpp"
#include "formats/portable_files.hpp"
#include "formats/scene_notes.hpp"
#include "render/still.hpp"
#include "scene/ageing.hpp"

namespace linden {

std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& path) {
    const std::string extension = lowerCase(path.extension().string());
    if (extension == ".jpg" || extension == ".jpeg") {
        return PictureFormat::Jpeg;
    }
    return extension == ".png" ? std::optional(PictureFormat::Png) : std::nullopt;
}

void writePicture(Renderer& renderer, Shot shot, const std::optional<std::string>& text, PictureFormat format,
                  const ByteSink& sink, const std::function<void(double)>& progress) {
    shot.scene = withoutMorphing(shot.scene);
    shot.transparent &= format == PictureFormat::Png;
    PngText notes;
    EmbeddedModel model;
    if (text) {
        model = embedFiles(pinnedText(*text, *shot.scene, shot.camera), shot.scene->files);
        notes = toPngText({model.text, {shot.size.x, shot.size.y, shot.transparent, shot.time}});
    }
    const auto renderInto = [&](auto writer) {
        Still still(renderer, shot);
        do {
            still.advance();
            writer.addRows(still.takeImage());
            if (progress) {
                progress(still.progress());
            }
        } while (!still.finished());
    };
    if (format == PictureFormat::Jpeg) {
        renderInto(JpegWriter(shot.size.x, shot.size.y, notes, sink, model.files));
    } else {
        renderInto(PngWriter(shot.size.x, shot.size.y, shot.transparent, notes, sink, model.files));
    }
}

} // namespace linden
