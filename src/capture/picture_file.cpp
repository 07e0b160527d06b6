#include "capture/picture_file.hpp"

#include "formats/portable_files.hpp"
#include "formats/scene_notes.hpp"
#include "render/still.hpp"

namespace linden {

void writePicture(Renderer& renderer, const Shot& shot, const std::optional<std::string>& text, const ByteSink& sink,
                  const std::function<void(double)>& progress) {
    PngText notes;
    EmbeddedModel model;
    if (text) {
        model = embedFiles(pinnedText(*text, *shot.scene, shot.camera), shot.scene->files);
        notes = toPngText({model.text, {shot.size.x, shot.size.y, shot.transparent, shot.time}});
    }
    PngWriter png(shot.size.x, shot.size.y, shot.transparent, notes, sink, model.files);
    Still still(renderer, shot);
    do {
        still.advance();
        png.addRows(still.takeImage());
        if (progress) {
            progress(still.progress());
        }
    } while (!still.finished());
}

} // namespace linden
