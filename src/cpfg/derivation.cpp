#include "cpfg/derivation.hpp"

#include <fmt/core.h>

namespace linden::cpfg {
namespace {

constexpr int maxDerivationLength = 1'000'000;
constexpr std::size_t maxNestedSuccessors = 1'000'000;

} // namespace

CpfgDerivation::CpfgDerivation(CpfgJob& job, const CpfgSystems& systems, const ViewFile& view, Pedigree* pedigree)
    : job_(job), systems_(systems), view_(view), pedigree_(pedigree),
      machine_(job, systems, view.functions, view.curves), subsystems_(job, systems, machine_),
      matcher_(job, string_, machine_.slots) {
    const CpfgSystem& main = systems.systems.front();
    job.running = main.axiom.start;
    job.keep(systems.slotCount * sizeof(double));
    machine_.slots.resize(systems.slotCount);
    machine_.run(main.onDefine);
    machine_.derivationLength = toInt(machine_.run(main.derivationLength));
    machine_.derivationLength = job.request().steps.value_or(machine_.derivationLength);
    machine_.slots[stepCountSlot] = machine_.derivationLength;
    for (const CpfgSystem& system : systems.systems) {
        const int seed = toInt(machine_.run(system.homomorphism.seed, -1));
        systemStates_.push_back({toInt(machine_.run(system.decomposition.maxDepth, 1)),
                                 toInt(machine_.run(system.homomorphism.maxDepth, 1)),
                                 seed >= 0 ? std::optional(seed) : std::nullopt});
    }
    // cpfg fills the generator's three words with the seed, 0 and 155.
    const auto seed = static_cast<std::uint32_t>(toInt(machine_.run(main.productions.seed)));
    chooser_ = {seed != 0 ? std::uint64_t{155} << 32U | (seed & 0xffffU) : 0, job.request().seed};

    machine_.run(main.onStart);
    write(main.axiom, noOrigin, string_);
    steps_ = std::max(job.request().steps.value_or(machine_.derivationLength), 0);
    if (steps_ > maxDerivationLength) {
        job.fail(main.derivationLength.empty() ? main.axiom.start : systems.codePlaces[main.derivationLength.first],
                 fmt::format("the derivation length must be at most {}", maxDerivationLength));
    }
}

TextPlace CpfgDerivation::placeOf(const StringModule& module) const {
    return systems_.written[pedigree_ != nullptr ? pedigree_->entries[module.origin].written : module.origin].place;
}

bool CpfgDerivation::applies(const CpfgProduction& production, const ModuleCursor& at, const ContextSite& site) {
    job_.spend(production.predecessor.size());
    if (!matcher_.matches(production.predecessor, at)) {
        return false;
    }
    // A production's right context starts after all of its predecessor.
    const std::size_t next = site.next != 0 ? site.next : at.next + production.predecessor.size();
    return (production.right.empty() || matcher_.matchesRight(production.right, next, *site.system)) &&
           (production.left.empty() || matcher_.matchesLeft(production.left, site.first, *site.system)) &&
           machine_.run(production.condition, 1) != 0;
}

const CpfgProduction* CpfgDerivation::firstThatApplies(const ProductionSet& set, const ModuleCursor& at,
                                                       const ContextSite& site) {
    for (const CpfgProduction& production : set.bySymbol[at.peek().symbol]) {
        if (applies(production, at, site)) {
            return &production;
        }
    }
    return nullptr;
}

const CpfgProduction* CpfgDerivation::choose(const ModuleCursor& at) {
    const CpfgSystem& system = subsystems_.current();
    const ContextSite site{at.next, 0, &system};
    if (system.productions.seed.empty()) {
        return firstThatApplies(system.productions, at, site);
    }
    // In floats, and with one number drawn for every module, so that a seed gives the plant that it gives in cpfg.
    float total = 0;
    candidates_.clear();
    for (const CpfgProduction& production : system.productions.bySymbol[at.peek().symbol]) {
        if (applies(production, at, site)) {
            const double weight = std::clamp(machine_.run(production.weight, 1), -1e30, 1e30);
            total += candidates_.emplace_back(&production, static_cast<float>(weight)).second;
        }
    }
    auto left = static_cast<float>(total * chooser_.next());
    for (const auto& [production, weight] : candidates_) {
        left -= weight;
        if (left <= 0) {
            return production;
        }
    }
    return nullptr;
}

void CpfgDerivation::write(const Successor& successor, std::uint32_t parent, ModuleString& out) {
    job_.running = successor.start;
    job_.spend(successor.last - successor.first + 1);
    auto argument = static_cast<std::uint32_t>(out.arguments.size());
    out.arguments.resize(argument + successor.argumentCount);
    machine_.run(successor.code, 0, out.arguments.data() + argument);
    for (std::uint32_t index = successor.first; index < successor.last; ++index) {
        const WrittenModule& written = systems_.written[index];
        StringModule& module = out.modules.emplace_back(StringModule{written.symbol, written.count, argument, index});
        argument += written.count;
        if (pedigree_ != nullptr) {
            job_.keep((sizeof(Pedigree::Entry) + written.count * sizeof(float)) / 3);
            module.origin = static_cast<std::uint32_t>(pedigree_->entries.size());
            pedigree_->entries.push_back({parent, index, static_cast<std::uint32_t>(pedigree_->arguments.size()),
                                          walking_ ? -1 : step_, &successor});
            std::ranges::copy(out.argumentsOf(module), std::back_inserter(pedigree_->arguments));
        }
    }
    job_.checkRoom(string_.bytes() / 3 + next_.bytes() + nested_.bytes());
}

void CpfgDerivation::apply(const CpfgProduction& production, ModuleCursor& at, ModuleString& out) {
    const std::uint32_t parent = at.peek().origin;
    at.next += production.predecessor.size();
    machine_.run(production.whenChosen);
    write(production.successor, parent, out);
}

/// Rewrites the module at `at` depth first. `leaf(cursor, derived)` must take each module that is left as it is;
/// `derived` is true for the one that was given.
template <class Leaf>
void CpfgDerivation::expand(const ProductionSet& set, int maxDepth, ModuleCursor& at, const ContextSite& site,
                            Leaf leaf) {
    do {
        ModuleCursor& cursor = nesting_.empty() ? at : nesting_.back().rest;
        if (cursor.done()) {
            nested_.modules.resize(nesting_.back().firstModule);
            nested_.arguments.resize(nesting_.back().firstArgument);
            nesting_.pop_back();
            continue;
        }
        // Conditions run at the greatest depth too, and may set variables.
        const CpfgProduction* production = firstThatApplies(set, cursor, site);
        if (production == nullptr || static_cast<int>(nesting_.size()) >= maxDepth) {
            leaf(cursor, nesting_.empty());
            continue;
        }
        if (nesting_.size() == maxNestedSuccessors) {
            job_.fail(production->successor.start, "this production is applied within itself a million times; give it "
                                                   "a condition that ends, or lower 'maximum depth'");
        }
        NestedSuccessor inner{{&nested_, nested_.size()}, nested_.size(), nested_.arguments.size()};
        apply(*production, cursor, nested_);
        inner.rest.end = nested_.size();
        nesting_.push_back(inner);
    } while (!nesting_.empty());
}

void CpfgDerivation::rewrite(ModuleCursor at, std::vector<ModuleCursor>& cuttings) {
    const bool hasSubsystems = systems_.systems.size() > 1;
    const auto copy = [&](ModuleCursor& from) { next_.append(*from.string, from.next++); };
    job_.spend(at.end - at.next);
    while (!at.done()) {
        const CpfgSystem& system = subsystems_.current();
        const int maxDepth = stateOf(system).decompositionDepth;
        const std::size_t first = at.next;
        const std::size_t firstWritten = next_.size();
        const CpfgProduction* production = choose(at);
        if (production != nullptr && system.decomposition.empty) {
            apply(*production, at, next_);
        } else if (production != nullptr) {
            successor_.modules.clear();
            successor_.arguments.clear();
            apply(*production, at, successor_);
            for (ModuleCursor written{&successor_, 0, successor_.size()}; !written.done();) {
                expand(system.decomposition, maxDepth, written, {first, at.next, &system},
                       [&](ModuleCursor& from, bool) { copy(from); });
            }
        } else if (at.peek().symbol != '%' && system.decomposition.bySymbol[at.peek().symbol].empty()) {
            copy(at);
        } else {
            bool cut = false;
            expand(system.decomposition, maxDepth, at, {first, first + 1, &system},
                   [&](ModuleCursor& from, bool derived) {
                       cut = derived && from.peek().symbol == '%' && from.peek().count < 2;
                       cut ? void(from.take()) : copy(from);
                   });
            if (cut) {
                at.skipCutPart();
                if (string_.modules[first].count == 1) {
                    cuttings.push_back({&string_, first, at.next});
                }
                continue;
            }
        }
        if (hasSubsystems) {
            followSubsystems(first, at.next, firstWritten);
        }
    }
}

/// Enters and leaves the systems that a predecessor starts and ends. A `?(id)` in its successor keeps the variables.
void CpfgDerivation::followSubsystems(std::size_t first, std::size_t last, std::size_t firstWritten) {
    for (const StringModule& module : std::span(string_.modules).subspan(first, last - first)) {
        if (module.startsSubsystem()) {
            const float id = string_.argumentsOf(module)[0];
            const std::uint32_t state = module.state != 0 ? module.state : subsystems_.addState();
            subsystems_.enter(id, state, placeOf(module));
            if (module.state == 0) {
                machine_.run(subsystems_.current().onDefine);
                machine_.run(subsystems_.current().onStart);
            }
            machine_.run(subsystems_.current().onStartEach);
            const auto written = std::span(next_.modules).subspan(firstWritten);
            const auto heir = std::ranges::find_if(written, &StringModule::startsSubsystem);
            if (heir != written.end() && next_.argumentsOf(*heir)[0] == id) {
                heir->state = state;
            }
        } else if (module.symbol == '$' && !subsystems_.inMain()) {
            machine_.run(subsystems_.current().onEndEach);
            machine_.run(step_ == steps_ ? subsystems_.current().onEnd : CodeRange{});
            subsystems_.leave();
        }
    }
}

void CpfgDerivation::step() {
    const CpfgSystem& main = systems_.systems.front();
    machine_.slots[stepSlot] = ++step_;
    job_.spend(100);
    machine_.run(main.onStartEach);
    std::vector<ModuleCursor> cuttings;
    rewrite({&string_, 0, string_.size()}, cuttings);
    // What `%(x)` cuts off goes to the end, behind a `%(x, n)` that brings turtle n back.
    for (std::size_t i = 0; i < cuttings.size(); ++i) {
        ModuleCursor cutting = cuttings[i];
        next_.append(string_, cutting.next++);
        next_.modules.back().count = 2;
        next_.arguments.push_back(static_cast<float>(next_.modules.back().state) - 1);
        rewrite(cutting, cuttings);
    }
    subsystems_.leaveAll();
    machine_.run(main.onEndEach);
    machine_.run(step_ == steps_ ? main.onEnd : CodeRange{});
    std::swap(string_, next_);
    next_.modules.clear();
    next_.arguments.clear();
    matcher_.forget();
}

void CpfgDerivation::run() {
    for (machine_.stopped = false; step_ < steps_ && !machine_.stopped; step()) {
        if (systems_.hasQueries) {
            walk(nullptr);
        }
    }
    if (systems_.hasQueries && view_.queriesAfterStep) {
        walk(nullptr);
    }
}

void CpfgDerivation::interpret(CpfgTurtle& turtle, ModuleCursor& at, bool derived, bool drawing) {
    StringModule& module = at.peek();
    const std::span<float> arguments = at.string->argumentsOf(module);
    if (module.symbol != '%' && module.symbol != '$' && !module.startsSubsystem()) {
        turtle.obey(at);
        return;
    }
    at.take();
    if (module.symbol == '?') {
        subsystems_.enter(arguments[0], module.state, placeOf(module));
        turtle.pushScale(module.count > 1 ? arguments[1] : 1);
    } else if (module.symbol == '$') {
        subsystems_.leave();
        turtle.popScale();
    } else if (derived && module.count == 0 && !view_.drawsPastCut) {
        at.skipCutPart();
    } else if (derived && module.count == 1 && !drawing) {
        job_.keep(sizeof(CpfgTurtleState));
        cutTurtles_.push_back(turtle.detachedState());
        module.state = static_cast<std::uint32_t>(cutTurtles_.size());
    } else if (derived && module.count == 2 && static_cast<std::size_t>(toInt(arguments[1])) < cutTurtles_.size()) {
        turtle.restore(cutTurtles_[toInt(arguments[1])]);
    }
}

void CpfgDerivation::walk(CpfgDrawing* drawing) {
    walking_ = true;
    for (SystemState& state : systemStates_) {
        if (state.homomorphismSeed) {
            state.homomorphismRandom = Rand48::seeded(*state.homomorphismSeed, job_.request().seed);
        }
    }
    CpfgTurtle turtle(job_, view_, drawing, [this](const StringModule& module) { return placeOf(module); });
    for (ModuleCursor at{&string_, 0, string_.size()}; !at.done();) {
        const CpfgSystem& system = subsystems_.current();
        SystemState& state = stateOf(system);
        const auto swapRandom = [&] {
            if (state.homomorphismRandom) {
                std::swap(*state.homomorphismRandom, machine_.random);
            }
        };
        swapRandom();
        expand(system.homomorphism, state.homomorphismDepth, at, {at.next, at.next + 1, &systems_.systems.front()},
               [&](ModuleCursor& from, bool derived) { interpret(turtle, from, derived, drawing != nullptr); });
        swapRandom();
    }
    turtle.finish();
    subsystems_.leaveAll();
    walking_ = false;
}

} // namespace linden::cpfg
