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
    bool match(const Production& rule, std::size_t position, double* bound) const;

    /// The position of the `]` that ends the branch that `position` lies in, or the word's size.
    [[nodiscard]] std::size_t branchEnd(std::size_t position) const;

private:
    enum class Role : std::uint8_t { Seen, Ignored, Open, Close };

    void indexLeft(WorkMeter& meter);
    void indexRight(WorkMeter& meter);
    bool take(TypeId type, std::size_t position, double* bound) const;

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
};

} // namespace linden
