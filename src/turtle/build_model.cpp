#include "turtle/build_model.hpp"

#include "growth/fast_routes.hpp"
#include "growth/forecaster.hpp"
#include "growth/within_limits.hpp"
#include "turtle/routes.hpp"

namespace linden {
namespace {

/// Past these sizes a model is drawn from shared parts if it can be: in primitives, and in units of work. Wood bends
/// smoothly only within a part, so a plant stays one part for as long as that is quick.
constexpr double largestUnsharedPlant = 200'000;
constexpr double largestUnsharedCurve = 2000;
constexpr double mostUnsharedWork = 5e6;
/// The work that an attempt at sharing may take beyond that of streaming.
constexpr double sharingAllowance = 100'000;

/// Chooses the fastest route that can draw a program.
class RouteChooser {
public:
    RouteChooser(const Grammar& grammar, const Program& program, const TurtleSettings& settings,
                 const GrowthOptions& options)
        : grammar_(grammar), program_(program), settings_(settings), limits_{options} {}

    TurtleOutput run() && {
        try {
            if (canStream(program_)) {
                drawContextFree();
            } else {
                drawByGeneralRoute();
            }
        } catch (TooLarge& excess) {
            excess.fitting = largestFitByAnyRoute(excess.fitting);
            throw refusal(grammar_, program_.iterations, excess, limits_);
        }
        return std::move(*output_);
    }

private:
    /// About a tenth of a second at the default limit.
    [[nodiscard]] std::uint64_t maxSharingEffort() const { return limits_.options.memoryLimit / 64; }

    [[nodiscard]] bool canStream(const Program& program) const {
        return fast_route::depthFirst.includes(featuresOf(program, settings_));
    }

    [[nodiscard]] bool worthSharing(const SizeEstimate& size) const {
        const double largest = program_.uses(Action::Push) ? largestUnsharedPlant : largestUnsharedCurve;
        return size.primitives() > largest || size.work > mostUnsharedWork || !limits_.fits(size);
    }
    bool tryShared(const Program& program, std::uint64_t effort) {
        if (!canShare(program, settings_)) {
            return false;
        }
        try {
            output_ = drawShared(program, settings_, limits_.options, effort);
            return true;
        } catch (const OverLimit&) {
            return false;
        }
    }

    std::optional<int> largestFitByAnyRoute(std::optional<int> unshared) {
        const auto shares = [&](int count) { return tryShared(compileForGrowth(grammar_, count), maxSharingEffort()); };
        const int next = unshared.value_or(-1) + 1;
        const int bad = std::min(program_.iterations, maxSharedIterations + 1);
        return next < bad && shares(next) ? bisectCounts(next, bad, shares) : unshared;
    }

    void drawContextFree() {
        const std::vector<SizeEstimate> rough = forecastForLimits(program_, limits_.options, SampleSize::Small);
        const SizeEstimate size = extrapolate(rough, program_.iterations);
        const double effort = std::min(static_cast<double>(maxSharingEffort()), size.work + sharingAllowance);
        if (!worthSharing(size) || !tryShared(program_, static_cast<std::uint64_t>(effort))) {
            estimateMeshBytes(rough);
            streamWithinLimits(grammar_, program_, rough, limits_, unsharedRoute());
        }
    }

    void drawByGeneralRoute() {
        if (program_.uses(Action::OpenPolygon)) {
            estimateMeshBytes(forecastSizes(grammar_, program_.iterations, limits_.options));
        }
        try {
            output_ = drawWord(program_, settings_, limits_.options, deriveWithinLimits(program_, limits_));
        } catch (const OverLimit&) {
            throw TooLarge(std::nullopt,
                           largestFitByTrial(grammar_, program_.iterations, limits_.options, unsharedRoute()));
        }
    }

    Route unsharedRoute() {
        return [this](const Program& program, const GrowthOptions& options, std::span<const SizeEstimate> sizes) {
            try {
                output_ = canStream(program)
                              ? drawStreamed(program, settings_, options, sizes)
                              : drawWord(program, settings_, options, deriveWithinLimits(program, {options}));
            } catch (const TooLarge&) {
                throw OverLimit{};
            }
        };
    }

    /// Where polygons could pass the limit, draws an early step to learn what theirs take.
    void estimateMeshBytes(std::span<const SizeEstimate> sizes) {
        const auto moves = [](const SizeEstimate& size) { return size.segments + size.moves; };
        if (!program_.uses(Action::OpenPolygon) ||
            moves(sizes.back()) * PolygonPool::bytesPerMesh < limits_.maxBytes()) {
            return;
        }
        const double most = limits_.maxBytes() / 8192;
        const auto later = std::ranges::find_if(
            sizes, [&](const SizeEstimate& size) { return moves(size) > most || size.work > 100 * most; });
        const std::span early(sizes.begin(), later);
        if (early.empty() || moves(early.back()) == 0) {
            return;
        }
        try {
            unsharedRoute()(compileForGrowth(grammar_, static_cast<int>(early.size() - 1)), limits_.options, early);
            limits_.meshBytesPerMove = static_cast<double>(output_->polygonPool.bytes()) / moves(early.back());
        } catch (const OverLimit&) {
            // The grown model will find that too.
            return;
        } catch (const ModelError&) {
            // And this, unless the mistake lies in a meaning that only early steps draw.
            return;
        }
    }

    const Grammar& grammar_;
    const Program& program_;
    const TurtleSettings& settings_;
    Limits limits_;
    std::optional<TurtleOutput> output_;
};

} // namespace

Model buildModel(const Grammar& grammar, const GrowthOptions& options) {
    Program program = compile(grammar, chooseIterations(grammar, options),
                              options.namesThings ? FeatureSet{Feature::Ancestry} : FeatureSet{});
    if (options.steps && program.environment) {
        program.derivation = derivationFingerprint(grammar, program);
    }
    const TurtleSettings settings = turtleSettings(grammar, program);
    Model model = finishModel(RouteChooser(grammar, program, settings, options).run(), program, settings, options);
    model.stats.seed = grammar.seed;
    return model;
}

} // namespace linden
