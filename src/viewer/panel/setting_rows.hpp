// Rows that show a setting of the text and rewrite it there. A double click on the label removes the setting.
#pragma once

#include "viewer/ui/rows.hpp"
#include "viewer/workbench.hpp"

namespace linden {

struct SettingLabel {
    std::string_view key;
    std::string_view label;
    std::string_view help;
};

/// The text's value, or `usual` where it gives none.
double numberOr(const Workbench& bench, std::string_view key, double usual);
/// Keeps within what the setting allows.
void setNumber(Workbench& bench, std::string_view key, double value);

/// Without a range, the slider spans what the setting allows. `reserved` is room for buttons after it.
void numberRow(Workbench& bench, const SettingLabel& setting, double usual, std::optional<Row::Range> range = {},
               float reserved = 0);
/// For a length, which has no natural range: the slider spans a factor of ten each way.
void lengthRow(Workbench& bench, const SettingLabel& setting, double usual);
void choiceRow(Workbench& bench, const SettingLabel& setting, std::size_t usual);
void toggleRow(Workbench& bench, const SettingLabel& setting, bool usual);
void colorsRow(Workbench& bench, const SettingLabel& setting, const std::vector<Color>& usual);

/// A remark under a row, in line with its control.
void rowNote(std::string_view text, ImU32 color = ink::faint);

} // namespace linden
