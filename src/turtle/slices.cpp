#include "turtle/slices.hpp"

#include "growth/expander.hpp"
#include "growth/limits.hpp"
#include "growth/rewriter.hpp"

namespace linden {
namespace {

/// Goes where the turtle would, and draws nothing.
struct Scout {
    const TurtleSettings& settings;
    Pen pen;
    std::vector<Pen> saved;

    void operator()(const Item& item, const double* arguments) {
        if (item.action == Action::Draw || item.action == Action::DrawOffPolygon) {
            advance(pen, lengthOf(pen, item, arguments));
            pen.anchor = {pen.anchor.joint};
            if (settings.tropism) {
                bend(pen, *settings.tropism);
            }
        } else if (item.action == Action::Move || item.action == Action::MoveOffPolygon) {
            moveWithoutDrawing(pen, lengthOf(pen, item, arguments));
        } else if (item.action == Action::Push) {
            saved.push_back(pen);
            pen.anchor.onAxis = false;
        } else if (item.action == Action::Pop && !saved.empty()) {
            pen = saved.back();
            saved.pop_back();
        } else {
            steer(pen, item, arguments);
        }
    }
};

bool startsSlice(const Item& item) {
    return !item.inert || item.action == Action::Draw || item.action == Action::DrawOffPolygon ||
           item.action == Action::Shape || item.action == Action::OpenPolygon;
}

/// A slice is one module, or else a whole polygon.
std::optional<std::size_t> sliceEnd(const Program& program, const Word& word, std::size_t position) {
    int brackets = 0;
    int polygons = 0;
    do {
        const Action action = program.items[word.items[position++]].action;
        brackets += action == Action::Push ? 1 : action == Action::Pop ? -1 : 0;
        polygons += action == Action::OpenPolygon ? 1 : action == Action::ClosePolygon ? -1 : 0;
    } while (brackets >= 0 && brackets + polygons > 0 && position < word.size());
    return brackets == 0 && polygons == 0 ? std::optional(position) : std::nullopt;
}

} // namespace

std::optional<SlicedWord> sliceWord(const Program& program, const TurtleSettings& settings, int step,
                                    const GrowthOptions& options) {
    SlicedWord result{axiomWord(program), step};
    Word& word = result.word;
    Rewriter rewriter(program, options.memoryLimit);
    WorkBudget budget{options.stop, workAtWorst(options)};
    for (int done = 0; done < step; ++done) {
        rewriter.rewrite(word, done, budget);
        if (word.size() > longestSlicedWord) {
            return std::nullopt;
        }
    }
    WorkMeter meter(budget);
    Scout scout{settings, settings.start};
    Expander<Scout, Reading::Axis> expander(program, scout, meter);
    for (std::size_t position = 0; position < word.size();) {
        const Module module = moduleAt(program, word, position);
        if (!startsSlice(*module.item)) {
            scout(*module.item, module.arguments);
            ++result.looseModules;
            ++position;
            continue;
        }
        const std::optional<std::size_t> last = sliceEnd(program, word, position);
        if (!last) {
            return std::nullopt;
        }
        result.slices.push_back({position, *last, scout.pen, !scout.saved.empty()});
        // Nothing starts where a branch ends, and half of a plant's slices end one.
        if (*last < word.size() && !scout.saved.empty() && program.items[word.items[*last]].action == Action::Pop) {
            position = *last;
        }
        for (; position < *last; ++position) {
            expander.grow(moduleAt(program, word, position), step);
        }
        scout.pen.anchor.joint = static_cast<std::uint32_t>(result.slices.size());
    }
    result.end = scout.pen.position;
    return result;
}

} // namespace linden
