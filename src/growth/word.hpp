// The whole-word route, for rules that look at a module's neighbours.
#pragma once

#include "base/bulk_vector.hpp"
#include "growth/rules.hpp"
#include "growth/work_meter.hpp"

#include <cstdint>

namespace linden {

/// Lists that the grammar has no use for stay empty, so a plain module takes four bytes.
struct Word {
    /// Into Program::items.
    BulkVector<std::uint32_t> items;
    BulkVector<Key> keys;
    /// Where each module's arguments start, unless they are constants.
    BulkVector<std::uint32_t> offsets;
    BulkVector<double> arguments;

    [[nodiscard]] std::size_t size() const { return items.size(); }
};

inline Module moduleAt(const Program& program, const Word& word, std::size_t index) {
    const Item& item = program.items[word.items[index]];
    return {&item,
            item.varies ? word.arguments.data() + word.offsets[index] : program.constants.data() + item.firstArgument,
            program.traits.chance ? word.keys[index] : Key{}};
}

inline void append(const Program& program, Word& word, const Module& module) {
    word.items.push_back(static_cast<std::uint32_t>(module.item - program.items.data()));
    if (program.traits.chance) {
        word.keys.push_back(module.key);
    }
    if (program.traits.variableArguments) {
        word.offsets.push_back(static_cast<std::uint32_t>(word.arguments.size()));
        for (std::size_t index = 0; module.item->varies && index < module.item->argumentCount; ++index) {
            word.arguments.push_back(module.arguments[index]);
        }
    }
}

Word axiomWord(const Program& program);

/// Calls `visit(item, arguments)` for what the turtle sees: meanings applied, and what a cut hides left out.
template <class Visit>
void forEachDrawn(const Program& program, const Word& word, WorkBudget& budget, Visit& visit) {
    WorkMeter meter(budget);
    std::size_t hiddenDepth = 0;
    const auto unlessHidden = [&](const Item& item, const double* arguments) {
        if (hiddenDepth > 0) {
            hiddenDepth += item.action == Action::Push ? 1 : 0;
            hiddenDepth -= item.action == Action::Pop ? 1 : 0;
        } else if (item.action == Action::Cut) {
            hiddenDepth = 1;
        }
        if (hiddenDepth == 0) {
            visit(item, arguments);
        }
    };
    for (std::size_t index = 0; index < word.size(); ++index) {
        const Module module = moduleAt(program, word, index);
        if (hiddenDepth == 0 && module.item->drawnAsItIs) [[likely]] {
            meter.add(1);
            visit(*module.item, module.arguments);
        } else {
            meter.add(1 + forEachMeant(program, module, unlessHidden));
        }
    }
}

} // namespace linden
