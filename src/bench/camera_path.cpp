#include "bench/camera_path.hpp"

#include "base/degrees.hpp"
#include "bench/flight_end.hpp"
#include "scene/framing.hpp"
#include "scene/kinds/fractal.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr double framesPerSecond = 60;
constexpr double orbitDegreesPerFrame = 0.5;
/// The viewer takes six seconds to grow a model.
constexpr double framesToGrow = 6 * framesPerSecond;

/// Pans as fast as an orbit moves a point that is half the picture's height from the pivot. It goes in a circle, so
/// that a long path does not leave the figure.
Camera panned(Camera camera, int frame) {
    const SinCos angle = sinCosDegrees(2 * orbitDegreesPerFrame * frame);
    camera.pivot += camera.halfHeight() / 2 * glm::dvec3{-angle.sin, 1 - angle.cos, 0};
    return camera;
}

/// The distance shrinks by one factor each frame, which looks like a steady speed, and the eye keeps to a straight
/// line.
Camera flown(Camera camera, const Camera& end, double share) {
    const double distance = camera.distance * std::pow(end.distance / camera.distance, share);
    camera.pivot = glm::mix(camera.pivot, end.pivot, (camera.distance - distance) / (camera.distance - end.distance));
    camera.distance = distance;
    return camera;
}

} // namespace

CameraPath::CameraPath(std::shared_ptr<const Scene> scene, glm::ivec2 size, PathMotion motion, int frames)
    : start_{.scene = std::move(scene), .size = size}, motion_(motion), frames_(frames) {
    start_.camera = openingCamera(*start_.scene, static_cast<double>(size.x) / size.y);
    if (motion == PathMotion::Fly) {
        flightEnd_ = flightEnd(*start_.scene, start_.camera);
    }
    if (motion == PathMotion::Growth && start_.scene->ageing) {
        player_ = std::make_shared<GrowthPlayer>(start_.scene, 0);
    }
}

Shot CameraPath::shotAt(int frame) const {
    const Scene& scene = *start_.scene;
    Shot shot = start_;
    switch (motion_) {
    case PathMotion::Orbit:
        if (scene.fractal && scene.fractal->faceOn) {
            shot.camera = panned(shot.camera, frame);
        } else {
            shot.camera.yaw += orbitDegreesPerFrame * frame;
        }
        break;
    case PathMotion::Fly:
        shot.camera = flown(shot.camera, flightEnd_, static_cast<double>(frame) / frames_);
        break;
    case PathMotion::Wind:
        shot.time = frame / framesPerSecond;
        break;
    case PathMotion::Growth: {
        if (player_) {
            // As in the viewer, where playing starts from the adult at rest.
            shot.scene = frame > 0 ? player_->waitFor(shot.scene, scene.ageing->count * frame / frames_) : shot.scene;
            break;
        }
        auto moment = std::make_shared<Scene>(scene);
        moment->growth = 1 - (frames_ - frame) / std::max<double>(frames_, framesToGrow);
        shot.scene = std::move(moment);
        break;
    }
    }
    shot.camera = allowedCamera(scene, shot.camera);
    return shot;
}

} // namespace linden
