#include "viewer/dialogs/export_dialog.hpp"

#include "render/still.hpp"
#include "viewer/dialogs/dialogs.hpp"
#include "viewer/ui/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

/// The value as it is, or as just typed and brought within the range.
double boundedRow(std::string_view label, std::string_view help, double value, double low, double high) {
    const Row row(label, help);
    return std::clamp(numberField(label, value, columnWidth(1)).value_or(value), low, high);
}

void millimetresRow(std::string_view label, std::string_view help, std::optional<double>& length, double fallback) {
    const double before = length.value_or(fallback);
    if (const double after = boundedRow(label, help, before, ExportOptions::shortest, ExportOptions::longest);
        after != before) {
        length = after;
    }
}

/// A switch for an option that may be absent. Returns whether it is there.
template <class Value>
bool optionalRow(std::string_view label, std::string_view help, std::optional<Value>& value, Value first) {
    if (const auto on = Row(label, help).toggle(value.has_value())) {
        value = *on ? std::optional(first) : std::nullopt;
    }
    return value.has_value();
}

void modelRows(ExportOptions& options, const ExportFormat& format) {
    if (format.hasTriangles()) {
        const auto detail = static_cast<std::size_t>(options.chosenDetail());
        if (const auto picked = Row("Detail", "How round tubes and leaves are").choice(exportDetailNames, detail)) {
            options.detail = static_cast<ExportDetail>(*picked);
        }
        if (optionalRow("Budget", "Limits the number of triangles", options.triangles, std::uint64_t{50'000})) {
            options.triangles = static_cast<std::uint64_t>(boundedRow(
                "Triangles", "At most, over all trees", static_cast<double>(*options.triangles), 1, UINT32_MAX));
        }
    }
    if (format.defaultSize > 0) {
        millimetresRow("Size, mm", "The longest side", options.size, format.defaultSize);
    }
    if (format.kind == ExportKind::Print) {
        millimetresRow("Thinnest, mm", "Whatever is thinner is thickened", options.minThickness,
                       ExportOptions::defaultThickness);
    }
    if (format.kind == ExportKind::Drawing &&
        optionalRow("One pen", "One width for every line, and no fills", options.pen, 0.3)) {
        millimetresRow("Pen, mm", "The width of every line", options.pen, *options.pen);
    }
}

void sizeRows(glm::ivec2& size) {
    size.x = static_cast<int>(boundedRow("Width, px", "", size.x, 1, maxPictureSide));
    size.y = static_cast<int>(boundedRow("Height, px", "", size.y, 1, maxPictureSide));
}

void movieRows(MovieOptions& movie) {
    movie.frames = static_cast<int>(boundedRow("Frames", fmt::format("{} play in a second", movie.framesPerSecond),
                                               movie.frames, 1, MovieOptions::maxFrames));
    switchRow("Turn", "The camera goes once around", movie.motion.turntable);
    movie.motion.path &= !movie.motion.turntable;
    switchRow("Fly through", "The camera goes through the saved views", movie.motion.path);
    movie.motion.turntable &= !movie.motion.path;
    switchRow("Grow", "The model grows from nothing", movie.motion.growth);
    switchRow("Sway", "The wind blows", movie.motion.wind);
    switchRow("Seasons", "From spring to winter", movie.motion.season);
}

} // namespace

std::span<const ExportTarget> exportTargets() {
    static const std::vector<ExportTarget> targets = [] {
        std::vector<ExportTarget> all;
        for (const ExportFormat& format : exportFormats()) {
            all.push_back({format.extension, fmt::format(".{}: {}", format.extension, format.purpose), &format});
        }
        all.insert(all.end(), {{"png", ".png: a poster"},
                               {"jpg", ".jpg: a poster, in a smaller file"},
                               {"mp4", ".mp4: a film", nullptr, true},
                               {"gif", ".gif: a film that loops", nullptr, true},
                               {"png", ".png: a film's numbered frames", nullptr, true}});
        return all;
    }();
    return targets;
}

bool showExportDialog(ExportChoices& choices, glm::ivec2& posterSize, bool& transparentPoster) {
    const Modal modal("export", px(440));
    if (!modal) {
        return false;
    }
    paragraph("Export", theme::text, Font::Strong);
    gap(4);
    std::vector<std::string_view> labels(exportTargets().size());
    std::ranges::transform(exportTargets(), labels.begin(), &ExportTarget::label);
    choices.target = Row("Export as", "").choice(labels, choices.target).value_or(choices.target);
    if (const ExportTarget& target = exportTargets()[choices.target]; target.format != nullptr) {
        modelRows(choices.options, *target.format);
    } else if (target.isMovie) {
        sizeRows(choices.movieSize);
        movieRows(choices.movie);
    } else {
        sizeRows(posterSize);
        if (target.extension == "png") {
            switchRow("Transparent", "Leaves the background out", transparentPoster);
        }
    }
    const std::optional<std::size_t> answer = answerButtons({"Choose a file…", "Cancel"});
    if (answer) {
        ImGui::CloseCurrentPopup();
        choices.dialogOpen = false;
    }
    return answer == 0;
}

} // namespace linden
