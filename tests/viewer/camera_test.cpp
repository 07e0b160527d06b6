#include "grammar/parse.hpp"
#include "scene/framing.hpp"
#include "scene/scene_builder.hpp"
#include "viewer/camera/director.hpp"
#include "viewer/camera/viewpoints.hpp"

#include <doctest/doctest.h>
#include <glm/geometric.hpp>

using namespace linden;
using doctest::Approx;

namespace {

constexpr Camera somewhere{.pivot = {1, 2, 3}, .yaw = 40, .pitch = 25, .distance = 8};

CameraController controllerAt(const Camera& camera, double scale = 10) {
    CameraController controller;
    controller.setScale(scale, scale);
    controller.jumpTo(camera);
    return controller;
}

/// In picture heights from the middle, to the right and down.
glm::dvec2 onPicture(const Camera& camera, glm::dvec3 point) {
    const glm::dvec3 seen = (point - camera.eye()) * camera.worldFromView();
    const double depth = camera.orthographic ? 1 : -seen.z / camera.distance;
    return glm::dvec2{seen.x, -seen.y} / (2 * camera.halfHeight() * depth);
}

std::shared_ptr<const Scene> sceneOf(const std::string& text) {
    return SceneBuilder().build(parseGrammar(text));
}

} // namespace

TEST_CASE("orbiting keeps the pivot, looking keeps the eye, and neither turns over") {
    CameraController controller = controllerAt(somewhere);
    controller.orbit({0.25, 10});
    CHECK(controller.camera().pivot == somewhere.pivot);
    CHECK(controller.camera().yaw == Approx(-20));
    CHECK(controller.camera().pitch == 90);

    controller.jumpTo(somewhere);
    controller.look({0.3, -10});
    CHECK(glm::distance(controller.camera().eye(), somewhere.eye()) < 1e-12);
    CHECK(controller.camera().pitch == -90);
}

TEST_CASE("what is panned follows the pointer") {
    CameraController controller = controllerAt(somewhere);
    controller.pan({0.2, -0.1});
    CHECK(glm::distance(onPicture(controller.camera(), somewhere.pivot), {0.2, -0.1}) < 1e-12);
}

TEST_CASE("the point under the pointer stays there all through a zoom") {
    for (const bool orthographic : {false, true}) {
        Camera start = somewhere;
        start.orthographic = orthographic;
        const glm::dvec3 point{2, 3, 4};
        const glm::dvec2 pointer = onPicture(start, point);
        for (const auto& surface : {std::optional(point), std::optional<glm::dvec3>()}) {
            CameraController controller = controllerAt(start);
            for (int frame = 0; frame < 10; ++frame) {
                controller.zoom(1, pointer, surface);
                controller.advance(0.05);
                const glm::dvec3 held =
                    surface.value_or(start.pivot + start.worldFromView() * glm::dvec3{pointer.x, -pointer.y, 0} *
                                                       (2 * start.halfHeight()));
                CHECK(glm::distance(onPicture(controller.camera(), held), pointer) < 1e-9);
            }
            CHECK(controller.goal().distance == Approx(8 * std::pow(0.85, 10)));
        }
    }
}

TEST_CASE("no amount of zooming loses the model") {
    CameraController controller = controllerAt(somewhere);
    controller.zoom(1e6, {0, 0}, {});
    CHECK(controller.goal().distance == Approx(1e-9).scale(0));
    controller.zoom(-1e6, {0, 0}, {});
    CHECK(controller.goal().distance == 2000);
}

TEST_CASE("flight covers the same share of a model of any size") {
    for (const double scale : {1e-6, 1.0, 1e6}) {
        CameraController controller = controllerAt({.distance = scale}, scale);
        controller.fly({0, 0, 1}, 1);
        CHECK(controller.camera().pivot.z / scale == Approx(-0.5));
    }
}

TEST_CASE("a glide takes the short way round and ends exactly") {
    CameraController controller = controllerAt({.yaw = 170});
    controller.glideTo({.yaw = -170});
    controller.advance(0.05);
    CHECK(std::abs(std::remainder(controller.camera().yaw - 180, 360)) < 10);
    CHECK(controller.gliding());
    controller.advance(1);
    CHECK(controller.camera() == Camera{.yaw = -170});
    CHECK_FALSE(controller.gliding());
}

