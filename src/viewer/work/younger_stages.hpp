#pragma once

#include "scene/scene_builder.hpp"
#include "viewer/common/worker.hpp"

namespace linden {

/// Shows the steps of a long derivation as they finish. It builds them from the StepCache, on a thread of its own.
class YoungerStages {
public:
    explicit YoungerStages(MainThreadQueue& mainQueue) : mainQueue_(mainQueue) {}

    /// Sets `options.stepKept` for a build of the grammar. A stage takes its place in `previous`, if that is the last
    /// scene of the same model, so that the ground and the camera stay.
    void watch(const Grammar& grammar, FileAccess files, std::shared_ptr<const Scene> previous, GrowthOptions& options);
    /// Drops the stage, and any that is on its way.
    void clear();

    /// Null until a derivation has run for a while.
    [[nodiscard]] const std::shared_ptr<const Scene>& latest() const { return latest_; }

private:
    struct Build;

    void start(const std::shared_ptr<const Build>& build, int step);

    MainThreadQueue& mainQueue_;
    std::shared_ptr<const Build> watched_;
    std::shared_ptr<const Scene> latest_;
    bool building_ = false;
    Worker worker_;
};

} // namespace linden
