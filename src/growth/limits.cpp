#include "growth/limits.hpp"

#include "growth/forecaster.hpp"
#include "growth/rewriter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace linden {
namespace {

constexpr double megabyte = 1 << 20U;
/// A Joint and a Shape, each with its share of the clusters.
constexpr double jointBytes = 38.3;
constexpr double shapeBytes = 54.3;
/// Joints are numbered in 30 bits.
constexpr double mostGeometryBytes = 0x1p30 * 32;

double geometryLimit(const GrowthOptions& options) {
    return std::min(static_cast<double>(options.memoryLimit), mostGeometryBytes);
}

std::string roughly(double count) {
    if (count >= 1e300) {
        return "more than 1e+300";
    }
    if (count >= 1e15) {
        return fmt::format("about {:.2g}", count);
    }
    constexpr std::array<std::pair<double, const char*>, 3> units{
        {{1e12, "trillion"}, {1e9, "billion"}, {1e6, "million"}}};
    for (const auto& [unit, name] : units) {
        if (count >= unit) {
            return fmt::format("about {:.{}f} {}", count / unit, count < 10 * unit ? 1 : 0, name);
        }
    }
    return fmt::format("about {:.0f}", count);
}

std::string describe(const SizeEstimate& size, Purpose purpose, const GrowthOptions& options) {
    const double megabytes = geometryLimit(options) / megabyte;
    const double shapes = size.shapes + size.polygons;
    const std::string drawn =
        size.segments >= shapes ? roughly(size.segments) + " segments" : roughly(shapes) + " shapes and polygons";
    if (purpose == Purpose::Print) {
        return fmt::format("a word of {} symbols, too much to rewrite and print", roughly(size.modules));
    }
    if (tooManyToCount(size)) {
        return fmt::format("{}, too many to count",
                           size.segments + shapes > 0 ? drawn : roughly(size.modules) + " symbols");
    }
    if (geometryBytes(size) > geometryLimit(options)) {
        return fmt::format("{}, which take {} MB where the limit is {:.0f} MB", drawn,
                           roughly(geometryBytes(size) / megabyte), megabytes);
    }
    return fmt::format("a word of {} symbols, more rewriting than the limit of {:.0f} MB allows", roughly(size.modules),
                       megabytes);
}

SizeEstimate measure(const Program& program, const Word& word, const GrowthOptions& options) {
    SizeEstimate size{.modules = static_cast<double>(word.size())};
    const auto count = [&](const Item& item, const double*) { addDrawn(size, item, 1); };
    WorkBudget budget{options.stop, workLimit(options)};
    forEachDrawn(program, word, budget, count);
    return size;
}

/// The most that one module can be drawn as.
double mostBytesPerModule(const Program& program) {
    std::size_t longest = 1;
    for (const ModuleType& type : program.types) {
        for (const Production& meaning : type.meanings) {
            longest = std::max(longest, meaning.successor.size());
        }
    }
    return static_cast<double>(longest) * geometryBytes({.polygons = 1});
}

} // namespace

std::uint64_t workLimit(const GrowthOptions& options) {
    return options.memoryLimit / 2;
}

double jointCount(const SizeEstimate& size) {
    // A segment that follows a move needs a joint to start from.
    return size.segments + std::min(size.moves, size.segments);
}

double geometryBytes(const SizeEstimate& size) {
    return jointCount(size) * jointBytes + (size.shapes + size.polygons) * shapeBytes;
}

bool tooManyToCount(const SizeEstimate& size) {
    return std::max({size.modules, size.segments, size.shapes, size.polygons}) >= 0x1p63;
}

bool fits(const SizeEstimate& size, Purpose purpose, const GrowthOptions& options) {
    return size.work <= static_cast<double>(workLimit(options)) &&
           (purpose == Purpose::Print || geometryBytes(size) <= geometryLimit(options));
}

