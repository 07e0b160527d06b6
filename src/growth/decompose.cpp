#include "growth/decompose.hpp"

#include "growth/stretches.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

/// How many times in a row rules may apply to their own results; and from how many on that is taken for the cause of
/// passing another limit.
constexpr std::uint32_t maxDecompositionDepth = 1'000'000;
constexpr std::uint32_t suspectDecompositionDepth = 1000;

void answer(const ModuleType& query, const TurtleState& turtle, double* arguments) {
    const glm::dvec3& vector = query.query == QueryKind::Position ? turtle.position : turtle.heading;
    for (int axis = 0; axis < static_cast<int>(query.argumentCount); ++axis) {
        arguments[axis] = vector[axis];
    }
}

} // namespace

Decomposer::Decomposer(const Program& program, WordBuilder& writer, double iteration, std::uint64_t maxModules,
                       WorkMeter& meter, Interpreter* turtle)
    : program_(program), writer_(writer), iteration_(iteration), maxModules_(maxModules), meter_(meter),
      turtle_(turtle), bound_(std::max(program.mostBound + senseCount, program.mostArguments)) {}

bool Decomposer::add(const Module& module) {
    const ModuleType& type = program_.types[module.item->type];
    if (type.decompositions.empty() && type.query == QueryKind::None) {
        finish(module);
        return false;
    }
    lastRule_ = nullptr;
    depth_ = 0;
    try {
        for (push(module, 0); !pending_.empty();) {
            takeNext();
        }
    } catch (const OverLimit&) {
        if (depth_ < suspectDecompositionDepth) {
            throw;
        }
        throw ModelError(lastRule_->location,
                         fmt::format("this 'becomes' rule does not end: it still matches after {} rounds; give it "
                                     "a condition that its result comes to fail, or use '->'",
                                     depth_));
    }
    return lastRule_ != nullptr;
}

void Decomposer::push(const Module& module, std::uint32_t depth) {
    pending_.push_back({module.item, module.key, depth});
    for (std::size_t index = 0; index < module.item->argumentCount; ++index) {
        arguments_.push_back(module.arguments[index]);
    }
}

void Decomposer::finish(const Module& module) {
    meter_.add(1);
    writer_.put(module);
    if (turtle_ != nullptr) {
        turtle_->read(module);
    }
}

/// Moves the arguments of the module that has been taken into `bound_`, with what its rules sense.
void Decomposer::bind(const ModuleType& type) {
    for (std::size_t index = type.argumentCount; index-- > 0; arguments_.pop_back()) {
        bound_[index] = arguments_.back();
    }
    if (turtle_ != nullptr && type.query != QueryKind::None) {
        answer(type, turtle_->turtle(), bound_.data());
    }
    if (!type.decompositions.empty()) {
        double* const senses = bound_.data() + program_.mostBound;
        senses[static_cast<std::size_t>(Sense::Iteration)] = iteration_;
        if (turtle_ != nullptr && type.decompositionSenses.turtle) {
            turtle_->sense(type.decompositionSenses, senses);
        }
    }
}

void Decomposer::takeNext() {
    const Pending next = pending_.back();
    pending_.pop_back();
    const ModuleType& type = program_.types[next.item->type];
    bind(type);
    meter_.add(4 * type.decompositions.size());
    const Key draw = childKey(next.key, decompositionKeyIndex + static_cast<std::uint64_t>(iteration_));
    const Application applied =
        type.decompositions.empty() ? Application{} : chooseAlone(type.decompositions, bound_.data(), draw);
    if (applied.production == nullptr) {
        finish({next.item, bound_.data(), next.key});
        return;
    }
    if (next.depth >= depth_) {
        lastRule_ = applied.production;
        depth_ = next.depth;
    }
    meter_.add(std::uint64_t{3} * applied.production->cost);
    if (depth_ == maxDecompositionDepth || pending_.size() > maxModules_) {
        throw OverLimit{};
    }
    std::array<double, maxArguments> scratch;
    const std::span<const Item> successor = applied.production->successor;
    for (std::size_t index = successor.size(); index-- > 0;) {
        const Item& item = successor[index];
        push({&item, argumentsOf(program_, item, applied.bindings, scratch.data()), childKey(draw, item.keyIndex)},
             next.depth + 1);
    }
}

bool decomposesInOrder(const Program& program) {
    const bool queries = program.features.has(Feature::Queries);
    return std::ranges::any_of(program.types, [&](const ModuleType& type) {
        return type.decompositionSenses.turtle || (queries && type.meaningSenses.light) ||
               (type.query != QueryKind::None && !(type.decompositions.empty() && type.meanings.empty()));
    });
}

bool decomposeAndQuery(const Program& program, Word& word, std::uint64_t maxModules, WorkMeter& meter,
                       std::span<Replacement> replacements) {
    const bool queries = program.features.has(Feature::Queries);
    if (!program.features.has(Feature::Decomposition) && !queries) {
        return false;
    }
    std::optional<Interpreter> turtle;
    if (queries || decomposesInOrder(program)) {
        turtle.emplace(program, word, meter);
    }
    Word result{.iteration = word.iteration};
    WorkBudget room{meter.stop(), maxModules};
    WordBuilder writer(program, result, room);
    Decomposer decomposer(program, writer, word.iteration, maxModules, meter, turtle ? &*turtle : nullptr);
    bool changed = false;
    const auto addAll = [&](std::size_t first, std::size_t last) {
        bool applied = false;
        for (std::size_t position = first; position < last; ++position) {
            applied |= decomposer.add(moduleAt(program, word, position));
        }
        changed |= applied;
        return applied;
    };
    if (replacements.empty()) {
        addAll(0, word.size());
    }
    for (Replacement& replacement : replacements) {
        const std::size_t first = writer.size();
        replacement.rewritten |= addAll(replacement.first, replacement.last);
        replacement.first = first;
        replacement.last = writer.size();
    }
    writer.finish();
    word = std::move(result);
    return changed;
}

void answerQueries(const Program& program, Word& word, int threads, WorkBudget& budget) {
    if (!program.features.has(Feature::Queries)) {
        return;
    }
    const std::vector<Stretch> stretches = divideWord(program, word, threads);
    inParallel(stretches.size(), budget, [&](std::size_t index, WorkMeter& meter) {
        Interpreter turtle(program, word, meter);
        turtle.jumpTo(stretches[index].first);
        turtle.stopAtEach(Interpreter::Stop::Query, stretches[index].last, [&](std::size_t position) {
            answer(program.types[program.items[word.items[position]].type], turtle.turtle(),
                   &word.arguments[word.offsets[position]]);
        });
    });
}

} // namespace linden
