#pragma once

#include <cstdint>
#include <limits>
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
};

inline constexpr int maxIterations = 1'000'000;

/// Every key that a file may set.
std::span<const SettingSpec> settingTable();

} // namespace linden
