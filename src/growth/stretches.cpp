#include "growth/stretches.hpp"

#include "base/parallel.hpp"

namespace linden {
namespace {

/// In modules: less takes no longer than starting a thread.
constexpr std::size_t shortestStretch = 8192;
/// Each stretch reads back to the start of the word, so more would gain little.
constexpr std::size_t mostStretches = 16;

} // namespace

std::vector<Stretch> divideWord(const Program& program, const Word& word, int threads) {
    static const std::size_t cores = std::thread::hardware_concurrency();
    const std::size_t wanted = std::min(threads > 0 ? static_cast<std::size_t>(threads) : cores, mostStretches);
    // Without brackets, the path to a stretch is all that precedes it.
    const bool divisible = program.uses(Action::Push) && !program.features.has(Feature::LongPredecessor);
    const std::size_t count = std::max<std::size_t>(divisible ? std::min(wanted, word.size() / shortestStretch) : 1, 1);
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
    std::vector<std::int8_t> steps;
    steps.reserve(program.items.size());
    for (const Item& item : program.items) {
        steps.push_back(static_cast<std::int8_t>(bracketStep(item.action)));
    }
    std::vector<std::uint32_t> path;
    while (position-- > 0) {
        if (steps[word.items[position]] >= 0) {
            path.push_back(static_cast<std::uint32_t>(position));
            continue;
        }
        for (int depth = -1; depth < 0 && position > 0;) {
            depth += steps[word.items[--position]];
        }
    }
    std::ranges::reverse(path);
    return path;
}

} // namespace linden
