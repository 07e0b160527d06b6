#include "viewer/panel/setting_rows.hpp"

#include "scene/setting_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

namespace linden {
namespace {

const SettingSpec& specOf(std::string_view key) {
    const SettingSpec* spec = findSetting(key);
    assert(spec != nullptr);
    return *spec;
}

} // namespace

double numberOr(const SettingEditor& editor, std::string_view key, double fallback) {
    try {
        return editor.grammar.settings.number(key, editor.iterations).value_or(fallback);
    } catch (const ModelError&) {
        return fallback; // Growing the model reports it.
    }
}

void setNumber(const SettingEditor& editor, std::string_view key, double value) {
    const SettingSpec& spec = specOf(key);
    editor.document.set(key, fmt::format("{}", std::clamp(value, spec.low, spec.high)), EditKind::Drag);
}

void numberRow(const SettingEditor& editor, const SettingLabel& setting, double fallback,
               std::optional<Row::Range> range, float reserved) {
    const SettingSpec& spec = specOf(setting.key);
    const SettingRow row(editor, setting);
    if (const auto value = row.slider(numberOr(editor, setting.key, fallback),
                                      range.value_or(Row::Range{spec.low, spec.high}), reserved)) {
        setNumber(editor, setting.key, *value);
    }
}

void lengthRow(const SettingEditor& editor, const SettingLabel& setting, double fallback) {
    const double value = std::abs(numberOr(editor, setting.key, fallback));
    // The middle is remembered, or the knob would jump back to it after every drag.
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID id = ImGui::GetID(std::string(setting.key).c_str());
    int exponent = storage.GetInt(id);
    if (value > 0 && !(std::abs(std::log10(value) - exponent) < 0.8)) {
        exponent = static_cast<int>(std::clamp(std::round(std::log10(value)), -300.0, 300.0));
        storage.SetInt(id, exponent);
    }
    numberRow(editor, setting, fallback,
              Row::Range{std::pow(10, exponent - 1), std::pow(10, exponent + 1), Row::Scale::Logarithmic});
}

void choiceRow(const SettingEditor& editor, const SettingLabel& setting, std::size_t fallback) {
    const SettingRow row(editor, setting);
    const std::vector<std::string_view>& choices = choicesOf(setting.key);
    if (const auto picked = row.choice(choices, choiceOr(editor.grammar.settings, setting.key, fallback))) {
        editor.document.set(setting.key, choices[*picked]);
    }
}

void toggleRow(const SettingEditor& editor, const SettingLabel& setting, bool fallback) {
    const SettingRow row(editor, setting);
    if (const auto on = row.toggle(choiceOr(editor.grammar.settings, setting.key, fallback))) {
        editor.document.set(setting.key, *on ? "on" : "off");
    }
}

void textRow(const SettingEditor& editor, const SettingLabel& setting, const char* hint) {
    const SettingRow row(editor, setting);
    const std::optional<std::string> typed = row.field(std::string(editor.grammar.settings.text(setting.key)), hint);
    if (typed && typed->find_first_not_of(' ') == std::string::npos) {
        editor.document.unset(setting.key);
    } else if (typed) {
        editor.document.set(setting.key, *typed);
    }
}

void colorsRow(const SettingEditor& editor, const SettingLabel& setting, const std::vector<Color>& fallback) {
    const SettingRow row(editor, setting);
    const std::vector<Color> given = editor.grammar.settings.colors(setting.key);
    if (const auto colors = row.colors(given.empty() ? fallback : given, specOf(setting.key).most)) {
        editor.document.set(setting.key, colorsText(*colors), EditKind::Drag);
    }
}

void rowNote(std::string_view text, ImU32 color) {
    gap(-5);
    ImGui::Indent(px(102));
    paragraph(text, color, Font::Small);
    ImGui::Unindent(px(102));
}

} // namespace linden
