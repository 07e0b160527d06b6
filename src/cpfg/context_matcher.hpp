#pragma once

#include "cpfg/module_string.hpp"

namespace linden::cpfg {

/// Matches the patterns of productions against one string, and writes the arguments that they meet to their slots.
class PatternMatcher {
public:
    PatternMatcher(CpfgJob& job, ModuleString& string, std::vector<double>& slots)
        : job_(job), string_(string), slots_(slots) {}

    /// Call it when the string has changed.
    void forget() { partners_.clear(); }

    /// `at` may be in another string.
    bool matches(std::span<const FormalModule> pattern, ModuleCursor at) {
        for (const FormalModule& formal : pattern) {
            if (at.done() || !bind(formal, *at.string, at.take())) {
                return false;
            }
        }
        return true;
    }
    /// Toward the root from the module before `first`.
    bool matchesLeft(std::span<const FormalModule> pattern, std::size_t first, const CpfgSystem& system);
    /// From the module at `next`.
    bool matchesRight(std::span<const FormalModule> pattern, std::size_t next, const CpfgSystem& system);

private:
    bool bind(const FormalModule& formal, const ModuleString& string, const StringModule& module) {
        if (formal.symbol != module.symbol || formal.count != module.count) {
            return false;
        }
        for (std::size_t i = 0; i < formal.count; ++i) {
            slots_[formal.firstSlot + i] = string.arguments[module.firstArgument + i];
        }
        return true;
    }
    /// The bracket that pairs with this one; for one that is alone, that end of the string.
    std::size_t partnerOf(std::size_t bracket);

    CpfgJob& job_;
    ModuleString& string_;
    std::vector<double>& slots_;
    std::vector<std::uint32_t> partners_;
};

} // namespace linden::cpfg
