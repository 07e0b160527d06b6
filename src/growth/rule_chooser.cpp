#include "growth/rule_chooser.hpp"

namespace linden {

RuleChooser::RuleChooser(const Program& program, const Word& word, const ContextMatcher& matcher, const Survey* survey,
                         int step, WorkMeter& meter)
    : program_(program), word_(word), matcher_(matcher), survey_(survey), step_(step), meter_(meter),
      // With an Environment, following the turtle is charged as well.
      costFactor_(program.environment ? 1 : 3), usesStations_(survey != nullptr && !lightMovesTurtle(program)),
      bound_(program.mostBound + senseCount) {
    bound_[program.mostBound + static_cast<std::size_t>(Sense::Iteration)] = step + 1;
}

std::size_t RuleChooser::endOfEarlierCut(Stretch stretch) const {
    if (stretch.first > 0 && program_.features.has(Feature::Cut)) {
        for (const std::uint32_t position : pathTo(program_, word_, stretch.first)) {
            if (program_.items[word_.items[position]].action == Action::Cut) {
                return std::min(matcher_.branchEnd(position), stretch.last);
            }
        }
    }
    return stretch.first;
}

void RuleChooser::sense(const SenseUse& wanted, std::size_t position) {
    double* const values = bound_.data() + program_.mostBound;
    if (usesStations_) {
        while (stations_.empty() || stations_.front().position < position) {
            stations_ = stations_.empty() ? survey_->stationsFrom(position) : stations_.subspan(1);
        }
        senseAt(stations_.front().pose, *program_.environment, &survey_->sky(), wanted, values, meter_);
        return;
    }
    if (!turtle_) {
        turtle_.emplace(program_, word_, meter_);
        if (survey_ != nullptr) {
            turtle_->useSky(&survey_->sky());
        }
        turtle_->jumpTo(start_);
    }
    turtle_->skipTo(position);
    turtle_->sense(wanted, values);
}

Application RuleChooser::choose(const ModuleType& type, std::size_t position, const Module& module) {
    if (type.ruleSenses.turtle) {
        sense(type.ruleSenses, position);
    }
    const auto bind = [&](const Production& rule) { return matcher_.match(rule, position, bound_.data()); };
    return chooseAmong(type.rules, Bindings{bound_.data()}, childKey(module.key, step_), bind);
}

} // namespace linden
