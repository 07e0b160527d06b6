#include "viewer/panel/setting_rows.hpp"

#include "scene/setting_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

class SettingRow : public Row {
public:
    SettingRow(Workbench& bench, const SettingLabel& setting) : Row(setting.label, setting.help) {
        if (resetAsked()) {
            bench.unset(setting.key);
        }
    }
};

const Settings& settingsOf(const Workbench& bench) {
    return bench.generator.grammar().settings;
}

} // namespace

double numberOr(const Workbench& bench, std::string_view key, double usual) {
    try {
        return settingsOf(bench).number(key, bench.iterations()).value_or(usual);
    } catch (const ModelError&) {
        return usual; // Growing the model reports it.
    }
}

void setNumber(Workbench& bench, std::string_view key, double value) {
    const SettingSpec& spec = *findSetting(key);
    bench.set(key, fmt::format("{}", std::clamp(value, spec.low, spec.high)), EditKind::Drag);
}

void numberRow(Workbench& bench, const SettingLabel& setting, double usual, std::optional<Row::Range> range,
               float reserved) {
    const SettingSpec& spec = *findSetting(setting.key);
    const SettingRow row(bench, setting);
    if (const auto value = row.slider(numberOr(bench, setting.key, usual),
                                      range.value_or(Row::Range{spec.low, spec.high}), reserved)) {
        setNumber(bench, setting.key, *value);
    }
}

void lengthRow(Workbench& bench, const SettingLabel& setting, double usual) {
    const double value = std::abs(numberOr(bench, setting.key, usual));
    // The middle is remembered, or the knob would jump back to it after every drag.
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID id = ImGui::GetID(std::string(setting.key).c_str());
    int exponent = storage.GetInt(id);
    if (value > 0 && !(std::abs(std::log10(value) - exponent) < 0.8)) {
        exponent = static_cast<int>(std::clamp(std::round(std::log10(value)), -300.0, 300.0));
        storage.SetInt(id, exponent);
    }
    numberRow(bench, setting, usual,
              Row::Range{std::pow(10, exponent - 1), std::pow(10, exponent + 1), Row::Scale::Logarithmic});
}

void choiceRow(Workbench& bench, const SettingLabel& setting, std::size_t usual) {
    const SettingRow row(bench, setting);
    const std::vector<std::string_view>& choices = choicesOf(setting.key);
    if (const auto picked = row.choice(choices, choiceOr(settingsOf(bench), setting.key, usual))) {
        bench.set(setting.key, choices[*picked]);
    }
}

void toggleRow(Workbench& bench, const SettingLabel& setting, bool usual) {
    const SettingRow row(bench, setting);
    if (const auto on = row.toggle(choiceOr(settingsOf(bench), setting.key, usual))) {
        bench.set(setting.key, *on ? "on" : "off");
    }
}

void colorsRow(Workbench& bench, const SettingLabel& setting, const std::vector<Color>& usual) {
    const SettingRow row(bench, setting);
    const std::vector<Color> given = settingsOf(bench).colors(setting.key);
    if (const auto colors = row.colors(given.empty() ? usual : given, findSetting(setting.key)->most)) {
        bench.set(setting.key, colorsText(*colors), EditKind::Drag);
    }
}

void rowNote(std::string_view text, ImU32 color) {
    gap(-5);
    ImGui::Indent(px(102));
    paragraph(text, color, Face::Small);
    ImGui::Unindent(px(102));
}

} // namespace linden
