#pragma once

#include "scene/ageing.hpp"

#include <future>

namespace linden {

/// Plays a scene's growth in real time. For each step it makes models that morph from the one stage to the next, on
/// another thread, while the step before is shown. Its functions throw the ModelError of a stage that cannot be grown.
class GrowthPlayer {
public:
    /// The scene must have an Ageing. Playing starts from `age`.
    GrowthPlayer(const std::shared_ptr<const Scene>& scene, double age);
    ~GrowthPlayer();
    GrowthPlayer(const GrowthPlayer&) = delete;
    GrowthPlayer& operator=(const GrowthPlayer&) = delete;

    /// Whether the scene has the same models, though its colours, light or wind may be others.
    [[nodiscard]] bool suits(const Scene& scene) const;

    /// The scene at that age, or at the greatest that is ready; null if none is. Ages must not decrease.
    std::shared_ptr<const Scene> advance(const std::shared_ptr<const Scene>& scene, double age);
    /// The scene at any age, however long that takes.
    std::shared_ptr<const Scene> waitFor(const std::shared_ptr<const Scene>& scene, double age);

private:
    /// From one age to another.
    struct Span {
        double from = 0;
        double to = 0;
        SpecimenModels morphs;
        /// The stage at `to`, which the next span starts from.
        SpecimenModels last;
    };

    void restartAt(double age);
    void prepare(double from, SpecimenModels first);
    void takeNext();
    [[nodiscard]] std::shared_ptr<const Scene> sceneAt(const std::shared_ptr<const Scene>& scene, double age) const;

    std::shared_ptr<const Scene> scene_;
    /// Iterations to a span.
    double stride_;
    std::optional<Span> shown_;
    std::stop_source stop_;
    double nextFrom_ = 0;
    std::future<Span> next_;
};

/// How long the growth of a scene with an Ageing takes to play.
double secondsToGrow(const Scene& scene);

} // namespace linden
