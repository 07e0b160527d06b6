#include "turtle/build_model.hpp"

#include "growth/forecaster.hpp"
#include "growth/guard.hpp"
#include "turtle/finish.hpp"
#include "turtle/routes.hpp"

namespace linden {
namespace {

/// Chooses the route that draws a program.
class Dispatcher {
public:
    Dispatcher(const Grammar& grammar, const Program& program, const TurtleSettings& settings,
               const GrowthOptions& options)
        : grammar_(grammar), program_(program), settings_(settings), limits_{options} {}

    Drawing run() && {
        try {
            if (program_.traits.needsWholeWord) {
                drawWithContext();
            } else {
                drawContextFree();
            }
        } catch (TooLarge& excess) {
            excess.fitting = largestFitByAnyRoute(excess.fitting);
            throw refusal(grammar_, program_.iterations, excess, limits_);
        }
        return std::move(*drawing_);
    }

private:
    /// About a tenth of a second at the default limit.
    [[nodiscard]] std::uint64_t mostSharingEffort() const { return limits_.options.memoryLimit / 64; }

    /// Wood bends smoothly only within a part, so a plant stays in one piece for as long as that is quick.
    [[nodiscard]] bool worthSharing(const SizeEstimate& size) const {
        const double things = size.segments + size.shapes + size.polygons;
        return things > (program_.traits.uses(Action::Push) ? 200'000 : 2000) || size.work > 5e6 || !limits_.fits(size);
    }

    bool tryShared(const Program& program, std::uint64_t effort) {
        if (!canShare(program, settings_)) {
            return false;
        }
        try {
            drawing_ = drawShared(program, settings_, limits_.options, effort);
            return true;
        } catch (const OverLimit&) {
            return false;
        }
    }

    std::optional<int> largestFitByAnyRoute(std::optional<int> unshared) {
        const auto shares = [&](int count) {
            return tryShared(compileForGrowth(grammar_, count), mostSharingEffort());
        };
        const int next = unshared.value_or(-1) + 1;
        const int bad = std::min(program_.iterations, mostSharedIterations + 1);
        return next < bad && shares(next) ? bisectCounts(next, bad, shares) : unshared;
    }

    void drawContextFree() {
        const std::vector<SizeEstimate> glance = forecastForLimits(program_, limits_.options, Care::Glance);
        const SizeEstimate size = extrapolate(glance, program_.iterations);
        // An attempt that fails should cost no more than streaming does.
        const double effort = std::min(static_cast<double>(mostSharingEffort()), size.work + 100'000);
        if (!worthSharing(size) || !tryShared(program_, static_cast<std::uint64_t>(effort))) {
            weighMeshes(glance);
            streamWithinLimits(grammar_, program_, glance, limits_, unsharedRoute());
        }
    }

    void drawWithContext() {
        if (program_.traits.uses(Action::OpenPolygon)) {
            weighMeshes(forecastSizes(grammar_, program_.iterations, limits_.options));
        }
        try {
            drawing_ = drawWord(program_, settings_, limits_.options, deriveWithinLimits(program_, limits_));
        } catch (const OverLimit&) {
            throw TooLarge(std::nullopt,
                           largestFitByTrial(grammar_, program_.iterations, limits_.options, unsharedRoute()));
        }
    }

    Route unsharedRoute() {
        return [this](const Program& program, const GrowthOptions& options, std::span<const SizeEstimate> sizes) {
            try {
                drawing_ = program.traits.needsWholeWord
                               ? drawWord(program, settings_, options, deriveWithinLimits(program, {options}))
                               : drawStreamed(program, settings_, options, sizes);
            } catch (const TooLarge&) {
                throw OverLimit{};
            }
        };
    }

    /// Where polygons could pass the limit, draws a young model to learn what theirs take.
    void weighMeshes(std::span<const SizeEstimate> sizes) {
        const auto strokes = [](const SizeEstimate& size) { return size.segments + size.moves; };
        if (!program_.traits.uses(Action::OpenPolygon) ||
            strokes(sizes.back()) * Outlines::bytesOfAMesh < limits_.mostBytes()) {
            return;
        }
        const double most = limits_.mostBytes() / 8192;
        const auto older = std::ranges::find_if(
            sizes, [&](const SizeEstimate& size) { return strokes(size) > most || size.work > 100 * most; });
        const std::span young(sizes.begin(), older);
        if (young.empty() || strokes(young.back()) == 0) {
            return;
        }
        try {
            unsharedRoute()(compileForGrowth(grammar_, static_cast<int>(young.size() - 1)), limits_.options, young);
            limits_.meshBytesPerStroke = static_cast<double>(drawing_->outlines.bytes()) / strokes(young.back());
        } catch (const OverLimit&) {
            // The grown model will find that too.
            return;
        } catch (const ModelError&) {
            // And this, unless the mistake lies in a meaning that only young models draw.
            return;
        }
    }

    const Grammar& grammar_;
    const Program& program_;
    const TurtleSettings& settings_;
    Limits limits_;
    std::optional<Drawing> drawing_;
};

} // namespace

Model buildModel(const Grammar& grammar, const GrowthOptions& options) {
    const Program program = compile(grammar, chooseIterations(grammar, options));
    const TurtleSettings settings = turtleSettings(grammar, program);
    Model model = finishModel(Dispatcher(grammar, program, settings, options).run(), program, settings, options);
    model.stats.seed = grammar.seed;
    return model;
}

} // namespace linden
