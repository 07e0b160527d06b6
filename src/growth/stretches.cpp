#include "growth/stretches.hpp"

#include "base/parallel.hpp"

namespace linden {
namespace {

/// Each stretch reads back to the start of the word, so more would gain little.
constexpr std::size_t mostStretches = 16;

/// The modules that lie in no branch that opens and closes in the range, last first. `inward` is the sign of the
/// `bracketStep` of the bracket that the range meets first.
template <class Iterator>
std::vector<std::uint32_t> outsideBranches(const Program& program, const Word& word, Iterator at, const Iterator& end,
                                           int inward) {
    std::vector<int> table;
    table.reserve(program.items.size());
    for (const Item& item : program.items) {
        table.push_back(inward * bracketStep(item.action));
    }
    const int* const steps = table.data();
    std::vector<std::uint32_t> path;
    while (at != end) {
        int depth = steps[*at];
        if (depth <= 0) {
            path.push_back(static_cast<std::uint32_t>(&*at - word.items.data()));
        }
        for (++at; depth > 0 && at != end;) {
            // The branch cannot close within fewer modules than it is deep.
            for (; depth > 4 && end - at > 4; at += 4) {
                depth += steps[at[0]] + steps[at[1]] + steps[at[2]] + steps[at[3]];
            }
            depth += steps[*at++];
        }
    }
    std::ranges::reverse(path);
    return path;
}

} // namespace

std::vector<Stretch> divideWord(const Program& program, const Word& word, int threads, std::size_t shortest) {
    static const std::size_t cores = std::thread::hardware_concurrency();
    const std::size_t wanted = std::min(threads > 0 ? static_cast<std::size_t>(threads) : cores, mostStretches);
    // Without brackets, the path to a stretch is all that precedes it.
    const bool divisible = program.uses(Action::Push) && !program.features.has(Feature::LongPredecessor);
    const std::size_t count = std::max<std::size_t>(divisible ? std::min(wanted, word.size() / shortest) : 1, 1);
    std::vector<Stretch> stretches;
    stretches.reserve(count);
    for (std::size_t index = 0; index < count; ++index) {
        stretches.push_back({word.size() * index / count, word.size() * (index + 1) / count});
    }
    return stretches;
}

void inParallel(std::size_t count, WorkBudget& budget, const std::function<void(std::size_t, WorkMeter&)>& work) {
    parallelFor(count, static_cast<int>(count), [&](std::size_t index) {
        WorkMeter meter(budget);
        work(index, meter);
        meter.flush();
    });
}

std::vector<std::uint32_t> pathTo(const Program& program, const Word& word, std::size_t position) {
    return outsideBranches(program, word, word.items.rend() - static_cast<std::ptrdiff_t>(position), word.items.rend(),
                           -1);
}

std::vector<std::uint32_t> pathBackTo(const Program& program, const Word& word, std::size_t position) {
    return outsideBranches(program, word, word.items.begin() + static_cast<std::ptrdiff_t>(position), word.items.end(),
                           1);
}

} // namespace linden
