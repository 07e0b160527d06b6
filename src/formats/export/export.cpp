#include "formats/export/export.hpp"

#include "base/ascii.hpp"
#include "formats/export/writers.hpp"
#include "grammar/kinds.hpp"
#include "scene/kinds/fractal.hpp"
#include "scene/scene.hpp"

#include <algorithm>
#include <cassert>

namespace linden {

std::span<const ExportFormat> exportFormats() {
    static constexpr std::array<ExportFormat, 7> formats{{
        {"glb", "game engines, Blender, three.js", ExportKind::Asset, writeGlb},
        {"obj", "a mesh as text, with its .mtl", ExportKind::Asset, writeObj},
        {"ply", "a mesh with vertex colours", ExportKind::Mesh, writePly, 0, writePlyPoints},
        {"stl", "3D printing", ExportKind::Print, writeStl, 100},
        {"svg", "plotters, lasers, print", ExportKind::Drawing, writeSvg, 180},
        {"csv", "analysis, a row to a segment", ExportKind::Table, writeCsv, 0, writeCsvPoints},
        {"lsys", "the model's text", ExportKind::Text, writeLsys},
    }};
    return formats;
}

const ExportFormat* findExportFormat(std::string_view extension) {
    const std::string wanted = lowerCase(extension.substr(extension.starts_with('.') ? 1 : 0));
    const auto found = std::ranges::find(exportFormats(), wanted, &ExportFormat::extension);
    return found == exportFormats().end() ? nullptr : &*found;
}

std::string exportScene(const ExportRequest& request) {
    assert(request.format != nullptr && (request.scene || request.format->kind == ExportKind::Text));
    ExportJob job(request);
    if (!job.toStandardOutput()) {
        checkWritable(request.path);
    }
    if (request.format->kind != ExportKind::Text) {
        const bool points = request.scene->fractal && request.scene->fractal->pointCount > 0;
        if (points && request.format->writePoints != nullptr) {
            return request.format->writePoints(job);
        }
        requireLSystem(request.scene->grammar,
                       points ? "segments to export (its points go in .ply or .csv)" : "segments to export");
    }
    return request.format->write(job);
}

} // namespace linden
