#pragma once

#include "cpfg/machine.hpp"
#include "cpfg/module_string.hpp"

namespace linden::cpfg {

/// Follows `?(id)` and `$` along a string. Each `?(id)` has its own copy of that system's variables, which is in the
/// machine's slots for as long as the string is within it.
class SubsystemStack {
public:
    SubsystemStack(CpfgJob& job, const CpfgSystems& systems, CodeMachine& machine)
        : job_(job), systems_(systems), machine_(machine) {}

    [[nodiscard]] const CpfgSystem& current() const { return *current_; }
    [[nodiscard]] bool inMain() const { return open_.empty(); }

    /// With `state` 0 the variables are new, and are not kept.
    void enter(double id, std::uint32_t state, TextPlace place);
    void leave();
    void leaveAll();
    /// New variables, which the next `enter` finds all 0.
    std::uint32_t addState();

private:
    struct Entered {
        const CpfgSystem* system = nullptr;
        std::uint32_t state = 0;
    };

    /// Copies the current system's external variables from those that they stand for, or back.
    void exchangeExternals(bool inward);

    CpfgJob& job_;
    const CpfgSystems& systems_;
    CodeMachine& machine_;
    const CpfgSystem* current_ = &systems_.systems.front();
    std::vector<Entered> open_;
    std::vector<std::vector<double>> states_;
};

} // namespace linden::cpfg
