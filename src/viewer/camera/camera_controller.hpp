#pragma once

#include "scene/camera.hpp"
#include "scene/ground.hpp"

#include <cmath>
#include <functional>
#include <optional>

namespace linden {

/// Orbit, pan, zoom and fly controls, with no window or scene. Drags are in picture heights, to the right and down.
class CameraController {
public:
    [[nodiscard]] const Camera& camera() const { return camera_; }
    /// The pose that the current easing ends at.
    [[nodiscard]] const Camera& goal() const { return goal_; }
    [[nodiscard]] bool easing() const { return progress_ < 1; }

    void jumpTo(const Camera& camera);
    void easeTo(const Camera& camera);
    void advance(double seconds);

    /// The size of the whole scene limits the zoom, and that of one tree in it sets the pace of flight.
    void setScale(double sceneSize, double specimenSize);
    /// Keeps the eye of every later perspective pose above this ground.
    void setGround(const std::optional<GroundLimit>& ground);
    /// Passes every later pose through `confine`, which replaces the zoom limits. It may be empty.
    void setConstraint(std::function<Camera(const Camera&)> confine);

    /// Turns around the pivot.
    void orbit(glm::dvec2 drag);
    void spin(double degrees);
    /// Turns around the eye.
    void look(glm::dvec2 drag);
    /// What lies at the pivot's depth follows the pointer.
    void pan(glm::dvec2 drag);
    /// The point under the pointer stays there: `surface` if the model is, else the one at the pivot's depth.
    /// `pointer` is from the middle of the picture.
    void zoom(double notches, glm::dvec2 pointer, const std::optional<glm::dvec3>& surface);
    /// `direction` is to the right, toward the sky and ahead. `fastest` limits the pace, before the user's factor.
    void fly(glm::dvec3 direction, double seconds, double fastest = HUGE_VAL);
    /// In world units a second, with nothing near.
    [[nodiscard]] double openPace() const;
    /// Slides along the ground where it meets it.
    void translate(glm::dvec3 offset);
    void changeSpeed(double notches);
    [[nodiscard]] double speedFactor() const { return speedFactor_; }
    /// Brings the point to the middle of the picture, to be orbited from now on.
    void focusOn(glm::dvec3 point);

private:
    /// Changes the start, current and goal poses alike, so that input acts at once during easing.
    template <class Change>
    void apply(const Change& change) {
        for (Camera* camera : {&start_, &camera_, &goal_}) {
            change(*camera);
            *camera = constrained(*camera);
        }
    }
    [[nodiscard]] Camera constrained(const Camera& camera) const;
    [[nodiscard]] double clampDistance(double distance) const;
    /// A flight, or an orbit in a forest, stops descending at eye height, or where it is if that is lower.
    [[nodiscard]] std::optional<double> lowestEyeAfter(const Camera& camera) const;

    Camera start_;
    Camera camera_;
    Camera goal_;
    double progress_ = 1;
    double sceneSize_ = 1;
    double specimenSize_ = 1;
    std::optional<GroundLimit> ground_;
    double speedFactor_ = 1;
    std::function<Camera(const Camera&)> constraint_;
};

} // namespace linden
