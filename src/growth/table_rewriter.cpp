#include "growth/table_rewriter.hpp"

#include "growth/fast_routes.hpp"
#include "growth/word_builder.hpp"

#include <cstring>
#include <numeric>

namespace linden {
namespace {

constexpr std::size_t maxTableCells = 1U << 16U;
/// How many modules are read between checks of the limits.
constexpr std::size_t batch = 1024;
/// In modules: a lookup is so quick that only a long stretch is worth a thread.
constexpr std::size_t shortestTableStretch = 50'000;

/// The types that contexts name, if a table can hold every rule.
std::optional<std::vector<TypeId>> neighboursNamed(const Program& program) {
    if (!fast_route::table.includes(program.features)) {
        return std::nullopt;
    }
    std::vector<TypeId> named;
    for (const ModuleType& type : program.types) {
        for (const Production& rule : type.rules) {
            if (rule.successor.size() > batch) {
                return std::nullopt;
            }
            named.insert(named.end(), rule.left.begin(), rule.left.end());
            named.insert(named.end(), rule.right.begin(), rule.right.end());
        }
    }
    std::ranges::sort(named);
    named.erase(std::unique(named.begin(), named.end()), named.end());
    const std::size_t kinds = named.size() + 1;
    return kinds * kinds * program.items.size() <= maxTableCells ? std::optional(named) : std::nullopt;
}

} // namespace

std::optional<TableRewriter> TableRewriter::of(const Program& program) {
    const std::optional<std::vector<TypeId>> named = neighboursNamed(program);
    if (!named) {
        return std::nullopt;
    }
    const auto kindOf = [&](TypeId type) {
        const auto found = std::ranges::find(*named, type);
        return static_cast<std::uint32_t>(found == named->end() ? 0 : found - named->begin() + 1);
    };
    const auto allows = [&](const std::vector<TypeId>& context, std::size_t kind) {
        return context.empty() || kindOf(context[0]) == kind;
    };
    TableRewriter table(program);
    const auto kinds = static_cast<std::uint32_t>(named->size() + 1);
    for (const Item& item : program.items) {
        const ModuleType& type = program.types[item.type];
        const auto firstCell = static_cast<std::uint32_t>(table.outcomes_.size());
        const int deepens = bracketStep(type.action);
        const auto maskOf = [](bool set) { return set ? UINT32_MAX : 0; };
        const std::uint32_t kind = deepens != 0 || type.ignored ? 0 : kindOf(item.type);
        table.rightSteps_.push_back({kind, maskOf(type.ignored), maskOf(deepens > 0), firstCell, -deepens});
        for (std::uint32_t cell = 0; cell < kinds * kinds; ++cell) {
            const auto rule = std::ranges::find_if(type.rules, [&](const Production& candidate) {
                return allows(candidate.left, cell / kinds) && allows(candidate.right, cell % kinds);
            });
            const std::span<const Item> successor = rule != type.rules.end() ? rule->successor : std::span(&item, 1);
            Outcome& outcome = table.outcomes_.emplace_back();
            std::iota(outcome.items.begin(), outcome.items.end(),
                      static_cast<std::uint32_t>(successor.data() - program.items.data()));
            outcome.length = successor.size();
            outcome.scan = {kind * kinds, maskOf(type.ignored || deepens > 0), maskOf(deepens < 0), firstCell, deepens};
            table.longestOutcome_ = std::max(table.longestOutcome_, successor.size());
        }
    }
    return table;
}

void TableRewriter::findRightNeighbours(const Word& word, Stretch stretch, std::uint32_t* stack, WorkMeter& meter) {
    // Plain pointers, because what is written might otherwise be part of any vector.
    const std::uint32_t* items = word.items.data();
    const ScanStep* steps = rightSteps_.data();
    Neighbour* cells = cells_.data();
    std::uint32_t right = 0;
    for (const std::uint32_t position : pathBackTo(*program_, word, stretch.last)) {
        right = steps[items[position]].pass(right, stack);
    }
    for (std::size_t position = stretch.last; position > stretch.first;) {
        const std::size_t stop = position - std::min(position - stretch.first, batch);
        meter.add(2 * (position - stop));
#pragma GCC unroll 4
        while (position > stop) {
            const ScanStep& step = steps[items[--position]];
            cells[position] = static_cast<Neighbour>(step.cell + right);
            right = step.pass(right, stack);
        }
    }
}

void TableRewriter::write(const Word& word, Stretch stretch, std::uint32_t* stack, Word& next, WorkMeter& meter,
                          WorkMeter room) const {
    const Outcome* outcomes = outcomes_.data();
    const Neighbour* cells = cells_.data();
    std::uint32_t left = 0;
    for (const std::uint32_t position : pathTo(*program_, word, stretch.first)) {
        left = outcomes[rightSteps_[word.items[position]].cell].scan.pass(left, stack);
    }
    for (std::size_t position = stretch.first; position < stretch.last;) {
        const std::size_t stop = std::min(stretch.last, position + batch);
        const std::size_t written = next.size();
        // Eight items are written at a time, and the surplus is overwritten or dropped.
        next.items.resize(written + (stop - position) * longestOutcome_ + 8);
        std::uint32_t* out = next.items.data() + written;
#pragma GCC unroll 4
        for (; position < stop; ++position) {
            // The scan does not wait for the lookup by the left neighbour.
            const Outcome* const first = outcomes + cells[position];
            const Outcome& outcome = first[left];
            const std::size_t length = outcome.length;
            left = first->scan.pass(left, stack);
            std::memcpy(out, &outcome.items, sizeof outcome.items);
            if (length > outcome.items.size()) [[unlikely]] {
                std::iota(out, out + length, outcome.items[0]);
            }
            out += length;
        }
        next.items.resize(out - next.items.data());
        meter.add(next.size() - written);
        room.add(next.size() - written);
    }
    room.flush();
}

bool TableRewriter::rewrite(const Word& word, Word& next, std::uint64_t maxModules, int threads, WorkBudget& budget) {
    const std::vector<Stretch> stretches = divideWord(*program_, word, threads, shortestTableStretch);
    resizeForOverwrite(cells_, word.size());
    stacks_.resize(stretches.size());
    pieces_.resize(stretches.size() - 1);
    WorkBudget room{budget.stop, maxModules};
    inParallel(stretches.size(), budget, [&](std::size_t index, WorkMeter& meter) {
        const Stretch stretch = stretches[index];
        BulkVector<std::uint32_t>& stack = stacks_[index];
        resizeForOverwrite(stack, word.size() / 2 + 2);
        stack[0] = 0;
        Word& piece = index == 0 ? next : pieces_[index - 1];
        clearWithRoom(piece.items, (stretch.last - stretch.first) / 2 * 3);
        findRightNeighbours(word, stretch, &stack[1], meter);
        write(word, stretch, &stack[1], piece, meter, WorkMeter(room));
    });
    joinWords(next, pieces_);
    return next.items != word.items;
}

} // namespace linden