TEST_CASE("a model stays framed as it changes, until the user moves in") {
    const auto small = sceneOf("axiom: F&F");
    const auto large = sceneOf("axiom: F(10)&F(10)");
    Director director;
    director.show(small, SceneChange::Opened);
    director.steer().orbit({0.1, 0});
    const Camera orbited = director.goal();
    director.show(large, SceneChange::Adjusted);
    CHECK(director.goal() == frameScene(*large, orbited, 1));

    const Camera framed = director.goal();
    director.show(small, SceneChange::Reloaded);
    CHECK(director.goal() == framed);

    director.steer().zoom(1, {0, 0}, {});
    const Camera zoomed = director.goal();
    director.show(large, SceneChange::Adjusted);
    CHECK(director.goal() == zoomed);

    director.show(sceneOf("axiom: F&F\ncamera: 77, 5"), SceneChange::Typed);
    CHECK(director.goal().yaw == 77);
}

TEST_CASE("a forest's close view holds in a picture of another shape, until all of it is framed") {
    const auto forest = sceneOf("axiom: F[&F][^F]\nforest: 400");
    Director director;
    director.show(forest, SceneChange::Opened);
    CHECK(director.cameraFor(2) == director.goal());

    director.steer().orbit({0.1, 0});
    const Camera orbited = director.goal();
    director.setAspect(1.5);
    CHECK(director.goal() == orbited);

    director.frameAll();
    CHECK(director.cameraFor(2) == frameScene(*forest, orbited, 2));
}

TEST_CASE("a tree that becomes a wood is seen from close by, and stays so as the wood grows") {
    Director director;
    director.show(sceneOf("axiom: F[&F][^F]"), SceneChange::Opened);
    director.steer().orbit({0.1, 0});
    const auto wood = sceneOf("axiom: F[&F][^F]\nforest: 300");
    director.show(wood, SceneChange::Typed);
    CHECK(director.goal() == openingCamera(*wood, 1));

    director.steer().orbit({0.1, 0});
    const double yaw = director.goal().yaw;
    const auto larger = sceneOf("axiom: F[&F][^F]\nforest: 600");
    director.show(larger, SceneChange::Typed);
    CHECK(director.goal().yaw == yaw);
    CHECK(director.goal().distance == openingCamera(*larger, 1).distance);
}

TEST_CASE("a flight into a forest levels out above the ground, unless told to sink") {
    const auto forest = sceneOf("axiom: F[&F][^F]\nforest: 400");
    Director director;
    director.show(forest, SceneChange::Opened);
    for (int second = 0; second < 60; ++second) {
        director.steer().fly({0, 0, 1}, 1);
    }
    const glm::dvec3 eye = director.goal().eye();
    CHECK(eye.y - forest->groundLevel == Approx(0.07 * forest->specimenSize));
    CHECK(director.goal().distance == 2 * forest->specimenSize);

    director.steer().fly({0, 0, 1}, 1);
    CHECK(glm::distance(director.goal().eye(), eye) > 0.9 * forest->specimenSize);
    director.steer().orbit({0, -0.2});
    CHECK(director.goal().pitch < -30);
    CHECK(director.goal().eye().y == Approx(eye.y));
    director.steer().fly({0, -1, 0}, 1);
    CHECK(director.goal().eye().y < forest->groundLevel);
}

TEST_CASE("a ride keeps beside the curve, clear of its pipe, and returns") {
    Director director;
    director.show(sceneOf("axiom: F[+F]F"), SceneChange::Opened);
    CHECK_FALSE(director.canRide());

    director.show(sceneOf("axiom: FFFF&FFFF"), SceneChange::Opened);
    const Camera before = director.goal();
    director.setRiding(true);
    glm::dvec3 eye{0};
    for (director.advance(0.1); director.riding(); director.advance(0.1)) {
        eye = director.camera().eye();
        CHECK(eye.x == Approx(0.5));
    }
    CHECK(glm::distance(eye, {0.5, 4.5, -3.5}) < 0.25);
    CHECK(director.goal() == before);
}

TEST_CASE("a view survives being written into the text, at any scale") {
    for (const double scale : {1e-7, 1.0, 1e7}) {
        const Camera camera{.pivot = glm::dvec3{1234.56789, -0.001, 0} * scale,
                            .yaw = -33.333,
                            .pitch = 5,
                            .distance = 0.7 * scale,
                            .orthographic = true};
        const auto scene = sceneOf(withViewpoint(withView("axiom: F&F\n", camera), 2, camera));
        CHECK_FALSE(readViewpoint(*scene, 1));
        for (const Camera& read : {openingCamera(*scene, 1), readViewpoint(*scene, 2).value()}) {
            CHECK(glm::length(onPicture(read, camera.pivot)) < 1e-4);
            CHECK(glm::distance(read.eye(), camera.eye()) < 1e-3 * camera.distance);
            CHECK(read.orthographic);
        }
    }
}
