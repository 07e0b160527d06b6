#include "growth/guard.hpp"

#include "growth/forecaster.hpp"
#include "growth/rewriter.hpp"

#include <algorithm>

namespace linden {
namespace {

std::optional<int> largestFit(const Grammar& grammar, const Program& program, const std::vector<SizeEstimate>& sizes,
                              const Limits& limits) {
    if (program.traits.iterationsInRules) {
        // Each count then grows a model of its own.
        return bisectCounts(-1, program.iterations, [&](int count) {
            const Program smaller = compileForGrowth(grammar, count);
            return limits.fits(extrapolate(forecastForLimits(smaller, limits.options, Care::Glance), count));
        });
    }
    for (int step = std::min(program.iterations, static_cast<int>(sizes.size())) - 1; step >= 0; --step) {
        if (limits.fits(sizes[static_cast<std::size_t>(step)])) {
            return step;
        }
    }
    return std::nullopt;
}

bool gotThrough(const Route& route, const Program& program, const GrowthOptions& options,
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
double mostBytesPerModule(const Program& program, const Limits& limits) {
    std::size_t longest = 1;
    for (const ModuleType& type : program.types) {
        for (const Production& meaning : type.meanings) {
            longest = std::max(longest, meaning.successor.size());
        }
    }
    const bool shapes = program.traits.uses(Action::Shape) || program.traits.uses(Action::OpenPolygon);
    return static_cast<double>(longest) * limits.bytesOf({.segments = 1, .shapes = shapes ? 1.0 : 0});
}

SizeEstimate measure(const Program& program, const Word& word, WorkBudget& budget) {
    SizeEstimate size{.modules = static_cast<double>(word.size())};
    const auto count = [&](const Item& item, const double*) { addDrawn(size, item, 1); };
    forEachDrawn(program, word, budget, count);
    return size;
}

} // namespace

std::vector<SizeEstimate> forecastForLimits(const Program& program, const GrowthOptions& options, Care care) {
    // Work only mounts, so the steps past its limit serve only the message.
    int stepsToSpare = care == Care::Glance ? 200 : 0;
    return followGrowth(program, options.stop, care == Care::Glance ? smallSample : largeSample, 60'000'000,
                        [&](const SizeEstimate& size) {
                            stepsToSpare -= size.work > static_cast<double>(workLimit(options)) ? 1 : 0;
                            return stepsToSpare < 0 || size.work > 1e100;
                        });
}

void streamWithinLimits(const Grammar& grammar, const Program& program, const std::vector<SizeEstimate>& glance,
                        const Limits& limits, const Route& route) {
    const GrowthOptions& options = limits.options;
    SizeEstimate size = extrapolate(glance, program.iterations);
    std::vector<SizeEstimate> closer;
    if (!size.exact) {
        // A small sample can miss a rare module that grows fast, so it is trusted only while the model stays near it.
        GrowthOptions wary = options;
        const double expected = std::max(limits.bytesOf(size), 2 * size.work);
        const auto limit = static_cast<double>(options.memoryLimit);
        wary.memoryLimit = static_cast<std::uint64_t>(std::clamp(2 * expected, limit / 16, limit));
        if (expected <= limit / 2 && limits.fits(size) && gotThrough(route, program, wary, glance)) {
            return;
        }
        if (!glance.back().exact) {
            closer = forecastForLimits(program, options, Care::Thorough);
        }
        const bool decides =
            !closer.empty() && (std::ssize(closer) > program.iterations || !limits.fits(closer.back()));
        if (!decides) {
            closer.clear();
        } else if (std::ssize(closer) > program.iterations || limits.fits(size)) {
            size = extrapolate(closer, program.iterations);
        }
    }
    const std::vector<SizeEstimate>& sizes = closer.empty() ? glance : closer;
    if (!limits.fits(size)) {
        throw TooLarge(size, largestFit(grammar, program, sizes, limits));
    }
    if (!gotThrough(route, program, options, sizes)) {
        throw TooLarge(std::nullopt, largestFitByTrial(grammar, program.iterations, options, route));
    }
}

Word deriveWithinLimits(const Program& program, const Limits& limits) {
    const GrowthOptions& options = limits.options;
    const double surelyFits =
        limits.purpose == Purpose::Draw ? limits.mostBytes() / mostBytesPerModule(program, limits) : HUGE_VAL;
    Word word = axiomWord(program);
    Rewriter rewriter(program, options.memoryLimit);
    WorkBudget budget{options.stop, workLimit(options)};
    std::optional<int> fitting;
    // An excerpt can miss a signal, so only the real word decides, and the limit on work keeps that short.
    try {
        for (int step = 0;; ++step) {
            const SizeEstimate size =
                static_cast<double>(word.size()) <= surelyFits ? SizeEstimate{} : measure(program, word, budget);
            fitting = limits.fits(size) ? step : fitting;
            if (step == program.iterations || !rewriter.rewrite(word, step, budget)) {
                if (fitting == step) {
                    return word;
                }
                throw TooLarge(size, fitting);
            }
        }
    } catch (const OverLimit&) {
        const auto hopeless = [](const SizeEstimate& size) { return size.work > 1e100; };
        const SizeEstimate size =
            extrapolate(followGrowth(program, options.stop, smallSample, 20'000'000, hopeless), program.iterations);
        const bool foreseen =
            !limits.fits(size) || size.modules > static_cast<double>(word.size()) || size.work > 0.8 * budget.limit;
        throw TooLarge(foreseen ? std::optional(size) : std::nullopt, fitting);
    }
}

std::optional<int> largestFitByTrial(const Grammar& grammar, int iterations, const GrowthOptions& options,
                                     const Route& route) {
    GrowthOptions small = options;
    small.memoryLimit /= 32;
    int good = -1;
    int bad = iterations;
    // Near enough is good enough when the counts are large.
    while (bad - good > 1 + good / 16) {
        const int middle = std::min(good + (bad - good) / 2, 4 * good + 20);
        (gotThrough(route, compileForGrowth(grammar, middle), small, {SizeEstimate{}}) ? good : bad) = middle;
    }
    return good < 0 ? std::nullopt : std::optional(good);
}

std::optional<int> bisectCounts(int good, int bad, const std::function<bool(int)>& fits) {
    while (bad - good > 1) {
        // What fits is mostly far below what was asked for.
        const int middle = std::min(good + (bad - good) / 2, 2 * good + 32);
        (fits(middle) ? good : bad) = middle;
    }
    return good < 0 ? std::nullopt : std::optional(good);
}

} // namespace linden
