#pragma once

#include "growth/rule_chooser.hpp"
#include "growth/table_rewriter.hpp"

#include <cstdint>
#include <vector>

namespace linden {

/// The general route's rewriting: whole words, one step at a time. It must support every Feature.
class Rewriter {
public:
    /// If not, it takes the whole of that step too.
    bool blendsPartialStep = true;

    /// A step throws OverLimit rather than let its two words and their index pass `memoryLimit`. The words are the
    /// same for any number of threads; 0 uses every core.
    Rewriter(const Program& program, std::uint64_t memoryLimit, int threads = 1);

    /// The word before the first step.
    Word start(WorkBudget& budget);

    /// Returns false if no later step can change the word. The step after the program's whole ones is its partial one.
    /// `replacements`, if given, gets what became of each module; that needs a program with an Environment.
    bool rewrite(Word& word, int step, WorkBudget& budget, std::vector<Replacement>* replacements = nullptr);

    /// One step, with no word written: calls `visit(position, module, applied)` for what replaces each module, or for
    /// one that stays, until that returns false. Returns as `rewrite` does, but does not decompose.
    template <class Visit>
    bool forEachChoice(const Word& word, int step, WorkMeter& meter, Visit visit) {
        matcher_.index(word, meter);
        return RuleChooser(program_, word, matcher_, nullptr, step, meter)
            .forEachChoice({0, word.size()}, true, visit, [](std::size_t, std::size_t) {});
    }

private:
    /// Writes `next_`, and `made` unless that is null.
    bool writeNext(const Word& word, int step, WorkBudget& budget, std::vector<Replacement>* made);
    bool writeStretch(const Word& word, Stretch stretch, RuleChooser chooser, Word& piece, WorkBudget& room,
                      WorkMeter& meter, std::vector<Replacement>* made) const;

    const Program& program_;
    std::uint64_t maxModules_;
    int threads_;
    bool decomposesInOrder_;
    std::optional<TableRewriter> table_;
    ContextMatcher matcher_;
    Survey survey_;
    Word next_;
    /// What the stretches after the first become, until they are joined to `next_`.
    std::vector<Word> pieces_;
};

} // namespace linden
