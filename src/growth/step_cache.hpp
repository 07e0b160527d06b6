#pragma once

#include "growth/options.hpp"
#include "growth/word.hpp"

#include <list>
#include <map>
#include <memory>
#include <mutex>

namespace linden {

/// The word after a whole step, and how it came from the one before.
struct DerivedStep {
    /// Modules of the word before that did not each become one module.
    struct Change {
        std::uint32_t position = 0;
        std::uint32_t count = 0;
        /// How many they became.
        std::uint32_t length = 0;
        /// A `%` removed them.
        bool cut = false;
    };

    Word word;
    std::vector<Change> changes;
    /// For each module of the word, whether a rule wrote it in this step.
    std::vector<bool> rewritten;
    /// Whether a later step may change the word.
    bool alive = true;
    /// All that led to it, in the units of a WorkBudget.
    std::uint64_t work = 0;

    [[nodiscard]] std::uint64_t bytes() const;
};

/// Keeps the words of derivations, so that another iteration count takes no step twice. A derivation is named by a
/// fingerprint of all that its words depend on. Any thread may use it.
class StepCache {
public:
    /// Past this size it drops the derivation that was used longest ago, and then thins out the steps of the last.
    explicit StepCache(std::uint64_t maxBytes) : maxBytes_(maxBytes) {}

    /// The derivations that are not used from now on are dropped as soon as a new one starts.
    void beginEdit();

    /// The latest step up to this one, with its number; null if there is none.
    std::pair<int, std::shared_ptr<const DerivedStep>> latest(std::uint64_t derivation, int step);
    void keep(std::uint64_t derivation, int step, std::shared_ptr<const DerivedStep> derived);

    [[nodiscard]] std::uint64_t bytes() const;
    /// How many steps it has been handed, which is how many were derived.
    [[nodiscard]] std::uint64_t stepsTaken() const;

private:
    struct Derivation {
        std::uint64_t fingerprint = 0;
        std::map<int, std::shared_ptr<const DerivedStep>> steps;
        bool stale = false;
    };

    /// Moves it to the front. Null if it is not kept.
    Derivation* use(std::uint64_t fingerprint);
    void dropDerivation(const Derivation& derivation);
    void dropStepOtherThan(Derivation& derivation, int step);

    const std::uint64_t maxBytes_;
    mutable std::mutex mutex_;
    /// The latest used comes first.
    std::list<Derivation> derivations_;
    std::uint64_t bytes_ = 0;
    std::uint64_t stepsTaken_ = 0;
};

/// The options with a new cache, which may take half of their memory limit.
inline GrowthOptions withStepCache(GrowthOptions options) {
    options.steps = std::make_shared<StepCache>(options.memoryLimit / 2);
    return options;
}

} // namespace linden
