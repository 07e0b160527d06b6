#include "growth/ancestry.hpp"

#include "growth/partial_step.hpp"

namespace linden {
namespace {

constexpr ModuleId offspringCountMask = 0xffff;

ModuleId childId(std::uint64_t parent, std::size_t index) {
    return static_cast<std::uint64_t>(childKey(Key{parent}, index)) & ~offspringCountMask;
}

ModuleId afterOffspring(ModuleId id) {
    return (id & ~offspringCountMask) | ((id + 1) & offspringCountMask);
}

/// Lets a module that draws, and does not live on, hand its name to the first that draws in its place.
void findStandIn(const Program& program, const Word& before, const Word& after, const Replacement& replacement,
                 std::vector<std::size_t>& forerunners) {
    if (!mayDraw(program, program.items[before.items[replacement.position]]) ||
        std::ranges::find(forerunners, replacement.position) != forerunners.end()) {
        return;
    }
    int depth = 0;
    for (std::size_t index = 0; index < forerunners.size(); ++index) {
        const Item& item = program.items[after.items[replacement.first + index]];
        if (depth == 0 && mayDraw(program, item) && forerunners[index] == noForerunner) {
            forerunners[index] = replacement.position;
            return;
        }
        depth += bracketStep(item.action);
    }
}

} // namespace

void nameAxiom(const Program& program, Word& word) {
    word.ids.resize(word.size());
    for (std::size_t position = 0; position < word.size(); ++position) {
        word.ids[position] = childId(static_cast<std::uint64_t>(program.seed), position);
    }
}

void nameOffspring(const Program& program, const Word& before, DerivedStep& after) {
    BulkVector<ModuleId>& ids = after.word.ids;
    ids.resize(after.word.size());
    std::size_t read = 0;
    std::size_t written = 0;
    const auto copyUpTo = [&](std::size_t position) {
        std::copy_n(before.ids.data() + read, position - read, ids.data() + written);
        written += position - read;
    };
    std::vector<std::size_t> forerunners;
    for (const DerivedStep::Change& change : after.changes) {
        copyUpTo(change.position);
        read = change.position + change.count;
        if (change.length == 0) {
            continue;
        }
        const Replacement replacement{change.position, written, written + change.length, true, change.count};
        findForerunners(program, before, after.word, replacement, forerunners);
        findStandIn(program, before, after.word, replacement, forerunners);
        for (std::size_t index = 0; index < forerunners.size(); ++index) {
            ids[written++] = forerunners[index] == noForerunner ? childId(before.ids[change.position], index)
                                                                : afterOffspring(before.ids[forerunners[index]]);
        }
    }
    copyUpTo(before.ids.size());
}

} // namespace linden
