#include "scene/framing.hpp"

#include "scene/kinds/fractal.hpp"
#include "scene/proxy_spheres.hpp"
#include "scene/setting_values.hpp"

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace linden {
namespace {

/// The share of the picture that the scene takes.
constexpr double fill = 0.9;

std::vector<ProxySphere> cornersOf(const Box& box, double radius) {
    std::vector<ProxySphere> corners(8);
    for (unsigned i = 0; i < corners.size(); ++i) {
        corners[i] = {glm::mix(box.min, box.max, glm::dvec3(i & 1U, (i >> 1U) & 1U, i >> 2U)), radius};
    }
    return corners;
}

/// Spheres whose hull is close to the scene's.
std::vector<ProxySphere> outlineOf(const Scene& scene) {
    if (scene.fractal) {
        std::vector<ProxySphere> points;
        for (const glm::dvec3& point : scene.fractal->outline) {
            points.push_back({point});
        }
        return points;
    }
    const Model& first = *scene.specimens.front().model;
    if (!first.extent || scene.drawnInLines()) {
        return cornersOf(scene.extent, first.extent ? first.width / 2 : 0);
    }
    const double maxRadius = longestSide(scene.extent) / 24;
    std::vector<std::vector<ProxySphere>> bySpecimen;
    bySpecimen.reserve(scene.specimens.size());
    for (const Specimen& specimen : scene.specimens) {
        bySpecimen.push_back(proxySpheresOf(*specimen.model, maxRadius));
    }
    std::vector<ProxySphere> outline;
    for (const Planting& planting : scene.plantings) {
        const glm::dmat3 worldFromModel = planting.worldFromModel();
        for (const ProxySphere& sphere : bySpecimen[planting.specimen]) {
            // A cluster does not fill its sphere, but a single large shape does.
            const double radius = sphere.radius * planting.scale * (sphere.radius > maxRadius ? 1 : 0.7);
            outline.push_back({planting.position + worldFromModel * sphere.centre, radius});
        }
    }
    return outline.empty() ? cornersOf(scene.extent, 0) : outline;
}

/// A tree is looked up to, and a low, spreading plant down upon.
double plantPitch(const Scene& scene) {
    const Box& extent = scene.extent;
    const double tallness = (extent.max.y - extent.min.y) / longestSide(extent);
    return glm::mix(20.0, scene.look.outdoors() ? -5.0 : 6.0, glm::smoothstep(0.3, 0.7, tallness));
}

} // namespace

Camera frameScene(const Scene& scene, Camera camera, double aspect) {
    const glm::dmat3 worldFromView = camera.worldFromView();
    const glm::dvec3 middle = middleOf(scene.extent);
    const glm::dvec2 slope = std::tan(glm::radians(camera.fieldOfView / 2)) * fill * glm::dvec2{aspect, 1};

    // Each side of the view slides in until it touches; two opposite sides meet where the eye must be.
    glm::dvec2 high{std::numeric_limits<double>::lowest()};
    glm::dvec2 low{std::numeric_limits<double>::max()};
    for (const ProxySphere& sphere : outlineOf(scene.adult())) {
        const glm::dvec3 seen = (sphere.centre - middle) * worldFromView;
        const glm::dvec2 margin = sphere.radius + (camera.orthographic ? glm::dvec2{0} : slope * seen.z);
        high = glm::max(high, glm::dvec2(seen) + margin);
        low = glm::min(low, glm::dvec2(seen) - margin);
    }
    const glm::dvec2 distances = (high - low) / (2.0 * slope);
    camera.pivot = middle + worldFromView * glm::dvec3((high + low) / 2.0, 0);
    camera.distance = std::max({distances.x, distances.y, 0.1 * longestSide(scene.extent)});
    return camera;
}

std::vector<double> cameraSetting(const Scene& scene) {
    return scene.grammar.settings.numbers("camera", scene.stats.iterations);
}

bool opensCloseUp(const Scene& scene) {
    // From where all of it fits, a wood is only a strip on the horizon.
    return scene.forest && scene.forest->trees >= 30 && cameraSetting(scene).empty();
}

Camera openingCamera(const Scene& scene, double aspect) {
    Camera camera;
    if (!scene.drawnInLines()) {
        const bool plant = scene.adult().specimens.front().model->branches;
        camera.yaw = 30;
        camera.pitch = scene.forest ? 13 : (plant ? plantPitch(scene) : 22);
    }
    camera.orthographic = choiceOr(scene.grammar.settings, "projection", scene.drawnInLines());

    const std::vector<double> given = cameraSetting(scene);
    if (given.size() >= 2) {
        camera.yaw = given[0];
        camera.pitch = std::clamp(given[1], -90.0, 90.0);
    }
    if (given.size() >= 7) {
        camera.fieldOfView = allowedFieldOfView(given[6]);
    }
    // Framing a large forest takes long, so it is left out where nothing of it would be kept.
    if (given.size() < 6 || !(given[2] > 0)) {
        camera = frameScene(scene, allowedCamera(scene, camera), aspect);
    }
    if (opensCloseUp(scene)) {
        camera.pivot = {0, scene.ground.heightAt({}) + 0.3 * scene.specimenSize, 0};
        camera.distance = std::min(camera.distance, 1.25 * scene.forest->radius + 1.6 * scene.specimenSize);
    }
    if (given.size() >= 3 && given[2] > 0) {
        camera.distance = given[2];
    }
    if (given.size() >= 6) {
        camera.pivot = {given[3], given[4], given[5]};
    }
    // A narrow picture stands so far back that looking up would put the eye under the ground.
    return allowedCamera(scene, given.empty() ? tiltedAboveGround(camera, groundOf(scene)) : camera);
}

Camera allowedCamera(const Scene& scene, const Camera& camera) {
    if (scene.ground.field()) {
        // Another seed or height can raise a hill over a stored camera.
        return liftedAboveGround(camera, groundOf(scene));
    }
    return scene.fractal ? scene.fractal->confine(camera) : camera;
}

} // namespace linden
