#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

#include <cmath>

namespace linden {
namespace {

void growthRow(Workbench& bench) {
    Playback& playback = bench.playback;
    const Row row("Growth", "How far the model has grown from its root");
    const double growth = playback.growth ? std::round(*playback.growth * 100) / 100 : numberOr(bench, "growth", 1);
    const std::optional<double> dragged = row.slider(growth, {0, 1}, iconRoom(1));
    if (dragged || row.resetAsked()) {
        playback.growing = false;
        playback.growth.reset();
        setNumber(bench, "growth", dragged.value_or(1));
    }
    ImGui::SameLine();
    commandIcon(bench, "grow", playback.growing ? Icon::Pause : Icon::Play, Emphasis::Plain);
}

void windRow(Workbench& bench) {
    const Row row("Wind", "How hard it blows");
    const std::optional<double> dragged = row.slider(numberOr(bench, "wind", 0), {0, 1}, iconRoom(1));
    if (dragged || row.resetAsked()) {
        bench.playback.windy = dragged.value_or(0) > 0;
        setNumber(bench, "wind", dragged.value_or(0));
    }
    ImGui::SameLine();
    commandIcon(bench, "wind", bench.playback.windy ? Icon::Pause : Icon::Play, Emphasis::Plain);
}

} // namespace

void showMotionSection(Workbench& bench) {
    growthRow(bench);
    windRow(bench);
}

} // namespace linden
