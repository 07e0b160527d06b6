// Rows that show a setting of the text and rewrite it there. A double click on the label removes the setting.
#pragma once

#include "viewer/document/document.hpp"
#include "viewer/ui/rows.hpp"

namespace linden {

/// Reads settings from the last text that parsed, and writes them into the document.
struct SettingEditor {
    Document& document;
    const Grammar& grammar;
    /// A setting's expression may use it.
    int iterations = 0;
};

struct SettingLabel {
    std::string_view key;
    std::string_view label;
    std::string_view help;
};

class SettingRow : public Row {
public:
    SettingRow(const SettingEditor& editor, const SettingLabel& setting) : Row(setting.label, setting.help) {
        if (resetAsked()) {
            editor.document.unset(setting.key);
        }
    }
};

/// The setting's value, or `fallback` where the text gives none.
double numberOr(const SettingEditor& editor, std::string_view key, double fallback);
/// Keeps within what the setting allows.
void setNumber(const SettingEditor& editor, std::string_view key, double value);

/// Without a range, the slider spans what the setting allows. `reserved` is room for buttons after it.
void numberRow(const SettingEditor& editor, const SettingLabel& setting, double fallback,
               std::optional<Row::Range> range = {}, float reserved = 0);
/// For a length, which has no natural range: the slider spans a factor of ten each way.
void lengthRow(const SettingEditor& editor, const SettingLabel& setting, double fallback);
void choiceRow(const SettingEditor& editor, const SettingLabel& setting, std::size_t fallback);
void toggleRow(const SettingEditor& editor, const SettingLabel& setting, bool fallback);
/// Clearing the field removes the setting. `hint` shows while it is empty.
void textRow(const SettingEditor& editor, const SettingLabel& setting, const char* hint);
void colorsRow(const SettingEditor& editor, const SettingLabel& setting, const std::vector<Color>& fallback);

/// A remark under a row, in line with its control.
void rowNote(std::string_view text, ImU32 color = theme::faint);

} // namespace linden
