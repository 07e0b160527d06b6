#pragma once

#include "growth/context.hpp"
#include "growth/survey.hpp"

#include <utility>

namespace linden {

/// Chooses the rule for each module of a word in one step, on one thread.
class RuleChooser {
public:
    /// The matcher must have indexed the word. `survey` is the word's, or null; without it, light is found on demand.
    RuleChooser(const Program& program, const Word& word, const ContextMatcher& matcher, const Survey* survey, int step,
                WorkMeter& meter);

    /// Calls `visit(position, module, applied)` for what replaces each module of the stretch, or for one that stays,
    /// until that returns false; and `cut(first, last)` for what a `%` removes. Unless `everyModule`, it passes over
    /// those that always stay. Returns false if no later step can change the stretch. Call it only once.
    template <class Visit, class Cut>
    bool forEachChoice(Stretch stretch, bool everyModule, Visit visit, Cut cut) {
        start_ = stretch.first;
        std::size_t position = endOfEarlierCut(stretch);
        cut(stretch.first, position);
        bool alive = false;
        while (position < stretch.last) {
            if (!everyModule) {
                const std::size_t first = position;
                while (position < stretch.last && program_.items[word_.items[position]].alwaysStays) {
                    ++position;
                }
                meter_.add(costFactor_ * (position - first));
                if (position == stretch.last) {
                    break;
                }
            }
            const Module module = moduleAt(program_, word_, position);
            const ModuleType& type = program_.types[module.item->type];
            meter_.add(costFactor_ * type.cost);
            if (type.action == Action::Cut) {
                const std::size_t end = std::min(matcher_.branchEnd(position), stretch.last);
                cut(std::exchange(position, end), end);
                alive = true;
                continue;
            }
            const Application applied = type.rules.empty() ? Application{} : choose(type, position, module);
            const Production* rule = applied.production;
            meter_.add(rule != nullptr ? costFactor_ * rule->cost : 0);
            alive |= rule != nullptr || type.mayChangeLater;
            if (!visit(position, module, applied)) {
                break;
            }
            position += rule != nullptr ? rule->predecessor.size() : 1;
        }
        return alive;
    }

private:
    /// Where the first module of the stretch stands that no `%` before the stretch removes.
    [[nodiscard]] std::size_t endOfEarlierCut(Stretch stretch) const;
    Application choose(const ModuleType& type, std::size_t position, const Module& module);
    void sense(const SenseUse& wanted, std::size_t position);

    const Program& program_;
    const Word& word_;
    const ContextMatcher& matcher_;
    const Survey* survey_;
    int step_;
    WorkMeter& meter_;
    /// How many times as much a module is charged here as it is depth first.
    std::uint64_t costFactor_;
    /// The turtle's poses come from the survey's stations if they can, and else from following it.
    bool usesStations_;
    std::span<const Survey::Station> stations_;
    std::optional<Interpreter> turtle_;
    std::size_t start_ = 0;
    std::vector<double> bound_;
};

} // namespace linden
