#include "viewer/dialogs/export_dialog.hpp"

#include "render/still.hpp"
#include "viewer/dialogs/dialogs.hpp"
#include "viewer/ui/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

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

void meshRows(ExportChoices& choices, const ExportFormat& format) {
    ExportOptions& options = choices.options;
    if (format.kind == ExportKind::Asset) {
        switchRow("Textures", "Bark and leaves as images, and twigs on cards where the budget is low",
                  options.textures);
    }
    const auto detail = static_cast<std::size_t>(choices.optionsFor(format).chosenDetail());
    if (const auto picked = Row("Detail", "How round tubes and leaves are").choice(exportDetailNames, detail)) {
        options.detail = static_cast<ExportDetail>(*picked);
    }
    std::optional<std::uint64_t>& budget = choices.texturedAs(format) ? choices.texturedBudget : options.triangles;
    constexpr std::uint64_t usualBudget = 50'000;
    const std::uint64_t suited = choices.suitedBudget.value_or(usualBudget);
    if (optionalRow("Budget", "Limits the number of triangles", budget,
                    choices.texturedAs(format) ? suited : std::max(suited, usualBudget))) {
        budget = static_cast<std::uint64_t>(
            boundedRow("Triangles", "At most, over all trees", static_cast<double>(*budget), 1, UINT32_MAX));
    }
    if (choices.texturedAs(format) && optionalRow("LODs", "Levels of detail, down to a billboard", options.lods, 4)) {
        options.lods = static_cast<int>(boundedRow("Levels", "Each has a third of the triangles of the one before",
                                                   *options.lods, 2, ExportOptions::maxLods));
    }
}

void showPreview(const ExportRequest& request, ExportPreviewer& previewer) {
    // The rest of the dialog must stay in a low window.
    const glm::vec2 size{columnWidth(1), std::clamp(ImGui::GetIO().DisplaySize.y - px(490), px(40), px(220))};
    previewer.request(request, glm::max(glm::ivec2(size), ExportOptions::maxLods));
    gap(4);
    ImGui::Dummy(size);
    const Area area = lastArea();
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(area.min, area.max, packColor(0xb4c0cc), px(8));
    const Preview& picture = previewer.picture();
    if (picture.texture() != 0) {
        list.AddImage(std::bit_cast<ImTextureID>(std::uintptr_t{picture.texture()}), area.min, area.max);
    }
    // The caption has a fixed height, or the buttons would move under the pointer when the preview arrives.
    if (ImGui::BeginChild("caption", {size.x, px(40)})) {
        paragraph(previewer.busy() ? "Making the preview…" : picture.failure.value_or(previewer.contents()),
                  theme::faint);
    }
    ImGui::EndChild();
}

void modelRows(ExportChoices& choices, const ExportFormat& format) {
    ExportOptions& options = choices.options;
    if (format.hasTriangles()) {
        meshRows(choices, format);
    }
    if (format.defaultSize > 0) {
        millimetresRow("Size, mm", "The longest side", options.size, format.defaultSize);
    }
    if (format.kind == ExportKind::Print) {
        millimetresRow("Thinnest, mm", "Whatever is thinner is thickened", options.minThickness,
                       ExportOptions::defaultThickness);
    }
    if (format.kind == ExportKind::Drawing) {
        switchRow("Hidden lines", "Without them, one pen draws only what is seen", options.hiddenLines);
        if (!options.hiddenLines ||
            optionalRow("One pen", "One width for every line, and no fills", options.pen, ExportOptions::defaultPen)) {
            millimetresRow("Pen, mm", "The width of every line", options.pen, ExportOptions::defaultPen);
        }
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

ExportOptions ExportChoices::optionsFor(const ExportFormat& format) const {
    ExportOptions chosen = options;
    // The switch is shown only for an asset, and must not take the colours off points.
    chosen.textures = options.textures || format.kind != ExportKind::Asset;
    chosen.triangles = texturedAs(format) ? texturedBudget : options.triangles;
    chosen.lods = texturedAs(format) ? options.lods : std::nullopt;
    return chosen;
}

bool showExportDialog(ExportChoices& choices, ExportRequest request, ExportPreviewer& previewer, glm::ivec2& posterSize,
                      bool& transparentPoster) {
    const Modal modal("export", px(440));
    if (!modal) {
        return false;
    }
    if (const auto suited = suitableBudget(*request.scene); suited != choices.suitedBudget) {
        choices.texturedBudget = choices.suitedBudget = suited;
    }
    paragraph("Export", theme::text, Font::Strong);
    gap(4);
    std::vector<std::string_view> labels(exportTargets().size());
    std::ranges::transform(exportTargets(), labels.begin(), &ExportTarget::label);
    choices.target = Row("Export as", "").choice(labels, choices.target).value_or(choices.target);
    if (const ExportTarget& target = exportTargets()[choices.target]; target.format != nullptr) {
        modelRows(choices, *target.format);
        if ((target.format->kind == ExportKind::Asset || target.format->kind == ExportKind::Mesh) &&
            !request.scene->fractal) {
            request.format = target.format;
            request.options = choices.optionsFor(*target.format);
            showPreview(request, previewer);
        }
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
        previewer.clear();
    }
    return answer == 0;
}

} // namespace linden
