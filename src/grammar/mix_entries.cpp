#include "grammar/mix_entries.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

namespace linden {
namespace {

std::string_view withoutBlanks(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

/// Removes the entry's last word, if that is `prefix` and a number.
std::optional<double> takeLastNumber(std::string_view& entry, std::string_view prefix) {
    const std::size_t blank = entry.find_last_of(" \t");
    if (blank == std::string_view::npos || !entry.substr(blank + 1).starts_with(prefix)) {
        return std::nullopt;
    }
    const std::string_view digits = entry.substr(blank + 1 + prefix.size());
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || end != digits.data() + digits.size()) {
        return std::nullopt;
    }
    entry = withoutBlanks(entry.substr(0, blank));
    return value;
}

Habitat takeHabitat(std::string_view& entry) {
    const std::size_t blank = entry.find_last_of(" \t");
    const std::string_view last = blank == std::string_view::npos ? "" : entry.substr(blank + 1);
    if (last != "sun" && last != "shade") {
        return Habitat::Any;
    }
    entry = withoutBlanks(entry.substr(0, blank));
    return last == "sun" ? Habitat::Sun : Habitat::Shade;
}

} // namespace

std::vector<MixEntry> splitMix(std::string_view list, bool withHabitats) {
    std::vector<MixEntry> entries;
    while (!list.empty()) {
        const std::size_t comma = std::min(list.find(','), list.size());
        if (std::string_view name = withoutBlanks(list.substr(0, comma)); !name.empty()) {
            const Habitat habitat = withHabitats ? takeHabitat(name) : Habitat::Any;
            const double scale = takeLastNumber(name, "x").value_or(1);
            const double weight = takeLastNumber(name, "").value_or(1);
            entries.push_back({name, weight, scale, habitat});
        }
        list.remove_prefix(std::min(comma + 1, list.size()));
    }
    return entries;
}

} // namespace linden
