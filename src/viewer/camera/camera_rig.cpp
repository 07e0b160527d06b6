#include "viewer/camera/camera_rig.hpp"

#include "scene/framing.hpp"
#include "scene/kinds/fractal.hpp"
#include "viewer/camera/walker.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cassert>
#include <utility>

namespace linden {
namespace {

constexpr double turntableDegreesPerSecond = 15;
/// The pace of flight, in distances to the nearest surface a second.
constexpr double pacePerClearance = 1.5;
constexpr double eyeHeightsPerSecond = 1.6;
constexpr double walkingFieldOfView = 55;

/// The pace at which a flight passes through a surface: a segment a second in a curve, and more in a plant's twigs.
double slowestPace(const Scene& scene) {
    const double bySize = 0.04 * scene.specimenSize;
    if (scene.stats.segments == 0 || scene.stats.length <= 0) {
        return bySize;
    }
    const double segment = scene.stats.length / static_cast<double>(scene.stats.segments);
    return std::min(bySize, segment * (scene.specimens.front().model->branches ? 20 : 1));
}

bool sameView(const Scene& a, const Scene& b) {
    return cameraSetting(a) == cameraSetting(b) &&
           a.grammar.settings.text("projection") == b.grammar.settings.text("projection");
}

bool sameBounds(const Scene& a, const Scene& b) {
    return a.extent.min == b.extent.min && a.extent.max == b.extent.max && a.drawnInLines() == b.drawnInLines();
}

Camera frameAboveGround(const Scene& scene, const Camera& camera, double aspect) {
    const std::optional<GroundLimit> ground = groundOf(scene);
    const Camera framing = frameScene(scene, camera, aspect);
    const Camera tilted = tiltedAboveGround(framing, ground);
    // Tilting changes the projected bounds, so frame again.
    return tilted.pitch == framing.pitch ? tilted : tiltedAboveGround(frameScene(scene, tilted, aspect), ground);
}

} // namespace

Camera openingView(const Scene& scene, double aspect) {
    return tiltedAboveGround(openingCamera(scene, aspect), groundOf(scene));
}

CameraController& CameraRig::takeControl() {
    ride_.reset();
    flight_.reset();
    return controller_;
}

CameraController& CameraRig::leaveGround() {
    walking_ = false;
    return takeControl();
}

const Proximity& CameraRig::proximity() {
    return proximity_ ? *proximity_ : proximity_.emplace(scene_);
}

void CameraRig::walk(glm::dvec3 step) {
    controller_.translate(walkedEye(proximity(), *groundOf(*scene_), goal().eye(), step) - goal().eye());
}

void CameraRig::travel(glm::dvec3 direction, double seconds) {
    CameraController& controller = takeControl();
    if (walking_) {
        const glm::dvec3 right = goal().worldFromView()[0];
        const glm::dvec3 way = right * direction.x + glm::cross(glm::dvec3{0, 1, 0}, right) * direction.z;
        const double pace = eyeHeightsPerSecond * groundOf(*scene_)->eyeHeight * speedFactor();
        walk(way * (pace * seconds / std::max(glm::length(way), 1.0)));
        return;
    }
    if (!scene_ || scene_->fractal || camera().orthographic) {
        controller.fly(direction, seconds);
        return;
    }
    // In short steps, or a slow frame would carry the eye into a surface at the pace that it had far from it.
    const int steps = static_cast<int>(std::clamp(std::ceil(4 * seconds * speedFactor()), 1.0, 16.0));
    for (int step = 0; step < steps; ++step) {
        const double clearance = proximity().clearance(camera().eye(), controller.openPace() / pacePerClearance);
        controller.fly(direction, seconds / steps, std::max(pacePerClearance * clearance, slowestPace(*scene_)));
    }
}

Camera CameraRig::resetToOpeningView() {
    viewOfText_ = openingCamera(*scene_, aspect_);
    opening_ = tiltedAboveGround(viewOfText_, groundOf(*scene_));
    const bool placedByText = cameraSetting(*scene_).size() > 2;
    framing_ = placedByText ? std::nullopt : std::optional(opening_);
    return opening_;
}

Camera CameraRig::reframe(const Camera& camera) {
    framing_ = frameAboveGround(*scene_, camera, aspect_);
    return *framing_;
}

Camera CameraRig::reframeAfter(const Scene& previous) {
    // A single tree and a forest open from different angles.
    if (atOpeningView() || opensCloseUp(previous) != opensCloseUp(*scene_)) {
        return resetToOpeningView();
    }
    if (framesAll()) {
        return reframe(goal());
    }
    Camera camera = goal();
    const Camera opening = resetToOpeningView();
    camera.pivot = opening.pivot;
    camera.distance = opening.distance;
    return camera;
}

void CameraRig::show(std::shared_ptr<const Scene> scene, SceneChange change) {
    assert(scene);
    const std::shared_ptr<const Scene> previous = std::exchange(scene_, std::move(scene));
    proximity_.reset();
    controller_.setScale(longestSide(scene_->extent), scene_->specimenSize);
    // The new ground is set last, since a camera that it had moved would no longer count as framed.
    controller_.setGround(std::nullopt);
    if (canOrbit()) {
        controller_.setConstraint({});
    } else {
        turntable_ = false;
        controller_.setConstraint([fractal = scene_->fractal](const Camera& pose) { return fractal->confine(pose); });
    }
    if (!previous || change == SceneChange::Opened) {
        turntable_ = false;
        leaveGround().jumpTo(resetToOpeningView());
    } else if (change == SceneChange::Typed && !sameView(*previous, *scene_)) {
        leaveGround().easeTo(resetToOpeningView());
    } else if (change != SceneChange::Reloaded && !sameBounds(*previous, *scene_)) {
        setRiding(false);
        if (framed()) {
            controller_.easeTo(reframeAfter(*previous));
        }
    }
    controller_.setGround(groundOf(*scene_));
    walking_ &= canWalk();
    if (walking_) {
        walk({});
    }
}

void CameraRig::setAspect(double aspect) {
    if (std::exchange(aspect_, aspect) == aspect || !framed()) {
        return;
    }
    if (atOpeningView()) {
        controller_.easeTo(resetToOpeningView());
    } else if (framesAll()) {
        controller_.easeTo(reframe(goal()));
    }
}

void CameraRig::advance(double seconds) {
    controller_.advance(seconds);
    if (ride_) {
        ride_->advance(seconds);
        controller_.jumpTo(ride_->camera());
        setRiding(!ride_->finished());
    } else if (flight_) {
        flightSeconds_ += seconds;
        controller_.jumpTo(flight_->at(flightSeconds_ / flight_->seconds()));
        if (flightSeconds_ >= flight_->seconds()) {
            flight_.reset();
        }
    } else if (turntable_) {
        controller_.spin(turntableDegreesPerSecond * seconds);
    }
}

bool CameraRig::framed() const {
    return framing_ && framing_->pivot == goal().pivot && framing_->distance == goal().distance;
}

bool CameraRig::framesAll() const {
    return framed() && !(framing_ == opening_ && opensCloseUp(*scene_));
}

Camera CameraRig::cameraFor(double aspect) const {
    return framesAll() && aspect != aspect_ ? frameAboveGround(*scene_, goal(), aspect) : goal();
}

bool CameraRig::canOrbit() const {
    return !scene_ || !scene_->fractal || !scene_->fractal->faceOn;
}

bool CameraRig::atZoomLimit() const {
    return scene_ && scene_->fractal && scene_->fractal->atZoomLimit(goal());
}

void CameraRig::frameAll() {
    if (scene_) {
        leaveGround().easeTo(reframe(goal()));
    }
}

void CameraRig::turnTo(double yaw, double pitch) {
    Camera camera = goal();
    camera.yaw = yaw;
    camera.pitch = pitch;
    turntable_ = false;
    leaveGround().easeTo(framed() ? reframe(camera) : camera);
}

void CameraRig::setOrthographic(bool orthographic) {
    Camera camera = goal();
    camera.orthographic = orthographic;
    leaveGround().easeTo(camera);
}

void CameraRig::setTurntable(bool turning) {
    leaveGround();
    turntable_ = turning;
}

void CameraRig::setRiding(bool riding) {
    if (riding && !ride_ && canRide()) {
        leaveGround();
        turntable_ = false;
        ride_.emplace(*scene_);
    } else if (!riding) {
        ride_.reset();
    }
}

void CameraRig::setFlyThrough(std::optional<FlyThrough> flight) {
    setTurntable(false);
    flight_ = std::move(flight);
    flightSeconds_ = 0;
}

void CameraRig::setWalking(bool walking) {
    if (!walking || walking_ || !canWalk()) {
        walking_ &= walking;
        return;
    }
    setTurntable(false);
    walking_ = true;
    Camera camera = goal();
    const glm::dvec3 back = (camera.eye() - camera.pivot) * glm::dvec3{1, 0, 1};
    const glm::dvec3 place = camera.pivot + back / std::max(glm::length(back) / (2 * scene_->specimenSize), 1.0);
    camera.orthographic = false;
    camera.pitch = std::clamp(camera.pitch, -30.0, -5.0);
    camera.fieldOfView = std::max(camera.fieldOfView, walkingFieldOfView);
    camera.distance = scene_->specimenSize;
    camera.pivot += walkedEye(proximity(), *groundOf(*scene_), place, {}) - camera.eye();
    controller_.easeTo(camera);
}

} // namespace linden
