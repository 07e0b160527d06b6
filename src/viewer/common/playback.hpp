#pragma once

#include "scene/growth_player.hpp"

#include <memory>
#include <optional>

namespace linden {

/// The growth and wind animations. The text changes only when they stop.
struct Playback {
    bool growing = false;
    /// Shown in place of the scene's own, while growing and until the text has caught up. A scene that ages has the
    /// second, and any other the first.
    std::optional<double> growth;
    std::optional<double> age;
    bool windy = false;
    /// Seconds, for the wind.
    double time = 0;

    /// For a scene that ages: what makes its stages, and the latest of them.
    std::shared_ptr<GrowthPlayer> player;
    std::shared_ptr<const Scene> stage;

    /// From where the scene was paused, or else from nothing.
    void startGrowing(const Scene& scene);
    /// Growth waits for a stage that is not ready. Throws the ModelError of one that cannot be grown.
    void advance(const std::shared_ptr<const Scene>& scene, double seconds);
    [[nodiscard]] bool fullyGrown() const;
    /// Leaves the growth to the text again.
    void release();
    /// The scene at this moment.
    std::shared_ptr<const Scene> applyTo(const std::shared_ptr<const Scene>& scene) const;
};

} // namespace linden
