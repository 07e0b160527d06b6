#include "growth/rewriter.hpp"

#include "growth/decompose.hpp"
#include "growth/partial_step.hpp"

#include <atomic>
#include <cassert>
#include <utility>

namespace linden {
namespace {

void appendSuccessor(const Program& program, Word& word, const Application& applied) {
    forEachProduct(program, applied, [&](const Item& item, const double* arguments) {
        append(
            program, word,
            {&item, arguments, program.features.has(Feature::Chance) ? childKey(applied.draw, item.keyIndex) : Key{}});
    });
}

std::uint64_t longestWord(const Program& program, std::uint64_t memoryLimit) {
    const std::uint64_t keyBytes = program.features.has(Feature::Chance) ? sizeof(Key) : 0;
    const std::uint64_t argumentBytes = program.features.has(Feature::VariableArguments)
                                            ? sizeof(std::uint32_t) + sizeof(double) * program.mostArguments
                                            : 0;
    const std::uint64_t moduleBytes = sizeof(std::uint32_t) + keyBytes + argumentBytes;
    constexpr std::uint64_t indexBytes = 4 * sizeof(std::uint32_t); // The ContextMatcher's lists.
    // A third word, what became of each module, and their shares of the step.
    const std::uint64_t partialBytes = program.fraction > 0 ? moduleBytes + sizeof(Replacement) + sizeof(Presence) : 0;
    // Positions and argument offsets take 32 bits.
    const std::uint64_t addressable = (std::uint64_t{1} << 31U) / std::max<std::size_t>(program.mostArguments, 1);
    // Half of the limit, because a refusal must wait until words of this length have really been written.
    return std::min(addressable, memoryLimit / 2 / (2 * moduleBytes + indexBytes + partialBytes));
}

/// Whether a rule for some module of the word senses what depends on light.
bool needsSurvey(const Program& program, const Word& word) {
    const auto reads = [&](SenseUse ModuleType::*use) {
        return std::ranges::any_of(program.types, [&](const ModuleType& type) { return (type.*use).light; });
    };
    const bool inMeanings = reads(&ModuleType::meaningSenses);
    return (inMeanings || reads(&ModuleType::ruleSenses)) && std::ranges::any_of(word.items, [&](std::uint32_t item) {
               const SenseUse& senses = program.types[program.items[item].type].ruleSenses;
               return senses.light || (inMeanings && senses.turtle);
           });
}

} // namespace

Word axiomWord(const Program& program) {
    Word word;
    appendSuccessor(program, word, axiomOf(program));
    return word;
}

Rewriter::Rewriter(const Program& program, std::uint64_t memoryLimit, int threads)
    : program_(program), maxModules_(longestWord(program, memoryLimit)), threads_(threads),
      decomposesInOrder_(decomposesInOrder(program)), table_(TableRewriter::of(program)), matcher_(program) {}

Word Rewriter::start(WorkBudget& budget) {
    Word word = axiomWord(program_);
    WorkMeter meter(budget);
    decomposeAndQuery(program_, word, maxModules_, meter, {});
    return word;
}

bool Rewriter::writeStretch(const Word& word, Stretch stretch, RuleChooser chooser, Word& piece, WorkBudget& room,
                            WorkMeter& meter, std::vector<Replacement>* made) const {
    WordBuilder writer(program_, piece, room);
    Decomposer decomposer(program_, writer, next_.iteration, maxModules_, meter);
    const bool decomposes = program_.features.has(Feature::Decomposition) && !decomposesInOrder_;
    const auto mayDecompose = [&](const Item& item) {
        return decomposes && !program_.types[item.type].decompositions.empty();
    };
    // Modules that stay are copied in runs, and the current one starts here.
    std::size_t kept = stretch.first;
    const auto drop = [&](std::size_t first, std::size_t last) {
        writer.copy(word, kept, first);
        kept = last;
    };
    const bool hasKeys = program_.features.has(Feature::Chance);
    bool decomposed = false;
    const auto write = [&](std::size_t position, const Module& module, const Application& applied) {
        const Production* rule = applied.production;
        const std::size_t first = writer.size() + (position - kept);
        const auto count = static_cast<std::uint32_t>(rule != nullptr ? rule->predecessor.size() : 1);
        bool changed = false;
        if (rule != nullptr) {
            drop(position, position + count);
            forEachProduct(program_, applied, [&](const Item& item, const double* arguments) {
                const Module product{&item, arguments, hasKeys ? childKey(applied.draw, item.keyIndex) : Key{}};
                mayDecompose(item) ? void(decomposer.add(product)) : writer.put(product);
            });
        } else if (mayDecompose(*module.item)) {
            drop(position, position + 1);
            decomposed |= changed = decomposer.add(module);
        }
        if (made != nullptr) {
            made->push_back(
                {position, first, writer.size() + (position + count - kept), rule != nullptr || changed, count});
        }
        return true;
    };
    const bool alive = chooser.forEachChoice(stretch, made != nullptr, write, drop);
    drop(stretch.last, stretch.last);
    writer.finish();
    return alive || decomposed;
}

bool Rewriter::writeNext(const Word& word, int step, WorkBudget& budget, std::vector<Replacement>* made) {
    WorkMeter indexMeter(budget);
    matcher_.index(word, indexMeter);
    indexMeter.flush();
    const bool surveyed = needsSurvey(program_, word);
    if (surveyed) {
        survey_.run(program_, word, threads_, budget);
    }

    const std::vector<Stretch> stretches = divideWord(program_, word, threads_);
    pieces_.resize(stretches.size() - 1);
    std::vector<std::vector<Replacement>> madeByStretch(stretches.size());
    std::atomic<bool> alive = false;
    WorkBudget room{budget.stop, maxModules_};
    inParallel(stretches.size(), budget, [&](std::size_t index, WorkMeter& meter) {
        const Stretch stretch = stretches[index];
        std::vector<Replacement> replacements;
        replacements.reserve(made == nullptr ? 0 : index == 0 ? word.size() : stretch.last - stretch.first);
        if (writeStretch(word, stretch, {program_, word, matcher_, surveyed ? &survey_ : nullptr, step, meter},
                         index == 0 ? next_ : pieces_[index - 1], room, meter,
                         made != nullptr ? &replacements : nullptr)) {
            alive = true;
        }
        madeByStretch[index] = std::move(replacements);
    });
    if (made != nullptr) {
        *made = std::move(madeByStretch.front());
        std::size_t shift = next_.size();
        for (std::size_t index = 0; index < pieces_.size(); shift += pieces_[index++].size()) {
            for (Replacement replacement : madeByStretch[index + 1]) {
                replacement.first += shift;
                replacement.last += shift;
                made->push_back(replacement);
            }
        }
    }
    joinWords(next_, pieces_);
    return alive;
}

bool Rewriter::rewrite(Word& word, int step, WorkBudget& budget, std::vector<Replacement>* replacements) {
    assert(replacements == nullptr || program_.environment);
    WorkMeter meter(budget);
    const auto prepare = [](auto& list, const auto& before) { clearWithRoom(list, before.size() / 2 * 3); };
    prepare(next_.items, word.items);
    prepare(next_.keys, word.keys);
    prepare(next_.offsets, word.offsets);
    prepare(next_.arguments, word.arguments);
    next_.iteration = step + 1;
    const bool partial = blendsPartialStep && step == program_.iterations && program_.fraction > 0;
    std::vector<Replacement> made;
    bool alive = table_ ? table_->rewrite(word, next_, maxModules_, threads_, budget)
                        : writeNext(word, step, budget, partial || replacements != nullptr ? &made : nullptr);
    if (decomposesInOrder_) {
        alive |= decomposeAndQuery(program_, next_, maxModules_, meter, made);
    } else {
        answerQueries(program_, next_, threads_, budget);
    }
    if (partial) {
        word = blendWords(program_, word, next_, made, meter);
    } else {
        std::swap(word, next_);
    }
    meter.flush();
    if (replacements != nullptr) {
        *replacements = std::move(made);
    }
    return alive;
}

} // namespace linden
