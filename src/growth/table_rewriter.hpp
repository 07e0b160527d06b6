#pragma once

#include "growth/stretches.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace linden {

/// Rewrites by looking each module up in a table, with hardly a branch. It serves the classic context-sensitive
/// systems (2L-systems), in which a module's successor depends only on the symbols on either side of it.
class TableRewriter {
public:
    /// Empty if the program needs more than that, or too large a table.
    static std::optional<TableRewriter> of(const Program& program);

    /// Returns whether the word changed. Throws OverLimit rather than write more than `maxModules`.
    bool rewrite(const Word& word, Word& next, std::uint64_t maxModules, int threads, WorkBudget& budget);

private:
    /// A kind of neighbour, as what it adds to an index into `outcomes_`. It is 0 for none, and for any symbol that no
    /// context names.
    using Neighbour = std::uint16_t;

    /// How an item acts on a scan for neighbours. The masks have all bits set, or none.
    struct ScanStep {
        std::uint32_t becomes = 0;
        std::uint32_t keepsMask = 0;
        std::uint32_t restoresMask = 0;
        /// The index of the item's first outcome.
        std::uint32_t cell = 0;
        std::ptrdiff_t deepens = 0;

        /// Returns the neighbour past the item. Below `top` lies one for each open branch.
        std::uint32_t pass(std::uint32_t neighbour, std::uint32_t*& top) const {
            top[0] = neighbour;
            neighbour = (neighbour & keepsMask) | becomes | (top[-1] & restoresMask);
            top += deepens;
            return neighbour;
        }
    };

    /// A run of the program's items, and the step of the scan from the left.
    struct alignas(64) Outcome {
        /// The first eight, whether or not it is so long.
        std::array<std::uint32_t, 8> items{};
        std::size_t length = 0;
        ScanStep scan;
    };

    explicit TableRewriter(const Program& program) : program_(&program) {}

    void findRightNeighbours(const Word& word, Stretch stretch, std::uint32_t* stack, WorkMeter& meter);
    void write(const Word& word, Stretch stretch, std::uint32_t* stack, Word& next, WorkMeter& meter,
               WorkMeter room) const;

    const Program* program_;
    std::size_t longestOutcome_ = 1;
    /// By item, for the scan from the right.
    std::vector<ScanStep> rightSteps_;
    /// By item, then left neighbour, then right neighbour.
    std::vector<Outcome> outcomes_;
    /// For each module, the index of its outcome if it had no left neighbour.
    BulkVector<Neighbour> cells_;
    /// By stretch; and what those after the first become.
    std::vector<BulkVector<std::uint32_t>> stacks_;
    std::vector<Word> pieces_;
};

} // namespace linden
