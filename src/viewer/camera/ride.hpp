#pragma once

#include "scene/camera.hpp"
#include "scene/scene.hpp"

#include <vector>

namespace linden {

/// A camera's journey beside a curve, from its start.
class Ride {
public:
    /// Whether the scene is one curve, with no branches to choose between.
    static bool suits(const Scene& scene);

    explicit Ride(const Scene& scene);

    void advance(double seconds);
    [[nodiscard]] bool finished() const;
    [[nodiscard]] const Camera& camera() const { return camera_; }

private:
    /// The path with its corners rounded, so many segments from the start.
    [[nodiscard]] glm::dvec3 pointAt(double along) const;
    /// `turn` is how much of the way toward the path's direction the camera turns.
    void pose(double turn);

    std::vector<glm::dvec3> points_;
    double step_ = 0;
    bool flat_;
    double along_ = 0;
    Camera camera_;
};

} // namespace linden
