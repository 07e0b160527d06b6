#include "growth/partial_step.hpp"

#include "growth/interpreter.hpp"

#include <climits>

namespace linden {
namespace {

/// A new turn has its whole angle at once, unless that would make something jump that was there before.
void easeNewTurns(const Program& program, Word& word) {
    std::vector<bool> outerBranches;
    bool oldFollows = false;
    for (std::size_t position = word.size(); position-- > 0;) {
        const Item& item = program.items[word.items[position]];
        if (item.action == Action::Pop) {
            outerBranches.push_back(oldFollows);
            oldFollows = false;
        } else if (item.action == Action::Push && !outerBranches.empty()) {
            oldFollows = oldFollows || outerBranches.back();
            outerBranches.pop_back();
        } else if (!word.presences[position].isNew) {
            oldFollows = oldFollows || mayDraw(program, item);
        } else if (oldFollows) {
            word.presences[position].steering = program.fraction;
        }
    }
}

/// Whether what the type means can change other than by way of its arguments.
bool hasUnsteadyMeaning(const ModuleType& type) {
    return std::ranges::any_of(type.meanings,
                               [](const Production& rule) { return rule.condition || rule.callsRandom; });
}

class WordBlender {
public:
    WordBlender(const Program& program, const Word& before, const Word& after)
        : program_(program), before_(before), after_(after), word_{.iteration = before.iteration + program.fraction} {
        std::ranges::transform(program.types, std::back_inserter(unsteady_), hasUnsteadyMeaning);
        const std::size_t room = std::max(before.size(), after.size()) / 2 * 3;
        word_.presences.reserve(room);
        word_.items.reserve(room);
    }

    void add(Replacement& replacement) {
        const double share = program_.fraction;
        const std::size_t first = word_.size();
        findForerunners(program_, before_, after_, replacement, forerunners_);
        for (std::size_t old = replacement.position; old < replacement.position + replacement.count; ++old) {
            const Module module = moduleAt(program_, before_, old);
            if (std::ranges::find(forerunners_, old) == forerunners_.end() &&
                (mayDraw(program_, *module.item) || module.item->symbol->function != nullptr)) {
                write(module, {.size = 1 - share, .steering = 1 - share}, {before_, old}, {before_, old});
            }
        }
        for (std::size_t index = 0; index < forerunners_.size(); ++index) {
            const Place to{after_, replacement.first + index};
            const Module module = moduleAt(program_, after_, to.position);
            if (forerunners_[index] == noForerunner) {
                write(module, {.size = share, .isNew = true}, to, to);
                continue;
            }
            const double* const from = moduleAt(program_, before_, forerunners_[index]).arguments;
            for (std::size_t argument = 0; argument < module.item->argumentCount; ++argument) {
                arguments_[argument] = std::lerp(from[argument], module.arguments[argument], share);
            }
            write({module.item, arguments_.data(), module.key}, {}, {before_, forerunners_[index]}, to);
        }
        replacement.first = first;
        replacement.last = word_.size();
    }

    Word finish() && {
        easeNewTurns(program_, word_);
        return std::move(word_);
    }

private:
    struct Place {
        const Word& word;
        std::size_t position;
    };

    void write(const Module& module, Presence presence, Place from, Place to) {
        append(program_, word_, module);
        if (unsteady_[module.item->type]) {
            presence.ends = static_cast<std::uint32_t>(word_.ends.size());
            word_.ends.push_back({endAt(from), endAt(to)});
        }
        word_.presences.push_back(presence);
        if (!to.word.ids.empty()) {
            word_.ids.push_back(to.word.ids[to.position]);
        }
    }

    StepEnd endAt(Place place) {
        const Module module = moduleAt(program_, place.word, place.position);
        const StepEnd end{module.key, place.word.iteration, word_.endArguments.size()};
        word_.endArguments.insert(word_.endArguments.end(), module.arguments,
                                  module.arguments + module.item->argumentCount);
        return end;
    }

    const Program& program_;
    const Word& before_;
    const Word& after_;
    Word word_;
    /// By type.
    std::vector<bool> unsteady_;
    std::vector<std::size_t> forerunners_;
    std::array<double, maxArguments> arguments_{};
};

} // namespace

bool mayDraw(const Program& program, const Item& item) {
    return hasSize(item.action) || item.action == Action::Vertex || !program.types[item.type].meanings.empty();
}

void findForerunners(const Program& program, const Word& before, const Word& after, const Replacement& replacement,
                     std::vector<std::size_t>& forerunners) {
    forerunners.assign(replacement.last - replacement.first, noForerunner);
    for (std::size_t old = replacement.position; old < replacement.position + replacement.count; ++old) {
        const TypeId type = program.items[before.items[old]].type;
        std::size_t* found = nullptr;
        int depth = 0;
        int least = INT_MAX;
        for (std::size_t index = 0; index < forerunners.size(); ++index) {
            const Item& item = program.items[after.items[replacement.first + index]];
            if (item.type == type && depth < least && forerunners[index] == noForerunner) {
                found = &forerunners[index];
                least = depth;
            }
            depth += bracketStep(item.action);
        }
        if (found != nullptr) {
            *found = old;
        }
    }
}

Word blendWords(const Program& program, const Word& before, const Word& after, std::span<Replacement> replacements,
                WorkMeter& meter) {
    WordBlender blender(program, before, after);
    for (Replacement& replacement : replacements) {
        meter.add(replacement.count * (1 + replacement.last - replacement.first));
        blender.add(replacement);
    }
    return std::move(blender).finish();
}

} // namespace linden
