#include "turtle/build_model.hpp"

#include "growth/forecaster.hpp"
#include "growth/limits.hpp"
#include "turtle/finish.hpp"
#include "turtle/routes.hpp"

namespace linden {
namespace {

/// About a tenth of a second at the default limit.
std::uint64_t mostSharingEffort(const GrowthOptions& options) {
    return options.memoryLimit / 64;
}

/// Wood bends smoothly only within a part, so a plant stays in one piece for as long as that is quick.
bool worthSharing(const Program& program, const SizeEstimate& size) {
    const double things = size.segments + size.shapes + size.polygons;
    return things > (program.traits.uses(Action::Push) ? 200'000 : 2000) || size.work > 5e6;
}

std::optional<Drawing> tryShared(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                                 std::uint64_t effort) {
    try {
        return canShare(program, settings) ? std::optional(drawShared(program, settings, options, effort))
                                           : std::nullopt;
    } catch (const OverLimit&) {
        return std::nullopt;
    }
}

/// The largest count below `iterations` that fits by any route, given the largest that fits unshared.
std::optional<int> largestFitShared(const Grammar& grammar, int iterations, std::optional<int> unshared,
                                    const GrowthOptions& options) {
    int good = unshared.value_or(-1);
    for (int bad = std::min(iterations, mostSharedIterations + 1); bad - good > 1;) {
        const int middle = good + (bad - good) / 2;
        const Program program = compile(grammar, middle);
        (tryShared(program, turtleSettings(grammar, program), options, mostSharingEffort(options)) ? good : bad) =
            middle;
    }
    return good < 0 ? std::nullopt : std::optional(good);
}

Drawing drawContextFree(const Grammar& grammar, const Program& program, const TurtleSettings& settings,
                        const GrowthOptions& options) {
    const int iterations = program.iterations;
    std::vector<SizeEstimate> sizes = forecastForLimits(program, options);
    const SizeEstimate size = extrapolate(sizes, iterations);
    const bool fitsUnshared = fits(size, Purpose::Draw, options);
    if (!fitsUnshared || worthSharing(program, size)) {
        const std::uint64_t most = mostSharingEffort(options);
        const std::uint64_t effort =
            fitsUnshared ? std::min(most, static_cast<std::uint64_t>(size.work) + 100'000) : most;
        if (std::optional<Drawing> drawing = tryShared(program, settings, options, effort)) {
            return std::move(*drawing);
        }
    }
    if (!fitsUnshared) {
        const std::optional<int> unshared = largestFit(sizes, iterations, Purpose::Draw, options);
        throw refusal(grammar, iterations, size, largestFitShared(grammar, iterations, unshared, options),
                      Purpose::Draw, options);
    }
    if (std::ssize(sizes) <= iterations) {
        sizes.push_back(size);
    }
    return drawStreamed(program, settings, options, sizes);
}

Drawing draw(const Grammar& grammar, const Program& program, const TurtleSettings& settings,
             const GrowthOptions& options) {
    try {
        return program.traits.needsWholeWord
                   ? drawWord(program, settings, options, deriveWithinLimits(grammar, program, Purpose::Draw, options))
                   : drawContextFree(grammar, program, settings, options);
    } catch (const OverLimit&) {
        const auto attempt = [&](const Program& smaller, const GrowthOptions& limits) {
            if (smaller.traits.needsWholeWord) {
                drawWord(smaller, settings, limits, deriveWithinLimits(grammar, smaller, Purpose::Draw, options));
            } else {
                drawStreamed(smaller, settings, limits, std::array{SizeEstimate{}});
            }
        };
        throw refusal(grammar, program.iterations, std::nullopt,
                      largestFitByTrial(grammar, program.iterations, options, attempt), Purpose::Draw, options);
    }
}

} // namespace

Model buildModel(const Grammar& grammar, const GrowthOptions& options) {
    const Program program = compile(grammar, chooseIterations(grammar, options));
    const TurtleSettings settings = turtleSettings(grammar, program);
    Model model = finishModel(draw(grammar, program, settings, options), program, settings, options);
    model.stats.seed = grammar.seed;
    return model;
}

} // namespace linden
