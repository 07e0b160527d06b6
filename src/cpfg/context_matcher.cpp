#include "cpfg/context_matcher.hpp"

namespace linden::cpfg {

std::size_t PatternMatcher::partnerOf(std::size_t bracket) {
    if (partners_.empty()) {
        partners_.resize(string_.size());
        std::vector<std::uint32_t> open;
        for (std::uint32_t i = 0; i < string_.size(); ++i) {
            if (string_.modules[i].symbol == '[') {
                partners_[i] = static_cast<std::uint32_t>(string_.size() - 1);
                open.push_back(i);
            } else if (string_.modules[i].symbol == ']' && !open.empty()) {
                partners_[i] = open.back();
                partners_[open.back()] = i;
                open.pop_back();
            }
        }
    }
    return partners_[bracket];
}

bool PatternMatcher::matchesLeft(std::span<const FormalModule> pattern, std::size_t first, const CpfgSystem& system) {
    // A ring in which all is ignored would be searched for ever.
    std::size_t laps = pattern.size();
    while (!pattern.empty()) {
        job_.spend(1);
        if (first == 0 && system.ring && laps-- > 0) {
            first = string_.size();
        }
        if (first == 0 || string_.modules[first - 1].startsCutting()) {
            return false;
        }
        const StringModule& module = string_.modules[--first];
        if (module.symbol == ']') {
            first = partnerOf(first);
        } else if (module.symbol != '[' && !system.ignored[module.symbol]) {
            if (!bind(pattern.front(), string_, module)) {
                return false;
            }
            pattern = pattern.subspan(1);
        }
    }
    return true;
}

bool PatternMatcher::matchesRight(std::span<const FormalModule> pattern, std::size_t next, const CpfgSystem& system) {
    std::size_t laps = pattern.size();
    while (!pattern.empty()) {
        job_.spend(1);
        if (next == string_.size() && system.ring && laps-- > 0) {
            next = 0;
        }
        const bool ended = next == string_.size() || string_.modules[next].startsCutting();
        const char symbol = ended ? ']' : string_.modules[next].symbol;
        const char wanted = pattern.front().symbol;
        if (wanted == '=' && symbol == ']') {
            pattern = pattern.subspan(1);
        } else if (!ended && wanted != '=' && system.ignored[symbol]) {
            ++next;
        } else if (wanted == '=' || (symbol == '[' && wanted != '[')) {
            next = (symbol == '[' ? partnerOf(next) : next) + 1;
        } else {
            if (ended || !bind(pattern.front(), string_, string_.modules[next++])) {
                return false;
            }
            pattern = pattern.subspan(1);
        }
    }
    return true;
}

} // namespace linden::cpfg
