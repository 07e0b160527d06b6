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
        const int deepens = bracketStep(item.action);
        const bool ignored = program.types[item.type].ignored;
        const auto maskOf = [](bool set) { return set ? UINT32_MAX : 0; };
        roles_.push_back(
            {maskOf(deepens == 0 && !ignored), maskOf(ignored), maskOf(deepens > 0), maskOf(deepens < 0), deepens});
    }
}

void ContextMatcher::index(const Word& word, WorkMeter& meter) {
    word_ = &word;
    needsLeft_ ? indexLeft(meter) : meter.add(word.size());
    needsRight_ ? indexRight(meter) : meter.add(word.size());
}

std::size_t ContextMatcher::branchEnd(std::size_t position) const {
    for (std::ptrdiff_t depth = 0; position < word_->size(); ++position) {
        depth += roles_[word_->items[position]].deepens;
        if (depth < 0) {
            break;
        }
    }
    return position;
}

void ContextMatcher::indexLeft(WorkMeter& meter) {
    const auto size = static_cast<std::uint32_t>(word_->size());
    resizeForOverwrite(before_, size);
    resizeForOverwrite(stack_, size / 2 + 2);
    const std::uint32_t* const items = word_->items.data();
    const Role* const roles = roles_.data();
    std::uint32_t* const before = before_.data();
    std::uint32_t* top = &stack_[1];
    std::uint32_t last = top[-1] = size;
    for (std::uint32_t position = 0; position < size; ++position) {
        const Role& role = roles[items[position]];
        before[position] = top[0] = last;
        last = (position & role.seen) | (last & (role.ignored | role.opens)) | (top[-1] & role.closes);
        top += role.deepens;
    }
    meter.add(size);
}

void ContextMatcher::indexRight(WorkMeter& meter) {
    const auto size = static_cast<std::uint32_t>(word_->size());
    resizeForOverwrite(ahead_, size + 1);
    resizeForOverwrite(stack_, size / 2 + 2);
    const std::uint32_t* const items = word_->items.data();
    const Role* const roles = roles_.data();
    std::uint32_t* const ahead = ahead_.data();
    std::uint32_t* top = &stack_[1];
    std::uint32_t next = top[-1] = ahead[size] = size;
    for (std::uint32_t position = size; position-- > 0;) {
        const Role& role = roles[items[position]];
        top[0] = next;
        next = (position & (role.seen | role.closes)) | (next & role.ignored) | (top[-1] & role.opens);
        ahead[position] = next;
        top -= role.deepens;
    }
    if (needsBranches_) {
        indexBranches();
    }
    meter.add(size);
}

void ContextMatcher::indexBranches() {
    const auto size = static_cast<std::uint32_t>(word_->size());
    resizeForOverwrite(aheadOrBranch_, size + 1);
    resizeForOverwrite(branchEnd_, size + 1);
    const std::uint32_t* const items = word_->items.data();
    const Role* const roles = roles_.data();
    std::uint32_t* const aheadOrBranch = aheadOrBranch_.data();
    std::uint32_t* const branchEnd = branchEnd_.data();
    std::uint32_t* top = &stack_[1];
    std::uint32_t next = aheadOrBranch[size] = size;
    std::uint32_t end = branchEnd[size] = size;
    for (std::uint32_t position = size; position-- > 0;) {
        const Role& role = roles[items[position]];
        top[0] = end;
        end = (position & role.closes) | (end & (role.seen | role.ignored)) | (top[-1] & role.opens);
        next = (next & role.ignored) | (position & ~role.ignored);
        branchEnd[position] = end;
        aheadOrBranch[position] = next;
        top -= role.deepens;
    }
}

inline bool ContextMatcher::take(TypeId type, std::size_t position, double* bound) const {
    if (!holds(position, type)) {
        return false;
    }
    const Module module = moduleAt(program_, *word_, position);
    for (std::size_t index = 0; index < module.item->argumentCount; ++index) {
        bound[index] = module.arguments[index];
    }
    return true;
}

bool ContextMatcher::matchWhole(const Production& rule, std::size_t position, double* bound) const {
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
        position = find(type, position);
        if (!take(type, position++, bound)) {
            return false;
        }
        bound += program_.types[type].argumentCount;
    }
    return true;
}

} // namespace linden
