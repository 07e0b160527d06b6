#include "growth/within_limits.hpp"

#include "growth/forecaster.hpp"
#include "growth/tracking_rewriter.hpp"

#include <algorithm>

namespace linden {
namespace {

/// The most work that a forecast may take, depth first and from an excerpt, in the units of a WorkBudget.
constexpr std::uint64_t maxForecastEffort = 60'000'000;
constexpr std::uint64_t maxExcerptEffort = 20'000'000;
/// Work only grows, so the steps past its limit are forecast only to give the message a size.
constexpr int stepsPastWorkLimit = 200;

bool pastAnyLimit(const SizeEstimate& size) {
    return size.work > 1e100;
}

std::optional<int> largestFit(const Grammar& grammar, const Program& program, const std::vector<SizeEstimate>& sizes,
                              const Limits& limits) {
    if (program.features.has(Feature::IterationCount)) {
        // Each count then grows a model of its own.
        return bisectCounts(-1, program.iterations, [&](int count) {
            const Program smaller = compileForGrowth(grammar, count);
            return limits.fits(extrapolate(forecastForLimits(smaller, limits.options, SampleSize::Small), count));
        });
    }
    for (int step = std::min(program.iterations, static_cast<int>(sizes.size())) - 1; step >= 0; --step) {
        if (limits.fits(sizes[static_cast<std::size_t>(step)])) {
            return step;
        }
    }
    return std::nullopt;
}

bool succeeds(const Route& route, const Program& program, const GrowthOptions& options,
              std::vector<SizeEstimate> sizes) {
    if (std::ssize(sizes) <= program.iterations) {
        sizes.push_back(extrapolate(sizes, program.iterations));
    }
    try {
        route(program, options, sizes);
        return true;
    } catch (const OverLimit&) {
        return false;
    }
}

/// The most that one module can be drawn as.
double maxBytesPerModule(const Program& program, const Limits& limits) {
    std::size_t longest = 1;
    for (const ModuleType& type : program.types) {
        for (const Production& meaning : type.meanings) {
            longest = std::max(longest, meaning.successor.size());
        }
    }
    const bool shapes = program.uses(Action::Shape) || program.uses(Action::OpenPolygon);
    return static_cast<double>(longest) * limits.bytesOf({.segments = 1, .shapes = shapes ? 1.0 : 0});
}

} // namespace

std::vector<SizeEstimate> forecastForLimits(const Program& program, const GrowthOptions& options, SampleSize sample) {
    int stepsToSpare = sample == SampleSize::Small ? stepsPastWorkLimit : 0;
    return followGrowth(program, options.stop, sample == SampleSize::Small ? smallSample : largeSample,
                        maxForecastEffort, [&](const SizeEstimate& size) {
                            stepsToSpare -= size.work > static_cast<double>(workLimit(options)) ? 1 : 0;
                            return stepsToSpare < 0 || pastAnyLimit(size);
                        });
}

void streamWithinLimits(const Grammar& grammar, const Program& program, const std::vector<SizeEstimate>& rough,
                        const Limits& limits, const Route& route) {
    const GrowthOptions& options = limits.options;
    SizeEstimate size = extrapolate(rough, program.iterations);
    std::vector<SizeEstimate> closer;
    if (!size.exact) {
        // A small sample can miss a rare module that grows fast, so it is trusted only while the model stays near it.
        GrowthOptions cautious = options;
        const double expected = std::max(limits.bytesOf(size), 2 * size.work);
        const auto limit = static_cast<double>(options.memoryLimit);
        cautious.memoryLimit = static_cast<std::uint64_t>(std::clamp(2 * expected, limit / 16, limit));
        if (expected <= limit / 2 && limits.fits(size) && succeeds(route, program, cautious, rough)) {
            return;
        }
        if (!rough.back().exact) {
            closer = forecastForLimits(program, options, SampleSize::Large);
        }
        const bool decides =
            !closer.empty() && (std::ssize(closer) > program.iterations || !limits.fits(closer.back()));
        if (!decides) {
            closer.clear();
        } else if (std::ssize(closer) > program.iterations || limits.fits(size)) {
            size = extrapolate(closer, program.iterations);
        }
    }
    const std::vector<SizeEstimate>& sizes = closer.empty() ? rough : closer;
    if (!limits.fits(size)) {
        throw TooLarge(size, largestFit(grammar, program, sizes, limits));
    }
    if (!succeeds(route, program, options, sizes)) {
        throw TooLarge(std::nullopt, largestFitByTrial(grammar, program.iterations, options, route));
    }
}

Word deriveWithinLimits(const Program& program, const Limits& limits) {
    const GrowthOptions& options = limits.options;
    const double surelyFits =
        limits.purpose == Purpose::Draw ? limits.maxBytes() / maxBytesPerModule(program, limits) : HUGE_VAL;
    Word word;
    TrackingRewriter rewriter(program, options);
    WorkBudget budget{options.stop, workLimit(options)};
    std::optional<int> fitting;
    // An excerpt can miss a signal, so only the real word decides, and the limit on work keeps that short.
    try {
        for (int step = rewriter.resume(word, budget);; ++step) {
            const SizeEstimate size =
                static_cast<double>(word.size()) <= surelyFits ? SizeEstimate{} : measureWord(program, word, budget);
            fitting = limits.fits(size) ? step : fitting;
            if (step == program.steps() || !rewriter.rewrite(word, step, budget)) {
                if (fitting == step) {
                    return word;
                }
                throw TooLarge(size, fitting);
            }
        }
    } catch (const OverLimit&) {
        const SizeEstimate size = extrapolate(
            followGrowth(program, options.stop, smallSample, maxExcerptEffort, pastAnyLimit), program.steps());
        const bool foreseen =
            !limits.fits(size) || size.modules > static_cast<double>(word.size()) || size.work > 0.8 * budget.limit;
        throw TooLarge(foreseen ? std::optional(size) : std::nullopt, fitting);
    }
}

std::optional<int> largestFitByTrial(const Grammar& grammar, int iterations, const GrowthOptions& options,
                                     const Route& route) {
    GrowthOptions small = options;
    small.memoryLimit /= 32;
    const auto fits = [&](int count) {
        return succeeds(route, compileForGrowth(grammar, count), small, {SizeEstimate{}});
    };
    return bisectCounts(-1, iterations, fits, true);
}

std::optional<int> bisectCounts(int good, int bad, const std::function<bool(int)>& fits, bool rough) {
    while (bad - good > 1 + (rough ? good / 16 : 0)) {
        // What fits is mostly far below what was asked for.
        const int middle = std::min(good + (bad - good) / 2, rough ? 4 * good + 20 : 2 * good + 32);
        (fits(middle) ? good : bad) = middle;
    }
    return good < 0 ? std::nullopt : std::optional(good);
}

} // namespace linden
