#include "growth/expander.hpp"
#include "turtle/routes.hpp"
#include "turtle/slices.hpp"
#include "turtle/turtle.hpp"

namespace linden {
namespace {

/// In the units of a WorkBudget: the least that is worth threads, and the aim for each module of the sliced word.
constexpr double minSlicedWork = 400'000;
constexpr double workPerSlicedModule = 8000;
constexpr std::size_t lastSlicingStep = 1000;
/// The slices' buffers may take a tenth of the model's memory, but at least this much.
constexpr double minBufferBytes = 2e6;

/// The step whose word is cut into slices, or 0 for none. It must not depend on the number of threads.
int slicingStep(const Program& program, const TurtleSettings& settings, std::span<const SizeEstimate> sizes) {
    const double work = sizes.back().work;
    if (!fast_route::slices.includes(featuresOf(program, settings)) || !program.uses(Action::Push) ||
        work < minSlicedWork) {
        return 0;
    }
    std::size_t step = 0;
    while (step + 2 < sizes.size() &&
           sizes[step + 1].modules < std::min(work / workPerSlicedModule, maxSlicedWordSize / 2.0) &&
           step < lastSlicingStep) {
        ++step;
    }
    return static_cast<int>(step);
}

/// Empties `geometry`.
TurtleOutput toOutput(GeometryBuffer& geometry, DrawTotals totals, std::uint64_t moreModules, const glm::dvec3& end) {
    totals.modules += moreModules;
    TurtleOutput output{{}, std::move(geometry.polygonPool), totals, end};
    output.parts.push_back(std::move(geometry.part).toPart());
    return output;
}

} // namespace

TurtleOutput drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                          std::span<const SizeEstimate> sizes) {
    GeometryBuffer output(hardByteLimit(options));
    assert(!sizes.empty() && fast_route::depthFirst.includes(featuresOf(program, settings)));
    const SizeEstimate& size = sizes.back();
    const double margin = size.exact ? 1 : 1.5;
    output.part.reserve(jointCount(size) * margin + 1, (size.shapes + size.polygons) * margin);
    WorkBudget budget{options.stop, hardWorkLimit(options)};

    if (const int step = slicingStep(program, settings, sizes); step > 0) {
        if (const std::optional<SlicedWord> sliced = sliceWord(program, settings, step, options)) {
            const auto bufferLimit =
                static_cast<std::uint64_t>(std::max(Limits{options}.bytesOf(size) / 10, minBufferBytes));
            drawSlices(program, settings, *sliced, output, budget, bufferLimit, options.threads);
            return toOutput(output, output.totals, sliced->unslicedModules, sliced->end);
        }
    }

    Turtle turtle(settings, settings.start, output.part, output.polygonPool);
    WorkMeter meter(budget);
    Expander expander(program, turtle, meter);
    expander.growAxiom();
    return toOutput(output, turtle.totals, expander.modules(), turtle.state.position);
}

TurtleOutput drawWord(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                      const Word& word) {
    if (!word.ids.empty() || !word.presences.empty() || program.features.has(Feature::LightColors) ||
        options.namesThings) {
        return drawTracked(program, settings, options, word);
    }
    GeometryBuffer output(hardByteLimit(options));
    output.part.reserve(static_cast<double>(word.size()) + 1, 0);
    Turtle turtle(settings, settings.start, output.part, output.polygonPool);
    WorkBudget budget{options.stop, hardWorkLimit(options)};
    forEachDrawn(program, word, budget, turtle);
    return toOutput(output, turtle.totals, word.size(), turtle.state.position);
}

} // namespace linden
