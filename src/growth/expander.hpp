// The streaming route: the derived word from left to right, depth first, with no word in memory.
#pragma once

#include "growth/fast_routes.hpp"
#include "growth/rules.hpp"
#include "growth/work_meter.hpp"

#include <array>
#include <cassert>
#include <vector>

namespace linden {

enum class Traversal : std::uint8_t {
    /// The derived word as it is.
    Derived,
    /// With meanings applied.
    Drawn,
    /// As drawn, but most branches are left out: enough to learn where the turtle ends up.
    Axis,
};

/// Calls `visitor(item, arguments)` for each module. A visitor that has `drawWhole(program, applied)` is instead
/// handed the last step's successors that have no meanings.
template <class Visitor, Traversal Mode = Traversal::Drawn>
class Expander {
public:
    Expander(const Program& program, Visitor& visitor, WorkMeter& meter)
        : program_(program), visitor_(visitor), meter_(meter), stride_(program.mostArguments) {
        assert(fast_route::depthFirst.includes(program.features));
        makeRoom();
    }

    void growAxiom() {
        Frame frame;
        enter(axiomOf(program_), 0, 0, frame);
        run(frame);
    }

    /// Grows a module of the word that `step` steps made.
    void grow(const Module& module, int step) {
        Frame frame{.step = step};
        rewrite(module, frame);
        run(frame);
    }

    /// How many modules of the derived word it has passed.
    [[nodiscard]] std::uint64_t modules() const { return modules_; }

private:
    /// What is left to read of a successor.
    struct Frame {
        const Item* next = nullptr;
        const Item* end = nullptr;
        Key draw{};
        Key calls{};
        int step = 0;
    };

    void run(Frame frame) {
        double scratch[maxArguments];
        while (frame.next != frame.end || depth_ > 0) {
            if (frame.next == frame.end) {
                frame = frames_[--depth_];
                continue;
            }
            const Item& item = *frame.next++;
            if (Mode == Traversal::Axis && item.branchLength > 0) {
                frame.next += item.branchLength;
                continue;
            }
            const double* arguments = argumentsOf(program_, item, {bound(), frame.calls}, scratch);
            if (item.inert) {
                ++modules_;
                visitor_(item, arguments);
            } else {
                rewrite({&item, arguments, keyed(frame.draw, item.keyIndex)}, frame);
            }
        }
    }

    [[nodiscard]] Key keyed(Key parent, std::uint64_t index) const {
        return program_.features.has(Feature::Chance) ? childKey(parent, index) : Key{};
    }

    double* bound() { return bound_.data() + depth_ * stride_; }

    void makeRoom() {
        frames_.resize(2 * depth_ + 32);
        bound_.resize((frames_.size() + 1) * stride_);
    }

    [[gnu::always_inline]] void rewrite(Module module, Frame& frame) {
        const ModuleType* type = &program_.types[module.item->type];
        for (int step = frame.step; step < program_.iterations && !module.item->inert;) {
            const Application applied = chooseRule(*type, module.arguments, keyed(module.key, step++));
            if (applied.production == nullptr) {
                meter_.add(type->cost);
                if (!type->mayChangeLater) {
                    break;
                }
                continue;
            }
            meter_.add(type->cost + applied.production->cost);
            if (applied.production->successor.size() != 1) {
                enter(applied, type->argumentCount, step, frame);
                return;
            }
            // One module, as in F(l) -> F(2 * l), needs no frame.
            const Item& item = applied.production->successor.front();
            double* const scratch = chained_[module.arguments == chained_[0].data() ? 1 : 0].data();
            module = {&item, argumentsOf(program_, item, applied.bindings, scratch),
                      keyed(applied.draw, item.keyIndex)};
            type = &program_.types[item.type];
        }
        ++modules_;
        if (Mode != Traversal::Derived && !type->meanings.empty()) {
            meter_.add(forEachInterpreted(program_, module, visitor_));
        } else {
            visitor_(*module.item, module.arguments);
        }
    }

    [[gnu::always_inline]] void enter(const Application& applied, std::size_t argumentCount, int step, Frame& frame) {
        const Production& rule = *applied.production;
        // Most modules are made by the last step, and those need neither keys nor a frame.
        if (Mode != Traversal::Axis && step == program_.iterations && !rule.successorHasMeanings) {
            finish(applied);
            return;
        }
        if (Mode != Traversal::Axis && step + 1 == program_.iterations && rule.choosesAhead) {
            finishChoosingAhead(applied, step);
            return;
        }
        if (frame.next != frame.end) {
            frames_[depth_++] = frame;
            if (depth_ == frames_.size()) [[unlikely]] {
                makeRoom();
            }
        }
        for (std::size_t index = 0; index < argumentCount; ++index) {
            bound()[index] = applied.bindings.arguments[index];
        }
        frame = {rule.successor.data(), rule.successor.data() + rule.successor.size(), applied.draw,
                 applied.bindings.calls, step};
    }

    [[gnu::always_inline]] void finish(const Application& applied) {
        modules_ += applied.production->successor.size();
        if constexpr (requires { visitor_.drawWhole(program_, applied); }) {
            visitor_.drawWhole(program_, applied);
        } else {
            forEachProduct(program_, applied, visitor_);
        }
    }

    /// Takes a successor through the last step. A choice by chance takes two hashes and cannot be predicted, so all
    /// are made first, when the processor can overlap them.
    [[gnu::noinline]] void finishChoosingAhead(const Application& applied, int step) {
        const std::span<const Item> successor = applied.production->successor;
        struct Choice {
            Key draw;
            const Production* rule;
        };
        Choice choices[mostChosenAhead];
        Choice* choice = choices;
        for (const Item& item : successor) {
            if (!item.inert) {
                const Key draw = childKey(childKey(applied.draw, item.keyIndex), step);
                *choice++ = {draw, ruleByThresholds(program_.types[item.type], draw)};
            }
        }
        choice = choices;
        double scratch[maxArguments];
        std::uint64_t work = 0;
        for (const Item& item : successor) {
            const double* arguments = argumentsOf(program_, item, applied.bindings, scratch);
            const Choice chosen = item.inert ? Choice{} : *choice++;
            work += item.inert ? 0 : program_.types[item.type].cost;
            if (chosen.rule != nullptr) {
                work += chosen.rule->cost;
                finish(applicationOf(*chosen.rule, {arguments}, chosen.draw));
            } else {
                ++modules_;
                visitor_(item, arguments);
            }
        }
        meter_.add(work);
    }

    const Program& program_;
    Visitor& visitor_;
    WorkMeter& meter_;
    std::size_t stride_;
    std::vector<Frame> frames_;
    /// `stride_` values for each frame, and for the one being read.
    std::vector<double> bound_;
    /// The arguments of a module that is replaced by one other, and those of the other.
    std::array<std::array<double, maxArguments>, 2> chained_;
    std::size_t depth_ = 0;
    std::uint64_t modules_ = 0;
};

} // namespace linden
