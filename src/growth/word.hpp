// A derived word held in memory, as the general route needs it.
#pragma once

#include "base/bulk_vector.hpp"
#include "growth/rules.hpp"
#include "growth/work_meter.hpp"

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace linden {

/// How much of a module there is, part of the way through a step.
struct Presence {
    static constexpr std::uint32_t noEnds = UINT32_MAX;

    /// The factor on the lengths and sizes that it draws.
    double size = 1;
    /// The share of its turns, and of its changes to the step and the width, that take effect.
    double steering = 1;
    /// Into Word::ends, for a module whose meaning has a condition or calls `random`.
    std::uint32_t ends = noEnds;
    bool isNew = false;
};

/// A module as it is before or after a partial step.
struct StepEnd {
    Key key{};
    double iteration = 0;
    /// Into Word::endArguments.
    std::size_t arguments = 0;
};

/// Names a module by its ancestry; see ancestry.hpp.
using ModuleId = std::uint64_t;

/// Lists that the grammar has no use for stay empty, so a plain module takes four bytes.
struct Word {
    /// Into Program::items.
    BulkVector<std::uint32_t> items;
    BulkVector<Key> keys;
    /// Where each module's arguments start, unless they are constants.
    BulkVector<std::uint32_t> offsets;
    BulkVector<double> arguments;
    /// Only from a TrackingRewriter.
    BulkVector<ModuleId> ids;
    /// Only after a partial step.
    BulkVector<Presence> presences;
    BulkVector<std::array<StepEnd, 2>> ends;
    BulkVector<double> endArguments;
    /// The steps that have led to it.
    double iteration = 0;

    [[nodiscard]] std::size_t size() const { return items.size(); }
};

inline Module moduleAt(const Program& program, const Word& word, std::size_t index) {
    const Item& item = program.items[word.items[index]];
    return {&item,
            item.varies ? word.arguments.data() + word.offsets[index] : program.constants.data() + item.firstArgument,
            program.features.has(Feature::Chance) ? word.keys[index] : Key{}};
}

inline void append(const Program& program, Word& word, const Module& module) {
    word.items.push_back(static_cast<std::uint32_t>(module.item - program.items.data()));
    if (program.features.has(Feature::Chance)) {
        word.keys.push_back(module.key);
    }
    if (program.features.has(Feature::VariableArguments)) {
        word.offsets.push_back(static_cast<std::uint32_t>(word.arguments.size()));
        for (std::size_t index = 0; module.item->varies && index < module.item->argumentCount; ++index) {
            word.arguments.push_back(module.arguments[index]);
        }
    }
}

/// As it is written: `Rewriter::start` also decomposes it and answers its queries.
Word axiomWord(const Program& program);

/// What a step makes of the modules from `position` on.
struct Replacement {
    std::size_t position = 0;
    /// The modules that it leaves in the next word.
    std::size_t first = 0;
    std::size_t last = 0;
    bool rewritten = false;
    /// How many modules it replaces.
    std::uint32_t count = 1;
};

/// `forEachDrawn` for a program that has an Environment.
void forEachDrawnInEnvironment(const Program& program, const Word& word, WorkMeter& meter,
                               const std::function<void(const Item&, const double*)>& visit);

/// Tells which modules a `%` hides, when it is shown each in turn.
struct CutFilter {
    int depth = 0;

    bool hides(Action action) {
        depth += depth > 0 ? bracketStep(action) : action == Action::Cut ? 1 : 0;
        return depth > 0;
    }
};

/// Calls `visit(item, arguments)` for what the turtle reads: meanings applied, and what a cut hides left out.
template <class Visit>
void forEachDrawn(const Program& program, const Word& word, WorkBudget& budget, Visit& visit) {
    WorkMeter meter(budget);
    if (program.environment) {
        forEachDrawnInEnvironment(program, word, meter, std::ref(visit));
        return;
    }
    CutFilter cut;
    const auto unlessHidden = [&](const Item& item, const double* arguments) {
        if (!cut.hides(item.action)) {
            visit(item, arguments);
        }
    };
    // Plain pointers, because what the turtle writes might otherwise be part of any vector.
    const Item* const items = program.items.data();
    const std::uint32_t* const indices = word.items.data();
    const double* const constants = program.constants.data();
    constexpr std::size_t batch = 1024;
    for (std::size_t index = 0; index < word.size();) {
        const std::size_t stop = std::min(word.size(), index + batch);
        meter.add(stop - index);
        for (; index < stop; ++index) {
            const Item& item = items[indices[index]];
            if (cut.depth == 0 && item.drawnUnchanged) [[likely]] {
                visit(item, item.varies ? &word.arguments[word.offsets[index]] : constants + item.firstArgument);
            } else {
                meter.add(forEachInterpreted(program, moduleAt(program, word, index), unlessHidden));
            }
        }
    }
}

} // namespace linden
