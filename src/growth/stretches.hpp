// Dividing a word among threads. No result depends on where it is divided.
#pragma once

#include "growth/word.hpp"

namespace linden {

/// The modules of a word from `first` up to `last`.
struct Stretch {
    std::size_t first = 0;
    std::size_t last = 0;
};

/// In modules: less takes no longer than starting a thread.
inline constexpr std::size_t shortestStretch = 8192;

/// One for each thread that the word is worth; 0 threads means every core.
std::vector<Stretch> divideWord(const Program& program, const Word& word, int threads,
                                std::size_t shortest = shortestStretch);

/// Calls `work(index, meter)` for each index below `count`, each on a thread and with a meter of its own.
void inParallel(std::size_t count, WorkBudget& budget, const std::function<void(std::size_t, WorkMeter&)>& work);

/// The positions before this one that lie in no closed branch, in order. They alone decide where the turtle stands.
std::vector<std::uint32_t> pathTo(const Program& program, const Word& word, std::size_t position);
/// Likewise for the positions from this one on, from the end of the word back. They decide what lies to its right.
std::vector<std::uint32_t> pathBackTo(const Program& program, const Word& word, std::size_t position);

} // namespace linden
