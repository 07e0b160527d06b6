#include "growth/tracking_rewriter.hpp"

#include "growth/ancestry.hpp"
#include "growth/partial_step.hpp"

namespace linden {
namespace {

bool needsTracking(const Program& program, const GrowthOptions& options) {
    const bool hasFoliage = program.uses(Action::Shape) || program.uses(Action::ClosePolygon);
    return program.environment && ((options.steps && program.derivation) || program.features.has(Feature::Ancestry) ||
                                   (hasFoliage && growsByStep(program.features)));
}

/// A program with a partial step stores constant arguments in its words too, and one without does not.
Word inLayoutOf(const Program& program, const Word& stored) {
    const bool storesArguments = program.features.has(Feature::VariableArguments);
    Word word{.items = stored.items, .keys = stored.keys, .ids = stored.ids, .iteration = stored.iteration};
    word.offsets.resize(storesArguments ? stored.size() : 0);
    word.arguments.reserve(stored.arguments.size());
    for (std::size_t position = 0; position < word.offsets.size(); ++position) {
        const Item& item = program.items[stored.items[position]];
        word.offsets[position] = static_cast<std::uint32_t>(word.arguments.size());
        if (!item.varies) {
            continue;
        }
        const std::size_t first = stored.offsets.empty() ? 0 : stored.offsets[position];
        const std::size_t last =
            position + 1 < stored.offsets.size() ? stored.offsets[position + 1] : stored.arguments.size();
        const double* const values =
            last > first ? stored.arguments.data() + first : program.constants.data() + item.firstArgument;
        for (std::size_t index = 0; index < item.argumentCount; ++index) {
            word.arguments.push_back(values[index]);
        }
    }
    return word;
}

void noteChanges(std::span<const Replacement> replacements, std::size_t lengthBefore, DerivedStep& step) {
    const auto add = [&](std::size_t position, std::size_t count, std::size_t length, bool cut) {
        step.changes.push_back({static_cast<std::uint32_t>(position), static_cast<std::uint32_t>(count),
                                static_cast<std::uint32_t>(length), cut});
    };
    step.rewritten.resize(step.word.size());
    std::size_t next = 0;
    for (const Replacement& each : replacements) {
        if (each.position > next) {
            add(next, each.position - next, 0, true);
        }
        if (each.count != 1 || each.last - each.first != 1) {
            add(each.position, each.count, each.last - each.first, false);
        } else if (each.rewritten) {
            step.rewritten[each.first] = true;
        }
        next = each.position + each.count;
    }
    if (lengthBefore > next) {
        add(next, lengthBefore - next, 0, true);
    }
}

void listReplacements(const DerivedStep& step, std::size_t lengthBefore, std::vector<Replacement>& replacements) {
    replacements.clear();
    replacements.reserve(lengthBefore);
    std::size_t position = 0;
    std::size_t first = 0;
    const auto addSinglesUpTo = [&](std::size_t end) {
        for (; position < end; ++position, ++first) {
            replacements.push_back({position, first, first + 1, step.rewritten[first]});
        }
    };
    for (const DerivedStep::Change& change : step.changes) {
        addSinglesUpTo(change.position);
        if (!change.cut) {
            replacements.push_back({position, first, first + change.length, true, change.count});
        }
        position += change.count;
        first += change.length;
    }
    addSinglesUpTo(lengthBefore);
}

} // namespace

TrackingRewriter::TrackingRewriter(const Program& program, const GrowthOptions& options)
    : program_(program), options_(options), tracks_(needsTracking(program, options)),
      cache_(tracks_ && program.derivation ? options.steps.get() : nullptr),
      rewriter_(program, options.memoryLimit, options.threads) {
    rewriter_.blendsPartialStep = !tracks_;
}

Word TrackingRewriter::start(WorkBudget& budget) {
    Word word = rewriter_.start(budget);
    if (tracks_) {
        nameAxiom(program_, word);
    }
    return word;
}

int TrackingRewriter::resume(Word& word, WorkBudget& budget) {
    if (cache_ != nullptr) {
        if (const auto [step, kept] = cache_->latest(*program_.derivation, program_.iterations); kept) {
            budget.spent += kept->work;
            word = inLayoutOf(program_, kept->word);
            return step;
        }
    }
    word = start(budget);
    return 0;
}

DerivedStep TrackingRewriter::derive(Word& before, int step, WorkBudget& budget) {
    Word parents{.items = before.items, .ids = std::exchange(before.ids, {})};
    DerivedStep derived{.word = std::move(before)};
    derived.alive = rewriter_.rewrite(derived.word, step, budget, &made_);
    derived.work = budget.spent;
    noteChanges(made_, parents.size(), derived);
    nameOffspring(program_, parents, derived);
    before = std::move(parents);
    return derived;
}

void TrackingRewriter::keep(int step, const DerivedStep& derived) {
    if (cache_ != nullptr) {
        cache_->keep(*program_.derivation, step, std::make_shared<DerivedStep>(derived));
        if (options_.stepKept) {
            options_.stepKept(step);
        }
    }
}

bool TrackingRewriter::rewrite(Word& word, int step, WorkBudget& budget, std::vector<Replacement>* replacements) {
    if (!tracks_) {
        return rewriter_.rewrite(word, step, budget, replacements);
    }
    const bool partial = step == program_.iterations && program_.fraction > 0;
    const auto [keptStep, kept] = cache_ != nullptr ? cache_->latest(*program_.derivation, step + 1)
                                                    : std::pair<int, std::shared_ptr<const DerivedStep>>{};
    Word after;
    bool alive = true;
    if (kept && keptStep == step + 1) {
        throwIfStopped(budget.stop);
        budget.spent = std::max<std::uint64_t>(budget.spent, kept->work);
        after = inLayoutOf(program_, kept->word);
        alive = kept->alive;
        if (partial || replacements != nullptr) {
            listReplacements(*kept, word.size(), made_);
        }
    } else {
        Word copy = partial ? word : Word{};
        DerivedStep derived = derive(partial ? copy : word, step, budget);
        keep(step + 1, derived);
        after = std::move(derived.word);
        alive = derived.alive;
    }
    if (partial) {
        WorkMeter meter(budget);
        after = blendWords(program_, word, after, made_, meter);
    }
    word = std::move(after);
    if (replacements != nullptr) {
        *replacements = std::move(made_);
    }
    return alive;
}

} // namespace linden
