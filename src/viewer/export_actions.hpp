// Exports of the scene on show. They are written in the background.
#pragma once

#include "formats/export/export.hpp"
#include "viewer/pictures/movie.hpp"

#include <vector>

namespace linden {

struct Workbench;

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
    bool asking = false;
    /// An index into `exportTargets()`.
    std::size_t target = 0;
    ExportOptions options;
    MovieOptions movie;
    glm::ivec2 movieSize{1280, 720};
};

/// Asks for a file and writes it. An extension that the user types wins over the chosen target.
void chooseAndExport(Workbench& bench);

} // namespace linden
