#include "scene/ground.hpp"

#include "scene/scene.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr double eyeHeightPerTreeSize = 0.07;
constexpr double clearancePerDistance = 0.03;
/// Enough for a grazing ray to cross the field a few times.
constexpr int mostHitSteps = 16384;

/// The least height of this camera's eye. It nears the ground with the zoom, so that a trunk's foot can be examined.
double lowestEye(const Camera& camera, const GroundLimit& ground) {
    return ground.surface.heightAt(camera.eye()) + std::min(clearancePerDistance * camera.distance, ground.eyeHeight);
}

bool eyeTooLow(const Camera& camera, const std::optional<GroundLimit>& ground) {
    const double level = ground ? ground->surface.heightAt(camera.eye()) : 0;
    // The margin covers rounding, so that a corrected camera is not corrected again.
    return ground && !camera.orthographic && camera.eye().y - level < 0.999 * (lowestEye(camera, *ground) - level);
}

} // namespace

Ground::Ground(std::shared_ptr<const Heightfield> field, double side, double relief, double level)
    : level_(level - relief * field->at(0, 0)), field_(std::move(field)), cell_(side / field_->side()),
      relief_(relief) {}

glm::dvec3 Ground::normalAt(const glm::dvec3& point) const {
    if (!field_) {
        return {0, 1, 0};
    }
    const glm::dvec2 place = cellsAt(point);
    const auto slope = [&](glm::dvec2 step) {
        return (field_->at(place + step) - field_->at(place - step)) * relief_ / (2 * cell_);
    };
    return glm::normalize(glm::dvec3{-slope({1, 0}), 1, -slope({0, 1})});
}

glm::dvec2 Ground::heightsOver(const glm::dvec3& corner, double side) const {
    return field_ ? level_ + relief_ * field_->rangeOver(cellsAt(corner), side / cell_) : glm::dvec2{level_};
}

std::optional<double> Ground::hit(const glm::dvec3& origin, const glm::dvec3& direction) const {
    if (!field_) {
        return direction.y < -1e-9 ? std::optional((level_ - origin.y) / direction.y) : std::nullopt;
    }
    // Sphere tracing: the gap cannot close faster than the steepest slope allows. From below, it goes backward.
    const auto gapAt = [&](double along) {
        return origin.y + along * direction.y - heightAt(origin + along * direction);
    };
    const double side = gapAt(0) < 0 ? -1 : 1;
    const double closing =
        std::abs(direction.y) + std::hypot(direction.x, direction.z) * field_->steepest() * relief_ / cell_ + 1e-300;
    const double leastStep = cell_ / (4 * glm::length(direction));
    double before = 0;
    double after = 0;
    for (int step = 0; side * gapAt(after) > 0; ++step) {
        const double height = origin.y + after * direction.y;
        if (step == mostHitSteps || (direction.y >= 0 && (height > highest() || height < lowest()))) {
            return std::nullopt;
        }
        before = after;
        after += side * std::max(side * gapAt(after) / closing, leastStep);
    }
    for (int halving = 0; halving < 40; ++halving) {
        const double middle = (before + after) / 2;
        (side * gapAt(middle) > 0 ? before : after) = middle;
    }
    return after;
}

Ground Ground::inSpace(const glm::dvec3& origin, double scale) const {
    Ground moved = *this;
    moved.level_ = (level_ - origin.y) * scale;
    moved.corner_ = (corner_ - glm::dvec2{origin.x, origin.z}) * scale;
    moved.cell_ *= scale;
    moved.relief_ *= scale;
    return moved;
}

std::optional<GroundLimit> groundOf(const Scene& scene) {
    if (scene.fractal || !scene.look.outdoors()) {
        return std::nullopt;
    }
    return GroundLimit{scene.ground, eyeHeightPerTreeSize * scene.specimenSize, scene.forest.has_value()};
}

double lowestPitch(const Camera& camera, const GroundLimit& ground) {
    const double sine = (lowestEye(camera, ground) - camera.pivot.y) / camera.distance;
    return glm::degrees(std::asin(std::clamp(sine, -1.0, 1.0)));
}

Camera liftedAboveGround(Camera camera, const std::optional<GroundLimit>& ground) {
    if (ground && eyeTooLow(camera, ground)) {
        camera.pivot.y += lowestEye(camera, *ground) - camera.eye().y;
    }
    return camera;
}

Camera tiltedAboveGround(Camera camera, const std::optional<GroundLimit>& ground) {
    if (ground && eyeTooLow(camera, ground)) {
        camera.pitch = std::max(camera.pitch, std::min(lowestPitch(camera, *ground), 0.0));
    }
    return liftedAboveGround(camera, ground);
}

} // namespace linden
