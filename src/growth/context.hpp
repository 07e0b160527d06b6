#pragma once

#include "growth/word.hpp"

#include <cstdint>
#include <vector>

namespace linden {

/// Context matching in bracketed words, as in "The Algorithmic Beauty of Plants" (1990), section 1.8.
/// One pass each way finds every module's neighbours, so a match takes time in
/// proportion to the pattern, however many branches and ignored symbols lie between.
class ContextMatcher {
public:
    explicit ContextMatcher(const Program& program);

    /// The word must outlive the calls that follow.
    void index(const Word& word, WorkMeter& meter);

    /// If the rule's patterns match at `position`, writes the values of its formal arguments to `bound`.
    bool match(const Production& rule, std::size_t position, double* bound) const {
        // Most rules fail on the nearest module, before anything is bound.
        return (rule.left.empty() || holds(before_[position], rule.left.back())) &&
               (rule.right.empty() ||
                holds(find(rule.right.front(), position + rule.predecessor.size()), rule.right.front())) &&
               matchWhole(rule, position, bound);
    }

    /// The position of the `]` that ends the branch that `position` lies in, or the word's size.
    [[nodiscard]] std::size_t branchEnd(std::size_t position) const;

private:
    /// What an item is to a pass. Brackets come at random, so the passes select by masks and do not branch.
    struct Role {
        std::uint32_t seen = 0;
        std::uint32_t ignored = 0;
        std::uint32_t opens = 0;
        std::uint32_t closes = 0;
        std::ptrdiff_t deepens = 0;
    };

    void indexLeft(WorkMeter& meter);
    void indexRight(WorkMeter& meter);
    void indexBranches();
    [[nodiscard]] bool holds(std::size_t position, TypeId type) const {
        return position < word_->size() && program_.items[word_->items[position]].type == type;
    }
    /// Where a module of a right context must stand, if the one before it ends at `position`.
    [[nodiscard]] std::size_t find(TypeId type, std::size_t position) const {
        const Action action = needsBranches_ ? program_.types[type].action : Action::None;
        const auto& list = action == Action::Pop ? branchEnd_ : action == Action::Push ? aheadOrBranch_ : ahead_;
        return list[std::min(position, word_->size())];
    }
    bool take(TypeId type, std::size_t position, double* bound) const;
    bool matchWhole(const Production& rule, std::size_t position, double* bound) const;

    const Program& program_;
    const Word* word_ = nullptr;
    bool needsLeft_ = false;
    bool needsRight_ = false;
    bool needsBranches_;
    /// For each of the program's items.
    std::vector<Role> roles_;
    /// The neighbour toward the root; the word's size if there is none.
    BulkVector<std::uint32_t> before_;
    /// The first module from here on that is neither ignored nor in a side branch; a `]` counts.
    BulkVector<std::uint32_t> ahead_;
    /// Likewise, but a `[` counts too.
    BulkVector<std::uint32_t> aheadOrBranch_;
    BulkVector<std::uint32_t> branchEnd_;
    /// One position for each open branch, during a pass.
    BulkVector<std::uint32_t> stack_;
};

} // namespace linden
