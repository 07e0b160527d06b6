// What Linden reads and edits in a cpfg model as text: its numeric `#define`s, which are its params, and its settings,
// which are kept in comments that cpfg passes over. The model itself is read in the layer `cpfg`.
#pragma once

#include "grammar/parse.hpp"

#include <functional>
#include <string>
#include <string_view>

namespace linden {

/// Whether a line starts with `Lsystem:`, and the rest looks like cpfg's too.
bool isCpfgText(std::string_view text);

/// A Grammar with no rules, whose `cpfg` holds the text. Throws ModelError for a bad setting or an unknown param.
Grammar parseCpfgText(std::string_view text, const Overrides& overrides);

/// Passes each setting, as `key: value`, through `edit`. An empty result takes its line away.
std::string withCpfgSettingsEdited(std::string_view text, const std::function<std::string(std::string_view)>& edit);
/// Adds one at the end, where it moves no other line.
std::string withCpfgSettingAdded(std::string_view text, std::string_view setting);
std::string withCpfgDefine(std::string_view text, std::string_view name, double value);

} // namespace linden
