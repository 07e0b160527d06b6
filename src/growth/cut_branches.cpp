#include "growth/cut_branches.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace linden {
namespace {

constexpr std::size_t cutNameDigits = 12;

} // namespace

std::vector<ThingId> readCutBranches(const Settings& settings) {
    constexpr std::string_view separators = ", \t";
    std::vector<ThingId> cuts;
    std::string_view rest = settings.text("cut branches");
    while (rest.find_first_not_of(separators) != std::string_view::npos) {
        rest.remove_prefix(rest.find_first_not_of(separators));
        const std::string_view name = rest.substr(0, rest.find_first_of(separators));
        rest.remove_prefix(name.size());
        const char* const first = &name.front();
        const char* const last = first + name.size();
        if (name.size() != cutNameDigits || std::from_chars(first, last, cuts.emplace_back(), 16).ptr != last) {
            throw ModelError(settings.find("cut branches")->location,
                             fmt::format("'{}' does not name a branch, which takes {} hexadecimal digits; remove it, "
                                         "and cut the branch in the viewer",
                                         name, cutNameDigits));
        }
    }
    std::ranges::sort(cuts);
    return cuts;
}

std::string withCutBranches(const Settings& settings, std::span<const ThingId> segments) {
    std::string text(settings.text("cut branches"));
    for (const ThingId segment : segments) {
        text += fmt::format("{}{:0{}x}", text.empty() ? "" : ", ", segment, cutNameDigits);
    }
    return text;
}

} // namespace linden
