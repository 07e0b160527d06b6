#include "viewer/work/younger_stages.hpp"

#include "growth/envelope_file.hpp"
#include "scene/ageing.hpp"
#include "scene/framing.hpp"
#include "turtle/build_model.hpp"

#include <chrono>
#include <tuple>
#include <utility>

namespace linden {
namespace {

/// A quicker derivation shows no stages, and a longer one at most one in this time.
constexpr std::chrono::milliseconds stageInterval{150};

} // namespace

struct YoungerStages::Build {
    Grammar grammar;
    FileAccess files;
    std::shared_ptr<const Scene> previous;
    GrowthOptions options;

    [[nodiscard]] std::shared_ptr<const Scene> stageAt(int step, const std::stop_token& stop) const {
        Grammar younger = grammar;
        younger.iterations = step;
        younger.iterationFraction = 0;
        GrowthOptions own = options;
        own.stop = stop;
        // The derivation has the other cores.
        own.threads = 1;
        if (previous && previous->ageing && !previous->forest &&
            std::ranges::equal(younger.shapes, previous->grammar.shapes, [](const auto& one, const auto& other) {
                return one.name == other.name && one.file == other.file;
            })) {
            younger.shapes = previous->grammar.shapes;
            loadEnvelopeMesh(younger, ModelFiles(files), stop);
            return withModels(previous, {std::make_shared<Model>(buildModel(younger, own))}, step);
        }
        std::shared_ptr<const Scene> scene = SceneBuilder().build(std::move(younger), own, ModelFiles(files));
        // The window could not survive a mistake in the camera.
        std::ignore = cameraSetting(*scene);
        return scene;
    }
};

void YoungerStages::watch(const Grammar& grammar, FileAccess files, std::shared_ptr<const Scene> previous,
                          GrowthOptions& options) {
    watched_.reset();
    // A forest derives one tree after another, and a paused model is not to be seen older than it is.
    if (!grammar.iterations || grammar.settings.find("forest") != nullptr ||
        grammar.settings.find("shown age") != nullptr) {
        return;
    }
    watched_ = std::make_shared<Build>(Build{grammar, std::move(files), std::move(previous), options});
    using Clock = std::chrono::steady_clock;
    const auto due = std::make_shared<Clock::time_point>(Clock::now() + stageInterval);
    options.stepKept = [this, build = watched_, due](int step) {
        if (Clock::now() >= *due && step < *build->grammar.iterations) {
            *due = Clock::now() + stageInterval;
            mainQueue_.post([this, build, step] { start(build, step); });
        }
    };
}

void YoungerStages::start(const std::shared_ptr<const Build>& build, int step) {
    if (build != watched_ || std::exchange(building_, true)) {
        return;
    }
    worker_.post([this, build, step](const std::stop_token& stop) {
        std::shared_ptr<const Scene> stage;
        try {
            stage = build->stageAt(step, stop);
        } catch (const std::exception&) { // NOLINT(bugprone-empty-catch)
            // The build itself reports what concerns the user.
        }
        mainQueue_.post([this, build, stage] {
            building_ = false;
            latest_ = stage && build == watched_ ? stage : latest_;
        });
    });
}

void YoungerStages::clear() {
    worker_.cancel();
    watched_.reset();
    latest_.reset();
}

} // namespace linden
