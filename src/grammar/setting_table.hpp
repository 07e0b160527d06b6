#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace linden {

enum class SettingType : std::uint8_t { Word, Symbols, Text, Choice, Colors, Numbers, WholeNumber };

struct SettingSpec {
    std::string_view key;
    SettingType type = SettingType::Text;
    /// The range of each number.
    double low = std::numeric_limits<double>::lowest();
    double high = std::numeric_limits<double>::max();
    /// How many numbers or colours it takes.
    int fewest = 1;
    int most = 1;
    std::vector<std::string_view> choices;
    /// A file may give it on many lines, and each counts.
    bool repeats = false;
    /// Its text is the name of a file, unless it is one of the choices.
    bool namesFile = false;
};

inline constexpr int maxIterations = 1'000'000;

/// Every key that a file may set.
std::span<const SettingSpec> settingTable();

/// The row for a key as people write it: in any case, with or without blanks, `_` or `-`, or by another usual name.
const SettingSpec* findSetting(std::string_view key);

/// The choice as the table spells it, for a word in any case. `true` and `yes` are `on`; `false` and `no` are `off`.
std::optional<std::string_view> findChoice(const SettingSpec& spec, std::string_view word);

/// Whether this value of the setting is the name of a file.
bool isFileName(const SettingSpec& spec, std::string_view value);

/// The key that `word` is most likely a slip for.
std::optional<std::string_view> nearestSetting(std::string_view word);

} // namespace linden
