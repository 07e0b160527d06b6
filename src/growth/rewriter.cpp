#include "growth/rewriter.hpp"

#include <utility>

namespace linden {
namespace {

void appendSuccessor(const Program& program, Word& word, const Application& applied) {
    forEachProduct(program, applied, [&](const Item& item, const double* arguments) {
        append(program, word,
               {&item, arguments, program.traits.chance ? childKey(applied.draw, item.keyIndex) : Key{}});
    });
}

std::uint64_t longestWord(const Program& program, std::uint64_t memoryLimit) {
    const Traits& traits = program.traits;
    const std::uint64_t moduleBytes =
        4 + (traits.chance ? 8 : 0) + (traits.variableArguments ? 4 + 8 * program.mostArguments : 0);
    constexpr std::uint64_t indexBytes = 16;
    // Positions and argument offsets take 32 bits.
    const std::uint64_t addressable = (std::uint64_t{1} << 31U) / std::max<std::size_t>(program.mostArguments, 1);
    // Half of the limit, because a refusal must wait until words of this length have really been written.
    return std::min(addressable, memoryLimit / 2 / (2 * moduleBytes + indexBytes));
}

} // namespace

Word axiomWord(const Program& program) {
    Word word;
    appendSuccessor(program, word, axiomOf(program));
    return word;
}

Rewriter::Rewriter(const Program& program, std::uint64_t memoryLimit)
    : program_(program), mostModules_(longestWord(program, memoryLimit)), table_(TableRewriter::of(program)),
      matcher_(program), bound_(program.mostBound) {}

bool Rewriter::rewrite(Word& word, int step, WorkBudget& budget) {
    WorkMeter meter(budget);
    const auto prepare = [](auto& list, const auto& before) { clearWithRoom(list, before.size() / 2 * 3); };
    prepare(next_.items, word.items);
    prepare(next_.keys, word.keys);
    prepare(next_.offsets, word.offsets);
    prepare(next_.arguments, word.arguments);
    const bool alive =
        table_ ? table_->rewrite(word, next_, mostModules_, meter) : rewriteByMatching(word, step, meter);
    meter.settle();
    std::swap(word, next_);
    return alive;
}

bool Rewriter::rewriteByMatching(const Word& word, int step, WorkMeter& meter) {
    matcher_.index(word, meter);
    bool alive = false;
    for (std::size_t position = 0; position < word.size();) {
        const Module module = moduleAt(program_, word, position);
        const ModuleType& type = program_.types[module.item->type];
        meter.add(3 * type.cost);
        if (type.action == Action::Cut) {
            position = matcher_.branchEnd(position);
            alive = true;
            continue;
        }
        Application applied;
        if (!type.rules.empty()) {
            applied = chooseAmong(type.rules, bound_.data(), childKey(module.key, step), [&](const Production& rule) {
                return matcher_.match(rule, position, bound_.data());
            });
        }
        if (applied.production == nullptr) {
            append(program_, next_, module);
            alive |= type.chancy;
            ++position;
        } else {
            meter.add(3 * applied.production->cost);
            appendSuccessor(program_, next_, applied);
            alive = true;
            position += applied.production->predecessor.size();
        }
        if (next_.size() > mostModules_) {
            throw OverLimit{};
        }
    }
    return alive;
}

} // namespace linden
