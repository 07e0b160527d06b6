#pragma once

#include "growth/options.hpp"
#include "growth/rewriter.hpp"
#include "growth/step_cache.hpp"

namespace linden {

/// A Rewriter whose words carry their modules' ids, and that takes whole steps from the options' StepCache or leaves
/// them there. For a program that has no use for either, it is a plain one.
class TrackingRewriter {
public:
    TrackingRewriter(const Program& program, const GrowthOptions& options);

    /// As for a Rewriter.
    Word start(WorkBudget& budget);
    bool rewrite(Word& word, int step, WorkBudget& budget, std::vector<Replacement>* replacements = nullptr);

    /// Sets `word` to the latest that is at hand, up to the program's whole steps, and returns its step. The budget is
    /// charged the work that led to it, so that the cache changes no limit.
    int resume(Word& word, WorkBudget& budget);

    [[nodiscard]] Rewriter& plain() { return rewriter_; }

private:
    /// Takes the step from `before`, which is left with its items and ids only.
    DerivedStep derive(Word& before, int step, WorkBudget& budget);
    void keep(int step, const DerivedStep& derived);

    const Program& program_;
    const GrowthOptions& options_;
    bool tracks_;
    StepCache* cache_;
    Rewriter rewriter_;
    std::vector<Replacement> made_;
};

} // namespace linden
