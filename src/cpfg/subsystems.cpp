#include "cpfg/subsystems.hpp"

#include <fmt/core.h>

namespace linden::cpfg {

std::uint32_t SubsystemStack::addState() {
    job_.keep(sizeof(std::vector<double>));
    states_.emplace_back();
    return static_cast<std::uint32_t>(states_.size());
}

void SubsystemStack::enter(double id, std::uint32_t state, TextPlace place) {
    const auto found = std::ranges::find(systems_.systems, toInt(id), &CpfgSystem::id);
    if (found == systems_.systems.end()) {
        job_.fail(place, fmt::format("there is no 'Lsystem: {}' for this module to start", toInt(id)));
    }
    if (found == systems_.systems.begin() || std::ranges::count(open_, &*found, &Entered::system) > 0) {
        job_.fail(place, fmt::format("L-system {} is started within itself; is a '$' missing?", found->id));
    }
    current_ = &*found;
    open_.push_back({current_, state});
    const std::size_t count = current_->lastSlot - current_->firstSlot;
    job_.spend(count + systems_.systems.size());
    const auto first = machine_.slots.begin() + current_->firstSlot;
    std::fill_n(first, count, 0);
    if (state != 0) {
        std::ranges::copy(states_[state - 1], first);
    }
    exchangeExternals(true);
}

void SubsystemStack::leave() {
    if (open_.empty()) {
        return;
    }
    exchangeExternals(false);
    if (const std::uint32_t state = open_.back().state; state != 0) {
        std::vector<double>& kept = states_[state - 1];
        job_.keep((current_->lastSlot - current_->firstSlot - kept.size()) * sizeof(double));
        kept.assign(machine_.slots.begin() + current_->firstSlot, machine_.slots.begin() + current_->lastSlot);
    }
    open_.pop_back();
    current_ = open_.empty() ? &systems_.systems.front() : open_.back().system;
}

void SubsystemStack::leaveAll() {
    while (!open_.empty()) {
        leave();
    }
}

void SubsystemStack::exchangeExternals(bool inward) {
    job_.spend(current_->variables.size());
    for (const auto& [name, inner] : current_->variables) {
        for (std::size_t level = open_.size(); inner.external && level-- > 0;) {
            job_.spend(20);
            const Variables& outside = (level > 0 ? *open_[level - 1].system : systems_.systems.front()).variables;
            if (const auto outer = outside.find(name); outer != outside.end() && outer->second.size == inner.size) {
                const auto slots = machine_.slots.begin();
                std::copy_n(slots + (inward ? outer->second : inner).slot, inner.size,
                            slots + (inward ? inner : outer->second).slot);
                break;
            }
        }
    }
}

} // namespace linden::cpfg
