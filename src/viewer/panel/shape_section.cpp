#include "grammar/edit.hpp"
#include "grammar/setting_table.hpp"
#include "scene/forest_mix.hpp"
#include "viewer/common/round_numbers.hpp"
#include "viewer/panel/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace linden {
namespace {

double drawnCount(const SizeEstimate& size) {
    return size.segments + size.shapes;
}

/// The slider ends where the model grows large, so that a careless drag costs little. The field goes further.
int lastOnSlider(const GrammarForecast& forecast, int iterations) {
    if (forecast.cpfgSteps) {
        return std::max({*forecast.cpfgSteps + *forecast.cpfgSteps / 4, iterations, 1}) + 1;
    }
    constexpr double largeModelElements = 3e6;
    const auto first = std::ranges::find_if(
        forecast.sizes, [](const SizeEstimate& size) { return drawnCount(size) > largeModelElements; });
    return std::max(static_cast<int>(first - forecast.sizes.begin()) - 1, iterations + 1);
}

std::string segmentsText(const SizeEstimate& size) {
    return size.exact ? countText(size.segments)
                      : fmt::format("≈{}", countText(std::round(roundWithin(size.segments, 5 * size.segments))));
}

std::string forecastText(const GrammarForecast& forecast, std::size_t iterations) {
    if (forecast.cpfgSteps) {
        return fmt::format("its derivation length is {}", *forecast.cpfgSteps);
    }
    if (iterations >= forecast.sizes.size()) {
        return "…";
    }
    const SizeEstimate& now = forecast.sizes[iterations];
    const bool grows =
        iterations + 1 < forecast.sizes.size() && forecast.sizes[iterations + 1].segments != now.segments;
    return grows ? fmt::format("{} segments, next {}", segmentsText(now), segmentsText(forecast.sizes[iterations + 1]))
                 : fmt::format("{} segments", segmentsText(now));
}

/// Whether the setting is given or has any effect: one of the symbols that it serves stands without an argument.
bool matters(const Grammar& grammar, std::string_view key, std::string_view symbols) {
    const auto isBare = [&](const ModuleTemplate& module) {
        const std::string& symbol = grammar.symbols[module.symbol];
        return module.arguments.empty() && symbol.size() == 1 && symbols.find(symbol) != std::string_view::npos;
    };
    const auto hasBare = [&](const Rule& rule) { return std::ranges::any_of(rule.successor, isBare); };
    return grammar.settings.find(key) != nullptr || std::ranges::any_of(grammar.axiom, isBare) ||
           std::ranges::any_of(grammar.rules, hasBare) || std::ranges::any_of(grammar.meanings, hasBare) ||
           std::ranges::any_of(grammar.decompositions, hasBare);
}

bool isOfAnotherModel(const Specimen& specimen) {
    return specimen.species && !specimen.species->name.empty();
}

/// The slider of a model that ages takes fractions, and keeps the room to go back to the adult.
Row::Range iterationsRange(const SettingEditor& editor, const GrammarForecast& forecast, bool ages) {
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    ImGui::PushID(editor.document.origin().get());
    int& last = *storage.GetIntRef(ImGui::GetID("last iteration"));
    ImGui::PopID();
    const int usual = lastOnSlider(forecast, editor.iterations);
    last = ages ? std::max(last, editor.iterations + 4) : 0;
    return {0, static_cast<double>(ages ? last : usual), ages ? Row::Scale::Linear : Row::Scale::Whole};
}

void iterationsRow(const SettingEditor& editor, const GrammarForecast& forecast, const Scene* scene) {
    const int iterations = editor.iterations;
    const SettingRow row(
        editor, {"iterations", "Iterations", "How many times the rules are applied. [ and ] step through them."});
    const bool ages =
        editor.grammar.iterationFraction > 0 || (scene != nullptr && scene->specimens.front().model->ages);
    if (const auto value =
            row.slider(iterations + editor.grammar.iterationFraction, iterationsRange(editor, forecast, ages))) {
        const std::string count = fmt::format("{}", std::clamp<double>(*value, 0, maxIterations) + 0.0);
        editor.document.edit(withSetting(withoutSetting(editor.document.text(), "shown age"), "iterations", count),
                             EditKind::Drag);
    }
    gap(-6);
    invisibleButton("forecast", {ImGui::GetContentRegionAvail().x, px(16)});
    // A forecast cannot tell how much a plant's surroundings will hold it back.
    const bool counted = scene != nullptr && scene->specimens.front().model->ages;
    drawText(counted ? fmt::format("{} segments",
                                   countText(static_cast<double>(scene->specimens.front().model->stats.segments)))
                     : forecastText(forecast, iterations),
             lastArea(), theme::faint, Font::Small, 1);
    tooltip(counted ? "The size of the model shown" : "The size predicted for this many iterations, and for one more");
}

} // namespace

void seedRow(const SettingEditor& editor, Commands commands, Messages& messages) {
    const SettingRow row(editor,
                         {"seed", "Seed", "All chance follows from it: the same seed always gives the same tree."});
    if (const auto typed = row.field(std::to_string(editor.grammar.seed), "", iconRoom(1))) {
        std::uint64_t seed = 0;
        const char* const last = typed->data() + typed->size();
        if (const auto [end, error] = std::from_chars(typed->data(), last, seed); error == std::errc{} && end == last) {
            editor.document.set("seed", std::to_string(seed));
        } else {
            messages.notifyError("A seed is a whole number, 0 or more");
        }
    }
    ImGui::SameLine();
    commandIcon(commands, "new-seed", Icon::Dice, Emphasis::Plain);
}

void showShapeSection(const SettingEditor& editor, const Scene* scene, const GrammarForecast& forecast,
                      Commands commands, Messages& messages) {
    const Grammar& grammar = editor.grammar;
    // A forest of other models takes only its seed from this one.
    if (scene != nullptr && std::ranges::all_of(scene->specimens, isOfAnotherModel)) {
        seedRow(editor, commands, messages);
        return;
    }
    iterationsRow(editor, forecast, scene);
    if (grammar.cpfg) {
        seedRow(editor, commands, messages);
        return;
    }
    if (matters(grammar, "angle", "+-&^/\\<>")) {
        const bool negative = numberOr(editor, "angle", 90) < 0;
        numberRow(editor, {"angle", "Angle", "Degrees for a turn that gives none of its own. Shift drags finely."}, 90,
                  negative ? Row::Range{-180, 0} : Row::Range{0, 180});
    }
    if (matters(grammar, "step", "FGfg")) {
        lengthRow(editor, {"step", "Step", "The length of an F that gives none of its own"}, 1);
    }
    lengthRow(editor, {"width", "Width", "The diameter of the first segment"},
              scene != nullptr ? scene->specimens.front().model->width : 1);
    seedRow(editor, commands, messages);
}

} // namespace linden
