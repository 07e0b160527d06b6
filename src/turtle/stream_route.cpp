#include "growth/expander.hpp"
#include "turtle/draw_slices.hpp"
#include "turtle/routes.hpp"
#include "turtle/turtle.hpp"

namespace linden {
namespace {

/// The step whose word is cut into slices, or 0 for none. It must not depend on the number of threads.
int slicingStep(const Program& program, std::span<const SizeEstimate> sizes) {
    const double work = sizes.back().work;
    if (!program.traits.uses(Action::Push) || !program.traits.polygonsAreLocal || work < 400'000) {
        return 0;
    }
    std::size_t step = 0;
    while (step + 2 < sizes.size() && sizes[step + 1].modules < std::min(work / 8000, longestSlicedWord / 2.0) &&
           step < 1000) {
        ++step;
    }
    return static_cast<int>(step);
}

} // namespace

Drawing drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                     std::span<const SizeEstimate> sizes) {
    Page whole(bytesAtWorst(options));
    const SizeEstimate& size = sizes.back();
    const double margin = size.exact ? 1 : 1.5;
    whole.sketch.reserve(jointCount(size) * margin + 1, (size.shapes + size.polygons) * margin);
    WorkBudget budget{options.stop, workAtWorst(options)};

    if (const int step = slicingStep(program, sizes); step > 0) {
        if (const std::optional<SlicedWord> sliced = sliceWord(program, settings, step, options)) {
            const auto spareBytes = static_cast<std::uint64_t>(std::max(Limits{options}.bytesOf(size) / 10, 2e6));
            drawSlices(program, settings, *sliced, whole, budget, spareBytes, options.threads);
            whole.tally.modules += sliced->looseModules;
            return std::move(whole).toDrawing(sliced->end);
        }
    }

    Turtle turtle(settings, settings.start, whole.sketch, whole.outlines);
    WorkMeter meter(budget);
    Expander expander(program, turtle, meter);
    expander.growAxiom();
    whole.tally = turtle.tally;
    whole.tally.modules = expander.modules();
    return std::move(whole).toDrawing(turtle.pen.position);
}

Drawing drawWord(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                 const Word& word) {
    Page whole(bytesAtWorst(options));
    whole.sketch.reserve(static_cast<double>(word.size()) + 1, 0);
    Turtle turtle(settings, settings.start, whole.sketch, whole.outlines);
    WorkBudget budget{options.stop, workAtWorst(options)};
    forEachDrawn(program, word, budget, turtle);
    whole.tally = turtle.tally;
    whole.tally.modules = word.size();
    return std::move(whole).toDrawing(turtle.pen.position);
}

} // namespace linden
