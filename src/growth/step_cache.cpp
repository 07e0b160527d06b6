#include "growth/step_cache.hpp"

#include <climits>

namespace linden {
namespace {

/// Bounds the time of finding one to drop.
constexpr std::size_t maxKeptSteps = 512;

} // namespace

std::uint64_t DerivedStep::bytes() const {
    const auto of = [](const auto& list) { return list.size() * sizeof(list[0]); };
    return sizeof(DerivedStep) + of(word.items) + of(word.keys) + of(word.offsets) + of(word.arguments) + of(word.ids) +
           of(changes) + rewritten.size() / CHAR_BIT;
}

void StepCache::beginEdit() {
    const std::scoped_lock lock(mutex_);
    for (Derivation& derivation : derivations_) {
        derivation.stale = true;
    }
}

StepCache::Derivation* StepCache::use(std::uint64_t fingerprint) {
    const auto found = std::ranges::find(derivations_, fingerprint, &Derivation::fingerprint);
    if (found == derivations_.end()) {
        return nullptr;
    }
    found->stale = false;
    derivations_.splice(derivations_.begin(), derivations_, found);
    return &derivations_.front();
}

std::pair<int, std::shared_ptr<const DerivedStep>> StepCache::latest(std::uint64_t derivation, int step) {
    const std::scoped_lock lock(mutex_);
    const Derivation* kept = use(derivation);
    if (kept == nullptr || kept->steps.upper_bound(step) == kept->steps.begin()) {
        return {};
    }
    return *std::prev(kept->steps.upper_bound(step));
}

void StepCache::dropDerivation(const Derivation& derivation) {
    for (const auto& [step, derived] : derivation.steps) {
        bytes_ -= derived->bytes();
    }
    derivations_.remove_if([&](const Derivation& each) { return &each == &derivation; });
}

/// Drops the step whose neighbours are nearest to each other, so that those left are spread evenly.
void StepCache::dropStepOtherThan(Derivation& derivation, int step) {
    auto& steps = derivation.steps;
    auto chosen = steps.find(step);
    int least = INT_MAX;
    int previous = -1;
    for (auto each = steps.begin(); each != steps.end(); previous = each++->first) {
        const int gap = std::next(each) == steps.end() ? INT_MAX - 1 : std::next(each)->first - previous;
        // Of equal gaps the last frees the most. A partial step needs the word before too.
        if (gap <= least && each->first != step && (each->first != step - 1 || steps.size() == 2)) {
            chosen = each;
            least = gap;
        }
    }
    bytes_ -= chosen->second->bytes();
    steps.erase(chosen);
}

void StepCache::keep(std::uint64_t derivation, int step, std::shared_ptr<const DerivedStep> derived) {
    const std::scoped_lock lock(mutex_);
    ++stepsTaken_;
    Derivation* kept = use(derivation);
    if (kept == nullptr) {
        while (!derivations_.empty() && derivations_.back().stale) {
            dropDerivation(derivations_.back());
        }
        kept = &derivations_.emplace_front(Derivation{derivation});
    }
    const std::uint64_t size = derived->bytes();
    if (size > maxBytes_ || kept->steps.contains(step)) {
        return;
    }
    kept->steps[step] = std::move(derived);
    bytes_ += size;
    while (bytes_ > maxBytes_ && derivations_.size() > 1) {
        dropDerivation(derivations_.back());
    }
    while (bytes_ > maxBytes_ || kept->steps.size() > maxKeptSteps) {
        dropStepOtherThan(*kept, step);
    }
}

std::uint64_t StepCache::bytes() const {
    const std::scoped_lock lock(mutex_);
    return bytes_;
}

std::uint64_t StepCache::stepsTaken() const {
    const std::scoped_lock lock(mutex_);
    return stepsTaken_;
}

} // namespace linden
