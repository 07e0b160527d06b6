// cpfg's string of modules.
#pragma once

#include "cpfg/systems.hpp"

#include <span>

namespace linden::cpfg {

inline constexpr std::uint32_t noOrigin = ~std::uint32_t{0};

struct StringModule {
    char symbol = 0;
    std::uint8_t count = 0;
    std::uint32_t firstArgument = 0;
    /// An index into CpfgSystems::written; while tracing, into the Pedigree.
    std::uint32_t origin = 0;
    /// From 1, if set: the variables of a `?(id)`, or the turtle that a `%(x)` saved.
    std::uint32_t state = 0;

    [[nodiscard]] bool startsSubsystem() const { return symbol == '?' && count > 0; }
    /// It starts a part that was cut off and kept, which no context reaches into or out of.
    [[nodiscard]] bool startsCutting() const { return symbol == '%' && count > 0; }
};

struct ModuleString {
    std::vector<StringModule> modules;
    std::vector<float> arguments;

    [[nodiscard]] std::size_t size() const { return modules.size(); }
    [[nodiscard]] std::uint64_t bytes() const {
        return modules.size() * sizeof(StringModule) + arguments.size() * sizeof(float);
    }
    [[nodiscard]] std::span<float> argumentsOf(const StringModule& module) {
        return {arguments.data() + module.firstArgument, module.count};
    }

    void append(const ModuleString& other, std::size_t index) {
        StringModule module = other.modules[index];
        const std::size_t first = module.firstArgument;
        module.firstArgument = static_cast<std::uint32_t>(arguments.size());
        modules.push_back(module);
        for (std::size_t i = 0; i < module.count; ++i) {
            arguments.push_back(other.arguments[first + i]);
        }
    }
};

/// The modules of a string that are still to be read.
struct ModuleCursor {
    ModuleString* string = nullptr;
    std::size_t next = 0;
    std::size_t end = 0;

    [[nodiscard]] bool done() const { return next >= end; }
    [[nodiscard]] StringModule& peek() const { return string->modules[next]; }
    StringModule& take() { return string->modules[next++]; }

    /// Moves to the end of the branch or the sub-L-system, as after a `%`.
    void skipCutPart() {
        for (int branches = 0, systems = 0; !done(); ++next) {
            const StringModule& module = peek();
            branches += module.symbol == '[' ? 1 : (module.symbol == ']' ? -1 : 0);
            systems += module.startsSubsystem() ? 1 : (module.symbol == '$' ? -1 : 0);
            if (branches < 0 || systems < 0 || module.startsCutting()) {
                return;
            }
        }
    }
};

/// Every module that was ever written, kept only to trace a picked thing. A parent comes before its children.
struct Pedigree {
    struct Entry {
        std::uint32_t parent = noOrigin;
        std::uint32_t written = 0;
        std::uint32_t firstArgument = 0;
        /// 0 for the axiom, and -1 for a homomorphism.
        int step = 0;
        const Successor* successor = nullptr;
    };

    std::deque<Entry> entries;
    std::deque<float> arguments;
};

} // namespace linden::cpfg
