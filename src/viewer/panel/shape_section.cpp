#include "grammar/setting_table.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace linden {
namespace {

double drawnCount(const SizeEstimate& size) {
    return size.segments + size.shapes;
}

/// The slider ends where the model grows large, so that a careless drag costs little. The field goes further.
int lastOnSlider(const Outlook& outlook, int iterations) {
    constexpr double large = 3e6;
    const auto first =
        std::ranges::find_if(outlook.sizes, [](const SizeEstimate& size) { return drawnCount(size) > large; });
    return std::max(static_cast<int>(first - outlook.sizes.begin()) - 1, iterations + 1);
}

std::string forecastText(const Outlook& outlook, std::size_t iterations) {
    const auto segments = [&](std::size_t step) {
        return (outlook.sizes[step].exact ? "" : "≈") + countText(outlook.sizes[step].segments);
    };
    if (iterations >= outlook.sizes.size()) {
        return "…";
    }
    return iterations + 1 < outlook.sizes.size()
               ? fmt::format("{} segments, next {}", segments(iterations), segments(iterations + 1))
               : segments(iterations) + " segments";
}

void iterationsRow(Workbench& bench) {
    const Outlook& outlook = bench.generator.outlook();
    const int iterations = bench.iterations();
    const Row row("Iterations", "How many times the rules are applied. [ and ] step through them.");
    if (row.resetAsked()) {
        bench.unset("iterations");
    }
    if (const auto value =
            row.slider(iterations, {0, static_cast<double>(lastOnSlider(outlook, iterations)), Row::Scale::Whole})) {
        bench.set("iterations", fmt::format("{:.0f}", std::clamp<double>(*value, 0, maxIterations) + 0.0),
                  EditKind::Drag);
    }
    gap(-6);
    hotspot("forecast", {ImGui::GetContentRegionAvail().x, px(16)});
    drawLine(forecastText(outlook, iterations), lastArea(), ink::faint, Face::Small, 1);
    tooltip("The size predicted for this many iterations, and for one more");
}

void seedRow(Workbench& bench) {
    const Row row("Seed", "All chance follows from it: the same seed always gives the same tree.");
    if (row.resetAsked()) {
        bench.unset("seed");
    }
    if (const auto typed = row.field(std::to_string(bench.generator.grammar().seed), "", iconRoom(1))) {
        std::uint64_t seed = 0;
        const char* const last = typed->data() + typed->size();
        if (const auto [end, error] = std::from_chars(typed->data(), last, seed); error == std::errc{} && end == last) {
            bench.set("seed", std::to_string(seed));
        } else {
            bench.messages.complain("A seed is a whole number, 0 or more");
        }
    }
    ImGui::SameLine();
    commandIcon(bench, "new-seed", Icon::Dice, Emphasis::Plain);
}

} // namespace

void showShapeSection(Workbench& bench) {
    iterationsRow(bench);
    const bool negative = numberOr(bench, "angle", 90) < 0;
    numberRow(bench, {"angle", "Angle", "Degrees for a turn that gives none of its own. Shift drags finely."}, 90,
              negative ? Row::Range{-180, 0} : Row::Range{0, 180});
    lengthRow(bench, {"step", "Step", "The length of an F that gives none of its own"}, 1);
    lengthRow(bench, {"width", "Width", "The diameter of the first segment"},
              bench.scene() != nullptr ? bench.scene()->specimens.front().model->width : 1);
    seedRow(bench);
}

} // namespace linden
