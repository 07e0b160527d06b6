// Each leg keeps one point of the view's axis on a straight line, so views around one pivot give an arc, and views from
// one place a turn on the spot. Hermite terms round the corners, and a table of arc lengths evens the pace.
#include "scene/fly_through.hpp"

#include "scene/kinds/fractal.hpp"
#include "scene/viewpoints.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr int samplesPerLeg = 1024;
constexpr double secondsPerLeg = 4;

/// The share of the way from the eye to the pivot at which the two views' axes come closest.
double steadiestAnchor(const Camera& from, const Camera& to) {
    const glm::dvec3 eyeMove = to.eye() - from.eye();
    const glm::dvec3 change = to.pivot - from.pivot - eyeMove;
    const double size = glm::dot(change, change);
    return size > 0 && !from.orthographic ? std::clamp(-glm::dot(eyeMove, change) / size, 0.0, 1.0) : 1;
}

} // namespace

Camera FlyThrough::Leg::unbent(double along) const {
    Camera camera = from;
    camera.yaw = glm::mix(from.yaw, to.yaw, along);
    camera.pitch = glm::mix(from.pitch, to.pitch, along);
    camera.fieldOfView = glm::mix(from.fieldOfView, to.fieldOfView, along);
    camera.distance = from.distance * std::pow(to.distance / from.distance, along);
    // Moving in step with the distance holds the target of a zoom still in the picture.
    const double change = to.distance - from.distance;
    const double moved = std::abs(change) > 1e-3 * from.distance ? (camera.distance - from.distance) / change : along;
    const auto anchorOf = [&](const Camera& view) { return glm::mix(view.eye(), view.pivot, anchor); };
    camera.pivot = glm::mix(anchorOf(from), anchorOf(to), glm::mix(along, moved, anchor)) -
                   camera.worldFromView()[2] * (camera.distance * (1 - anchor));
    return camera;
}

Camera FlyThrough::Leg::at(double along) const {
    const Camera plain = unbent(along);
    const double start = along * (1 - along) * (1 - along);
    const double end = along * along * (along - 1);
    const glm::dvec4 rest = startBend.rest * start + endBend.rest * end;
    Camera camera = plain;
    camera.yaw += rest.x;
    camera.pitch = std::clamp(camera.pitch + rest.y, -90.0, 90.0);
    camera.distance *= std::exp(rest.z);
    camera.fieldOfView = allowedFieldOfView(camera.fieldOfView + rest.w);
    // A bend shrinks with the zoom, or it would carry a close view far from its subject.
    const auto scaled = [&](const Camera& knot) { return std::min(plain.distance / knot.distance, 1.0); };
    camera.pivot += startBend.eye * (start * scaled(from)) + endBend.eye * (end * scaled(to)) +
                    (plain.worldFromView()[2] * plain.distance - camera.worldFromView()[2] * camera.distance);
    return camera;
}

FlyThrough::FlyThrough(const Scene& scene) : ground_(groundOf(scene)), fractal_(scene.fractal) {
    std::vector<Camera> views;
    double nearest = scene.specimenSize;
    for (int number = 1; number <= viewpointCount; ++number) {
        if (std::optional<Camera> view = readViewpoint(scene, number)) {
            if (!views.empty()) {
                view->yaw = views.back().yaw + std::remainder(view->yaw - views.back().yaw, 360);
                view->orthographic = views.back().orthographic;
            }
            nearest = std::min(nearest, view->distance);
            views.push_back(*view);
        }
    }
    if (views.size() < 2) {
        throw ModelError({}, "a fly-through needs two saved views or more; press K at each in the viewer and save the "
                             "model, or add lines such as 'viewpoint 1: 30, 10, 20, 0, 5, 0, 35'");
    }
    turnLength_ = 0.5 * nearest;
    // A view that was saved twice would make a leg with no direction.
    views.erase(std::unique(views.begin(), views.end()), views.end());
    for (std::size_t i = 0; i == 0 || i + 1 < views.size(); ++i) {
        const Camera& next = views[std::min(i + 1, views.size() - 1)];
        legs_.push_back({views[i], next, steadiestAnchor(views[i], next)});
        if (i > 0) {
            roundCorner(legs_[i - 1], legs_[i]);
        }
    }
    lengths_.push_back(0);
    Camera last = atPlace(0);
    for (std::size_t sample = 1; sample <= legs_.size() * samplesPerLeg; ++sample) {
        const Camera next = atPlace(static_cast<double>(sample) / samplesPerLeg);
        lengths_.push_back(lengths_.back() + separation(last, next));
        last = next;
    }
}

double FlyThrough::separation(const Camera& a, const Camera& b) const {
    const double turn = glm::radians(glm::length(glm::dvec2{b.yaw - a.yaw, b.pitch - a.pitch})) +
                        0.5 * std::abs(std::log(b.fieldOfView / a.fieldOfView));
    if (a.orthographic || fractal_) {
        // Nothing here gives a size to go by but the picture's own.
        return glm::length(glm::dvec3{glm::distance(a.pivot, b.pivot) / (2 * a.halfHeight()),
                                      std::log(b.distance / a.distance), turn});
    }
    // The eye's speed is constant, except where the view would then swing round too fast.
    return std::max(glm::distance(a.eye(), b.eye()), turn * turnLength_);
}

void FlyThrough::roundCorner(Leg& before, Leg& after) const {
    constexpr double step = 1e-3;
    struct Velocity {
        Pose change;
        double speed;
    };
    const auto velocity = [&](const Leg& leg, double along) {
        const Camera a = leg.unbent(along - step / 2);
        const Camera b = leg.unbent(along + step / 2);
        const glm::dvec4 rest{b.yaw - a.yaw, b.pitch - a.pitch, std::log(b.distance / a.distance),
                              b.fieldOfView - a.fieldOfView};
        return Velocity{{(b.eye() - a.eye()) / step, rest / step}, separation(a, b) / step};
    };
    const Velocity in = velocity(before, 1);
    const Velocity out = velocity(after, 0);
    if (in.speed <= 0 || out.speed <= 0) {
        return;
    }
    // Both take the mean direction. A long leg takes it at less than its own speed, so as not to swing wide.
    const auto bendOf = [&](const Velocity& own) {
        const double speed = std::min(own.speed, 2 * std::min(in.speed, out.speed)) / 2;
        return Pose{(in.change.eye / in.speed + out.change.eye / out.speed) * speed - own.change.eye,
                    (in.change.rest / in.speed + out.change.rest / out.speed) * speed - own.change.rest};
    };
    before.endBend = bendOf(in);
    after.startBend = bendOf(out);
}

Camera FlyThrough::atPlace(double place) const {
    const std::size_t leg = std::min(static_cast<std::size_t>(place), legs_.size() - 1);
    const Camera camera = legs_[leg].at(place - static_cast<double>(leg));
    return fractal_ ? fractal_->confine(camera) : liftedAboveGround(camera, ground_);
}

Camera FlyThrough::at(double share) const {
    const double length = std::clamp(share, 0.0, 1.0) * lengths_.back();
    const auto next = std::upper_bound(lengths_.begin(), lengths_.end(), length);
    auto sample = static_cast<double>(next - lengths_.begin() - 1);
    if (next != lengths_.end()) {
        sample += (length - next[-1]) / (*next - next[-1]);
    }
    Camera camera = atPlace(sample / samplesPerLeg);
    camera.yaw = std::remainder(camera.yaw, 360);
    return camera;
}

double FlyThrough::seconds() const {
    return secondsPerLeg * static_cast<double>(legs_.size());
}

} // namespace linden
