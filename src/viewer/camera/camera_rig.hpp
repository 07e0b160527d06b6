#pragma once

#include "scene/fly_through.hpp"
#include "scene/proximity.hpp"
#include "viewer/camera/camera_controller.hpp"
#include "viewer/camera/ride.hpp"

#include <cstdint>
#include <memory>
#include <optional>

namespace linden {

/// Why the scene changed, which decides how the camera responds.
enum class SceneChange : std::uint8_t {
    /// Another model: it opens with its own view.
    Opened,
    /// A control was used: the camera reframes, unless the user has moved it.
    Adjusted,
    /// As Adjusted, and an edit to the `camera` setting takes effect.
    Typed,
    /// The file changed on disk: the camera stays.
    Reloaded,
};

/// The view that the window opens with: that of `render`, unless its eye is too low.
Camera openingView(const Scene& scene, double aspect);

/// Owns the camera, and does its automatic moves: framing, the turntable, the ride and the fly-through.
class CameraRig {
public:
    [[nodiscard]] const Camera& camera() const { return controller_.camera(); }
    [[nodiscard]] const Camera& goal() const { return controller_.goal(); }
    [[nodiscard]] double speedFactor() const { return controller_.speedFactor(); }
    /// The controller, for direct input. This ends a ride or a fly-through.
    CameraController& takeControl();
    /// Walks, or flies at a pace that falls near surfaces. `direction` is to the right, toward the sky and ahead.
    void travel(glm::dvec3 direction, double seconds);

    void show(std::shared_ptr<const Scene> scene, SceneChange change);
    void setAspect(double aspect);
    void advance(double seconds);
    [[nodiscard]] bool moving() const { return controller_.easing() || turntable_ || ride_ || flight_; }

    /// Whether the view is still the one that the text itself gives.
    [[nodiscard]] bool untouched() const { return goal() == viewOfText_; }
    /// Whether the user has not panned, zoomed or flown since the scene was last framed.
    [[nodiscard]] bool framed() const;
    /// This view, reframed if need be for another aspect ratio.
    [[nodiscard]] Camera cameraFor(double aspect) const;

    /// Whether the scene can be seen from any side, and not only face-on.
    [[nodiscard]] bool canOrbit() const;
    [[nodiscard]] bool atZoomLimit() const;

    void frameAll();
    void turnTo(double yaw, double pitch);
    void setOrthographic(bool orthographic);

    [[nodiscard]] bool turntable() const { return turntable_; }
    void setTurntable(bool turning);
    [[nodiscard]] bool canRide() const { return scene_ && Ride::suits(*scene_); }
    [[nodiscard]] bool riding() const { return ride_.has_value(); }
    /// However a ride ends, the camera stays where it is.
    void setRiding(bool riding);
    [[nodiscard]] bool flyingThrough() const { return flight_.has_value(); }
    /// Plays it from its start; with none, stops where the camera is.
    void setFlyThrough(std::optional<FlyThrough> flight);

    [[nodiscard]] bool canWalk() const { return scene_ && groundOf(*scene_); }
    [[nodiscard]] bool walking() const { return walking_; }
    /// A walk starts on the ground under the eye, or nearer to the pivot if that is far off.
    void setWalking(bool walking);

private:
    /// The controller, for a move that takes a walker off the ground.
    CameraController& leaveGround();
    const Proximity& proximity();
    void walk(glm::dvec3 step);
    /// Whether the whole scene is framed, so that another aspect ratio must reframe it.
    [[nodiscard]] bool framesAll() const;
    [[nodiscard]] bool atOpeningView() const { return goal() == opening_; }
    Camera resetToOpeningView();
    Camera reframe(const Camera& camera);
    Camera reframeAfter(const Scene& previous);

    CameraController controller_;
    std::shared_ptr<const Scene> scene_;
    double aspect_ = 1;
    Camera viewOfText_;
    /// The same, but above the ground.
    Camera opening_;
    std::optional<Camera> framing_;
    bool turntable_ = false;
    std::optional<Ride> ride_;
    std::optional<FlyThrough> flight_;
    double flightSeconds_ = 0;
    bool walking_ = false;
    /// Made on the first move in each scene.
    std::optional<Proximity> proximity_;
};

} // namespace linden
