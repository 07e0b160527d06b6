// What follows the axiom and each step: `becomes` rules until none matches, and the answers to `?P` and `?H`.
#pragma once

#include "growth/interpreter.hpp"
#include "growth/word_builder.hpp"

#include <span>

namespace linden {

/// Works depth first and from left to right, so the turtle has read all that precedes a module when its turn comes.
class Decomposer {
public:
    /// The `turtle`, if any, reads each module that is written, and answers senses and queries.
    Decomposer(const Program& program, WordBuilder& writer, double iteration, std::uint64_t maxModules,
               WorkMeter& meter, Interpreter* turtle = nullptr);

    /// Writes the module, or what it becomes. Returns whether a rule applied. Throws OverLimit, and ModelError for a
    /// decomposition that does not end.
    bool add(const Module& module);

private:
    struct Pending {
        const Item* item;
        Key key;
        std::uint32_t depth;
    };

    void push(const Module& module, std::uint32_t depth);
    void finish(const Module& module);
    void bind(const ModuleType& type);
    void takeNext();

    const Program& program_;
    WordBuilder& writer_;
    double iteration_;
    std::uint64_t maxModules_;
    WorkMeter& meter_;
    Interpreter* turtle_;
    std::vector<double> bound_;
    /// Stacks, with the leftmost module on top.
    std::vector<Pending> pending_;
    std::vector<double> arguments_;
    /// The deepest application so far, within one module of the word.
    const Production* lastRule_ = nullptr;
    std::uint32_t depth_ = 0;
};

/// Whether decomposing a module, or drawing a query's meaning, depends on what is written before it. If not, each
/// module can be decomposed alone, and `answerQueries` can follow.
bool decomposesInOrder(const Program& program);

/// Decomposes a whole word in order, and answers its queries. `replacements`, which cover the word or are empty, are
/// kept up to date. Returns whether a rule applied. Throws as a Decomposer does.
bool decomposeAndQuery(const Program& program, Word& word, std::uint64_t maxModules, WorkMeter& meter,
                       std::span<Replacement> replacements);

/// Fills in `?P` and `?H` where they stand.
void answerQueries(const Program& program, Word& word, int threads, WorkBudget& budget);

} // namespace linden