std::vector<SizeEstimate> forecastForLimits(const Program& program, const GrowthOptions& options) {
    // Past the limit on work, more steps serve only the shared route and the message, and those need few.
    int stepsPastLimit = 0;
    return followGrowth(program, options.stop, 100'000'000, [&](const SizeEstimate& size) {
        stepsPastLimit += size.work > static_cast<double>(workLimit(options)) ? 1 : 0;
        return stepsPastLimit > 1000 || size.work > 1e100;
    });
}

std::optional<int> largestFit(const std::vector<SizeEstimate>& sizes, int iterations, Purpose purpose,
                              const GrowthOptions& options) {
    for (int step = std::min(iterations, static_cast<int>(sizes.size())) - 1; step >= 0; --step) {
        if (fits(sizes[static_cast<std::size_t>(step)], purpose, options)) {
            return step;
        }
    }
    return std::nullopt;
}

std::optional<int> largestFitByTrial(const Grammar& grammar, int iterations, const GrowthOptions& options,
                                     const std::function<void(const Program&, const GrowthOptions&)>& attempt) {
    GrowthOptions small = options;
    small.memoryLimit /= 16;
    int good = -1;
    int bad = iterations;
    // Near enough is good enough when the counts are large.
    while (bad - good > 1 + good / 8) {
        const int middle = std::min(good + (bad - good) / 2, 4 * good + 20);
        try {
            attempt(compileForGrowth(grammar, middle), small);
            good = middle;
        } catch (const OverLimit&) {
            bad = middle;
        }
    }
    return good < 0 ? std::nullopt : std::optional(good);
}

ModelError refusal(const Grammar& grammar, int iterations, const std::optional<SizeEstimate>& size,
                   std::optional<int> fitting, Purpose purpose, const GrowthOptions& options) {
    const Setting* line = grammar.settings.find("iterations");
    const Location location = line != nullptr          ? line->location
                              : !grammar.axiom.empty() ? grammar.axiom.front().location
                                                       : Location{};
    const std::string what = size ? describe(*size, purpose, options)
                                  : fmt::format("more geometry or rewriting than the limit of {:.0f} MB allows",
                                                geometryLimit(options) / megabyte);
    std::string remedy = fitting ? fmt::format("use {} iterations or fewer", *fitting) : "shorten the axiom";
    if (!size || purpose == Purpose::Print || !tooManyToCount(*size)) {
        remedy += ", or raise the limit with --max-memory MB";
    }
    return {location, fmt::format("{} iterations would make {}; {}", iterations, what, remedy)};
}

Word deriveWithinLimits(const Grammar& grammar, const Program& program, Purpose purpose, const GrowthOptions& options) {
    const auto longest = static_cast<double>(longestWord(program, options.memoryLimit));
    const auto forecast = [&] {
        return followGrowth(program, options.stop, 20'000'000,
                            [](const SizeEstimate& size) { return size.work > 1e100; });
    };
    const double surelyDrawable =
        purpose == Purpose::Draw ? geometryLimit(options) / mostBytesPerModule(program) : longest;
    Word word = axiomWord(program);
    Rewriter rewriter(program, options.memoryLimit);
    WorkBudget budget{options.stop, workLimit(options)};
    std::optional<int> fitting;
    // An excerpt can miss a signal, so only the real word decides, and the limit on work keeps that short.
    try {
        for (int step = 0;; ++step) {
            const bool drawable = static_cast<double>(word.size()) <= surelyDrawable ||
                                  fits(measure(program, word, options), purpose, options);
            fitting = drawable ? step : fitting;
            if (step == program.iterations || !rewriter.rewrite(word, step, budget)) {
                if (drawable) {
                    return word;
                }
                throw refusal(grammar, program.iterations, measure(program, word, options), fitting, purpose, options);
            }
        }
    } catch (const OverLimit&) {
        SizeEstimate size = extrapolate(forecast(), program.iterations);
        size.modules = std::max(size.modules, static_cast<double>(word.size()));
        throw refusal(grammar, program.iterations, size, fitting, purpose, options);
    }
}

} // namespace linden
