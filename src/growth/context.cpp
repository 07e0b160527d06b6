#include "growth/context.hpp"

namespace linden {

ContextMatcher::ContextMatcher(const Program& program)
    : program_(program), needsBranches_(program.features.has(Feature::BracketsInContext)) {
    for (const ModuleType& type : program.types) {
        for (const Production& rule : type.rules) {
            needsLeft_ |= !rule.left.empty();
            needsRight_ |= !rule.right.empty();
        }
    }
    for (const Item& item : program.items) {
        roles_.push_back(item.action == Action::Push        ? Role::Open
                         : item.action == Action::Pop       ? Role::Close
                         : program.types[item.type].ignored ? Role::Ignored
                                                            : Role::Seen);
    }
}

void ContextMatcher::index(const Word& word, WorkMeter& meter) {
    word_ = &word;
    needsLeft_ ? indexLeft(meter) : meter.add(word.size());
    needsRight_ ? indexRight(meter) : meter.add(word.size());
}

std::size_t ContextMatcher::branchEnd(std::size_t position) const {
    for (int depth = 0; position < word_->size(); ++position) {
        const Role role = roles_[word_->items[position]];
        depth += (role == Role::Open ? 1 : 0) - (role == Role::Close ? 1 : 0);
        if (depth < 0) {
            break;
        }
    }
    return position;
}

void ContextMatcher::indexLeft(WorkMeter& meter) {
    const auto size = static_cast<std::uint32_t>(word_->size());
    resizeForOverwrite(before_, size);
    std::vector<std::uint32_t> branchPoints;
    std::uint32_t last = size;
    for (std::uint32_t position = 0; position < size; ++position) {
        meter.add(1);
        before_[position] = last;
        const Role role = roles_[word_->items[position]];
        last = role == Role::Seen ? position : last;
        if (role == Role::Open) {
            branchPoints.push_back(last);
        } else if (role == Role::Close && !branchPoints.empty()) {
            last = branchPoints.back();
            branchPoints.pop_back();
        }
    }
}

void ContextMatcher::indexRight(WorkMeter& meter) {
    const auto size = static_cast<std::uint32_t>(word_->size());
    resizeForOverwrite(ahead_, size + 1);
    ahead_[size] = size;
    if (needsBranches_) {
        resizeForOverwrite(aheadOrBranch_, size + 1);
        resizeForOverwrite(branchEnd_, size + 1);
        aheadOrBranch_[size] = branchEnd_[size] = size;
    }
    std::vector<std::uint32_t> ends;
    std::uint32_t next = size;
    for (std::uint32_t position = size; position-- > 0;) {
        meter.add(1);
        const Role role = roles_[word_->items[position]];
        next = role == Role::Ignored ? next : position;
        if (role == Role::Close) {
            ends.push_back(position);
        } else if (role == Role::Open) {
            next = size;
            if (!ends.empty()) {
                next = ahead_[ends.back() + 1];
                ends.pop_back();
            }
        }
        ahead_[position] = next;
        if (needsBranches_) {
            aheadOrBranch_[position] = role == Role::Ignored ? aheadOrBranch_[position + 1] : position;
            branchEnd_[position] = ends.empty() ? size : ends.back();
        }
    }
}

bool ContextMatcher::take(TypeId type, std::size_t position, double* bound) const {
    if (position >= word_->size() || program_.items[word_->items[position]].type != type) {
        return false;
    }
    const Module module = moduleAt(program_, *word_, position);
    std::copy_n(module.arguments, module.item->argumentCount, bound);
    return true;
}

bool ContextMatcher::match(const Production& rule, std::size_t position, double* bound) const {
    for (const TypeId type : rule.left) {
        bound += program_.types[type].argumentCount;
    }
    double* leftBound = bound;
    std::size_t left = position;
    for (std::size_t index = rule.left.size(); index-- > 0;) {
        left = before_[left];
        leftBound -= program_.types[rule.left[index]].argumentCount;
        if (!take(rule.left[index], left, leftBound)) {
            return false;
        }
    }
    for (const TypeId type : rule.predecessor) {
        if (!take(type, position++, bound)) {
            return false;
        }
        bound += program_.types[type].argumentCount;
    }
    for (const TypeId type : rule.right) {
        const Action action = program_.types[type].action;
        position = (action == Action::Pop ? branchEnd_ : action == Action::Push ? aheadOrBranch_ : ahead_)[position];
        if (!take(type, position++, bound)) {
            return false;
        }
        bound += program_.types[type].argumentCount;
    }
    return true;
}

} // namespace linden
