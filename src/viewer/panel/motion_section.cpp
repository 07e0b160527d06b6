#include "grammar/edit.hpp"
#include "viewer/panel/sections.hpp"

#include <fmt/core.h>

#include <cmath>

namespace linden {
namespace {

void playButton(const Playback& playback, Commands commands) {
    ImGui::SameLine();
    commandIcon(commands, "grow", playback.growing ? Icon::Pause : Icon::Play, Emphasis::Plain);
}

void ageRow(const SettingEditor& editor, double count, Playback& playback, Commands commands) {
    const Row row("Age", "Shows the model after fewer iterations, framed as the adult");
    const double age = playback.age ? std::round(*playback.age * 10) / 10 : numberOr(editor, "shown age", count);
    const std::optional<double> dragged = row.slider(std::min(age, count), {0, count}, iconRoom(1));
    if (dragged || row.resetAsked()) {
        playback.release();
        editor.document.edit(dragged.value_or(count) < count ? withSetting(editor.document.text(), "shown age",
                                                                           fmt::format("{}", std::max(*dragged, 0.0)))
                                                             : withoutSetting(editor.document.text(), "shown age"),
                             EditKind::Drag);
    }
    playButton(playback, commands);
}

/// `plays` says whether this is what the command plays.
void growthRow(const SettingEditor& editor, Playback& playback, Commands commands, bool plays) {
    const Row row("Growth", "How far the model has grown from its root");
    const double growth = playback.growth ? std::round(*playback.growth * 100) / 100 : numberOr(editor, "growth", 1);
    const std::optional<double> dragged = row.slider(growth, {0, 1}, iconRoom(1));
    if (dragged || row.resetAsked()) {
        playback.release();
        setNumber(editor, "growth", dragged.value_or(1));
    }
    if (plays) {
        playButton(playback, commands);
    }
}

void windRow(const SettingEditor& editor, Playback& playback, Commands commands) {
    const Row row("Wind", "How hard it blows");
    const std::optional<double> dragged = row.slider(numberOr(editor, "wind", 0), {0, 1}, iconRoom(1));
    if (dragged || row.resetAsked()) {
        playback.windy = dragged.value_or(0) > 0;
        setNumber(editor, "wind", dragged.value_or(0));
    }
    ImGui::SameLine();
    commandIcon(commands, "wind", playback.windy ? Icon::Pause : Icon::Play, Emphasis::Plain);
}

} // namespace

void showMotionSection(const SettingEditor& editor, const Scene& scene, Playback& playback, Commands commands) {
    if (scene.ageing) {
        ageRow(editor, scene.ageing->count, playback, commands);
    }
    if (!scene.ageing || editor.grammar.settings.find("growth") != nullptr) {
        growthRow(editor, playback, commands, !scene.ageing);
    }
    windRow(editor, playback, commands);
}

} // namespace linden
