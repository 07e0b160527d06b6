#pragma once

#include "growth/context.hpp"
#include "growth/table_rewriter.hpp"

#include <cstdint>
#include <vector>

namespace linden {

/// Rewrites whole words, one step at a time.
class Rewriter {
public:
    /// A step throws OverLimit rather than let its two words and their index pass `memoryLimit`.
    Rewriter(const Program& program, std::uint64_t memoryLimit);

    /// Returns false if no later step can change the word.
    bool rewrite(Word& word, int step, WorkBudget& budget);

private:
    bool rewriteByMatching(const Word& word, int step, WorkMeter& meter);

    const Program& program_;
    std::uint64_t mostModules_;
    std::optional<TableRewriter> table_;
    ContextMatcher matcher_;
    std::vector<double> bound_;
    Word next_;
};

} // namespace linden
