#pragma once

#include "capture/movie.hpp"
#include "formats/export/export.hpp"
#include "viewer/work/export_previewer.hpp"

namespace linden {

/// One line of the dialog's list: a format from the table of exports, or something that is rendered.
struct ExportTarget {
    std::string_view extension;
    std::string label;
    const ExportFormat* format = nullptr;
    bool isMovie = false;
};

std::span<const ExportTarget> exportTargets();

/// What the export dialog holds. It lasts from one export to the next.
struct ExportChoices {
    bool dialogOpen = false;
    /// An index into `exportTargets()`.
    std::size_t target = 0;
    ExportOptions options;
    /// A textured mesh keeps its look within a far lower budget than others do, so it has one of its own. It starts
    /// anew from `suitedBudget` when that changes with the scene.
    std::optional<std::uint64_t> texturedBudget;
    std::optional<std::uint64_t> suitedBudget;
    MovieOptions movie;
    glm::ivec2 movieSize{1280, 720};

    [[nodiscard]] bool texturedAs(const ExportFormat& format) const {
        return format.kind == ExportKind::Asset && options.textures;
    }
    [[nodiscard]] ExportOptions optionsFor(const ExportFormat& format) const;
};

/// Call while `dialogOpen` is set, with a request for the scene on show. Returns whether the user chose to export.
bool showExportDialog(ExportChoices& choices, ExportRequest request, ExportPreviewer& previewer, glm::ivec2& posterSize,
                      bool& transparentPoster);

} // namespace linden
