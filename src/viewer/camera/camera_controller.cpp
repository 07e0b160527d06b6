#include "viewer/camera/camera_controller.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr double easeSeconds = 0.35;
constexpr double orbitDegreesPerHeight = 240;
constexpr double lookDegreesPerHeight = 90;
constexpr double zoomPerNotch = 0.85;
constexpr double speedPerNotch = 1.25;
/// The zoom's limits, in scene sizes.
constexpr double minDistance = 1e-10;
constexpr double maxDistance = 200;

void turn(Camera& camera, glm::dvec2 degrees) {
    camera.yaw = std::remainder(camera.yaw - degrees.x, 360);
    camera.pitch = std::clamp(camera.pitch + degrees.y, -90.0, 90.0);
}

/// The eye stays where it is.
void movePivotWithin(Camera& camera, double distance) {
    if (distance < camera.distance) {
        camera.pivot += camera.worldFromView()[2] * (camera.distance - distance);
        camera.distance = distance;
    }
}

/// Converts an offset in picture heights to a world offset in the pivot's plane.
glm::dvec3 pivotPlaneOffset(const Camera& camera, glm::dvec2 offset) {
    return camera.worldFromView() * glm::dvec3{offset.x, -offset.y, 0} * (2 * camera.halfHeight());
}

} // namespace

void CameraController::jumpTo(const Camera& camera) {
    start_ = camera_ = goal_ = constrained(camera);
    progress_ = 1;
}

void CameraController::easeTo(const Camera& camera) {
    start_ = camera_;
    goal_ = constrained(camera);
    progress_ = goal_ == camera_ ? 1 : 0;
}

void CameraController::advance(double seconds) {
    progress_ = std::min(progress_ + seconds / easeSeconds, 1.0);
    camera_ = goal_;
    if (easing()) {
        // Cubic ease-out. Pivot and distance share one factor, which keeps a zoom's anchor fixed on screen.
        const double left = std::pow(1 - progress_, 3);
        camera_.pivot = glm::mix(goal_.pivot, start_.pivot, left);
        camera_.distance = glm::mix(goal_.distance, start_.distance, left);
        camera_.yaw += std::remainder(start_.yaw - goal_.yaw, 360) * left;
        camera_.pitch = glm::mix(goal_.pitch, start_.pitch, left);
        camera_.fieldOfView = glm::mix(goal_.fieldOfView, start_.fieldOfView, left);
        // The way between two poses above the ground can pass under it.
        camera_ = tiltedAboveGround(camera_, ground_);
    }
}

void CameraController::setScale(double sceneSize, double specimenSize) {
    sceneSize_ = sceneSize;
    specimenSize_ = specimenSize;
}

void CameraController::setGround(const std::optional<GroundLimit>& ground) {
    ground_ = ground;
    apply([](Camera& /*camera*/) {});
}

void CameraController::setConstraint(std::function<Camera(const Camera&)> confine) {
    constraint_ = std::move(confine);
    apply([](Camera& /*camera*/) {});
}

void CameraController::translate(glm::dvec3 offset) {
    apply([&](Camera& camera) {
        camera.pivot += offset;
        camera = liftedAboveGround(camera, ground_);
    });
}

Camera CameraController::constrained(const Camera& camera) const {
    return tiltedAboveGround(constraint_ ? constraint_(camera) : camera, ground_);
}

double CameraController::clampDistance(double distance) const {
    if (constraint_) {
        return constraint_({.distance = distance, .fieldOfView = goal_.fieldOfView}).distance;
    }
    return std::clamp(distance, sceneSize_ * minDistance, sceneSize_ * maxDistance);
}

std::optional<double> CameraController::lowestEyeAfter(const Camera& camera) const {
    if (!ground_ || camera.orthographic) {
        return std::nullopt;
    }
    return std::min(camera.eye().y, ground_->surface.heightAt(camera.eye()) + ground_->eyeHeight);
}

void CameraController::orbit(glm::dvec2 drag) {
    apply([&](Camera& camera) {
        const std::optional<double> lowest = lowestEyeAfter(camera);
        turn(camera, drag * orbitDegreesPerHeight);
        if (!lowest) {
            return;
        }
        // In a forest the drag is meant to look up, whereas one tree should stay in the middle of the picture.
        if (ground_->wooded) {
            camera.pivot.y += std::max(*lowest - camera.eye().y, 0.0);
        } else {
            camera.pitch = std::max(camera.pitch, lowestPitch(camera, *ground_));
        }
    });
}

void CameraController::spin(double degrees) {
    apply([&](Camera& camera) { turn(camera, {degrees, 0}); });
}

void CameraController::look(glm::dvec2 drag) {
    apply([&](Camera& camera) {
        const glm::dvec3 eye = camera.eye();
        turn(camera, drag * lookDegreesPerHeight);
        camera.pivot += eye - camera.eye();
    });
}

void CameraController::pan(glm::dvec2 drag) {
    translate(-pivotPlaneOffset(camera_, drag));
}

void CameraController::zoom(double notches, glm::dvec2 pointer, const std::optional<glm::dvec3>& surface) {
    const glm::dvec3 anchor = surface.value_or(camera_.pivot + pivotPlaneOffset(camera_, pointer));
    Camera next = goal_;
    next.distance = clampDistance(goal_.distance * std::pow(zoomPerNotch, notches));
    next.pivot = anchor + (goal_.pivot - anchor) * (next.distance / goal_.distance);
    easeTo(next);
}

double CameraController::openPace() const {
    return std::min(0.5 * camera_.distance, specimenSize_);
}

void CameraController::fly(glm::dvec3 direction, double seconds, double fastest) {
    const double time = seconds * speedFactor_;
    const glm::dmat3 axes = camera_.worldFromView();
    const double reach = 2 * specimenSize_;
    const double pace = std::min(openPace(), fastest);
    glm::dvec3 offset = (axes[0] * direction.x + glm::dvec3{0, direction.y, 0}) * (pace * time);
    if (camera_.orthographic) {
        // Moving ahead would change nothing that can be seen.
        const double factor = std::exp(-direction.z * time);
        apply([&](Camera& camera) { camera.distance = clampDistance(camera.distance * factor); });
    } else {
        glm::dvec3 ahead = axes[2] * (-direction.z * pace * time);
        if (const std::optional<double> lowest = lowestEyeAfter(camera_)) {
            ahead.y = std::max(ahead.y, *lowest - camera_.eye().y);
        }
        offset += ahead;
        // Among the trees of a forest, a drag should turn about one nearby.
        apply([&](Camera& camera) { movePivotWithin(camera, direction.z > 0 ? reach : camera.distance); });
    }
    translate(offset);
}

void CameraController::changeSpeed(double notches) {
    speedFactor_ = std::clamp(speedFactor_ * std::pow(speedPerNotch, notches), 1e-3, 100.0);
}

void CameraController::focusOn(glm::dvec3 point) {
    Camera next = goal_;
    next.pivot = point;
    if (!next.orthographic) {
        next.distance = clampDistance(glm::dot(camera_.eye() - point, camera_.worldFromView()[2]));
    }
    easeTo(next);
}

} // namespace linden
