#include "grammar/parse.hpp"
#include "scene/framing.hpp"
#include "scene/scene_builder.hpp"
#include "scene/viewpoints.hpp"
#include "viewer/camera/camera_rig.hpp"

#include <doctest/doctest.h>
#include <glm/geometric.hpp>

#include <array>
#include <random>

using namespace linden;
using doctest::Approx;

namespace {

constexpr Camera somewhere{.pivot = {1, 2, 3}, .yaw = 40, .pitch = 25, .distance = 8};

const std::string tree = "axiom: F[&F][^F]F\n";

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
    controller.easeTo({.yaw = -170});
    controller.advance(0.05);
    CHECK(std::abs(std::remainder(controller.camera().yaw - 180, 360)) < 10);
    CHECK(controller.easing());
    controller.advance(1);
    CHECK(controller.camera() == Camera{.yaw = -170});
    CHECK_FALSE(controller.easing());
}

TEST_CASE("a model stays framed as it changes, until the user moves in") {
    const auto small = sceneOf("axiom: F&F");
    const auto large = sceneOf("axiom: F(10)&F(10)");
    CameraRig rig;
    rig.show(small, SceneChange::Opened);
    rig.takeControl().orbit({0.1, 0});
    const Camera orbited = rig.goal();
    rig.show(large, SceneChange::Adjusted);
    CHECK(rig.goal() == frameScene(*large, orbited, 1));

    const Camera framed = rig.goal();
    rig.show(small, SceneChange::Reloaded);
    CHECK(rig.goal() == framed);

    rig.takeControl().zoom(1, {0, 0}, {});
    const Camera zoomed = rig.goal();
    rig.show(large, SceneChange::Adjusted);
    CHECK(rig.goal() == zoomed);

    rig.show(sceneOf("axiom: F&F\ncamera: 77, 5"), SceneChange::Typed);
    CHECK(rig.goal().yaw == 77);
}

TEST_CASE("a forest's close view holds in a picture of another shape, until all of it is framed") {
    const auto forest = sceneOf("axiom: F[&F][^F]\nforest: 400");
    CameraRig rig;
    rig.show(forest, SceneChange::Opened);
    CHECK(rig.cameraFor(2) == rig.goal());

    rig.takeControl().orbit({0.1, 0});
    const Camera orbited = rig.goal();
    rig.setAspect(1.5);
    CHECK(rig.goal() == orbited);

    rig.frameAll();
    CHECK(rig.cameraFor(2) == frameScene(*forest, orbited, 2));
}

TEST_CASE("a tree that becomes a wood is seen from close by, and stays so as the wood grows") {
    CameraRig rig;
    rig.show(sceneOf("axiom: F[&F][^F]"), SceneChange::Opened);
    rig.takeControl().orbit({0.1, 0});
    const auto wood = sceneOf("axiom: F[&F][^F]\nforest: 300");
    rig.show(wood, SceneChange::Typed);
    CHECK(rig.goal() == openingCamera(*wood, 1));

    rig.takeControl().orbit({0.1, 0});
    const double yaw = rig.goal().yaw;
    const auto larger = sceneOf("axiom: F[&F][^F]\nforest: 600");
    rig.show(larger, SceneChange::Typed);
    CHECK(rig.goal().yaw == yaw);
    CHECK(rig.goal().distance == openingCamera(*larger, 1).distance);
}

TEST_CASE("a flight into a forest levels out above the ground") {
    const auto forest = sceneOf("axiom: F[&F][^F]\nforest: 400");
    CameraRig rig;
    rig.show(forest, SceneChange::Opened);
    for (int second = 0; second < 60; ++second) {
        rig.takeControl().fly({0, 0, 1}, 1);
    }
    const glm::dvec3 eye = rig.goal().eye();
    CHECK(eye.y - forest->ground.heightAt({}) == Approx(0.07 * forest->specimenSize));
    CHECK(rig.goal().distance == 2 * forest->specimenSize);

    rig.takeControl().fly({0, 0, 1}, 1);
    CHECK(glm::distance(rig.goal().eye(), eye) > 0.9 * forest->specimenSize);
    rig.takeControl().orbit({0, -0.2});
    CHECK(rig.goal().pitch < -30);
    CHECK(rig.goal().eye().y == Approx(eye.y));
}

TEST_CASE("no run of gestures and commands puts the eye under the ground") {
    const std::array scenes{sceneOf(tree),
                            sceneOf("axiom: F(900)[&F(400)][^F(400)]\nlook: evening"),
                            sceneOf(tree + "forest: 40"),
                            sceneOf(tree + "camera: 0, -50"),
                            sceneOf(tree + "camera: 0, 10, 1, 0, -5, 0"),
                            sceneOf(tree + "look: studio"),
                            sceneOf("axiom: f(5)F&F&F+F\nlook: daylight"),
                            sceneOf("axiom: &F+F+F\nlook: daylight")};
    for (unsigned seed = 0; seed < 10 * scenes.size(); ++seed) {
        std::mt19937 random(seed);
        const auto any = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };
        std::shared_ptr<const Scene> scene = scenes[seed % scenes.size()];
        const auto anyPoint = [&] { return glm::dvec3{any(), any(), any()} * scene->specimenSize; };
        const auto anyView = [&] {
            return Camera{anyPoint(), 180 * any(), 90 * any(), scene->specimenSize * std::exp(3 * any())};
        };
        CameraRig rig;
        rig.show(scene, SceneChange::Opened);
        const std::vector<std::function<void()>> actions{
            [&] {
                rig.takeControl().orbit({any(), any()});
            },
            [&] {
                rig.takeControl().look({any(), any()});
            },
            [&] {
                rig.takeControl().pan({any(), any()});
            },
            [&] {
                rig.takeControl().zoom(10 * any(), {any(), any()}, {});
            },
            [&] {
                rig.takeControl().zoom(10 * any(), {any(), any()}, anyPoint());
            },
            [&] {
                rig.takeControl().fly({any(), any(), any()}, 1);
            },
            [&] {
                rig.takeControl().fly({0, -1, 0}, 5);
            },
            [&] { rig.takeControl().focusOn(anyPoint()); },
            [&] { rig.takeControl().easeTo(anyView()); },
            [&] { rig.takeControl().jumpTo(anyView()); },
            [&] { rig.frameAll(); },
            [&] { rig.turnTo(0, 0); },
            [&] { rig.setOrthographic(any() > 0.5); },
            [&] { rig.setTurntable(any() > 0); },
            [&] { rig.setRiding(any() > 0); },
            [&] { rig.setAspect(std::exp(2.5 * any())); },
            [&] {
                scene = scenes[random() % scenes.size()];
                rig.show(scene, static_cast<SceneChange>(random() % 4));
            }};
        const auto underground = [&](const Camera& camera) {
            return scene->look.outdoors() && !camera.orthographic && !(camera.eye().y > scene->ground.heightAt({}));
        };
        for (int step = 0; step < 200; ++step) {
            const std::size_t action = random() % actions.size();
            INFO("seed ", seed, ", step ", step, ", action ", action);
            actions[action]();
            REQUIRE_FALSE(underground(rig.goal()));
            REQUIRE_FALSE(underground(rig.camera()));
            REQUIRE_FALSE(underground(rig.cameraFor(0.1)));
            rig.advance(0.1 * (1 + any()));
            REQUIRE_FALSE(underground(rig.camera()));
        }
    }
}

TEST_CASE("an orbit of one tree stops at the ground, still framed, and comes back at once") {
    CameraRig rig;
    rig.show(sceneOf(tree), SceneChange::Opened);
    const Camera opening = rig.goal();
    rig.takeControl().orbit({0.1, -1});
    const Camera stopped = rig.goal();
    CHECK(stopped.pitch < opening.pitch);
    CHECK(stopped.yaw == Approx(opening.yaw - 24));
    CHECK(rig.framed());
    rig.takeControl().orbit({0, 0.01});
    CHECK(rig.goal().pitch == Approx(stopped.pitch + 2.4));
}

TEST_CASE("sinking and panning slide along the ground without turning") {
    CameraRig rig;
    rig.show(sceneOf(tree), SceneChange::Opened);
    const Camera opening = rig.goal();
    rig.takeControl().fly({0, -1, 0}, 10);
    const Camera sunk = rig.goal();
    CHECK(sunk.eye().y < 0.5 * opening.eye().y);
    rig.takeControl().pan({0.3, -0.3});
    CHECK(rig.goal().eye().y == Approx(sunk.eye().y));
    CHECK(rig.goal().pivot.x < sunk.pivot.x);
    CHECK(rig.goal().pitch == opening.pitch);
}

TEST_CASE("the ground lets a zoom reach the foot of the trunk") {
    CameraRig rig;
    rig.show(sceneOf(tree), SceneChange::Opened);
    const glm::dvec3 foot{0, 0.001, 0};
    rig.takeControl().zoom(40, onPicture(rig.goal(), foot), foot);
    CHECK(glm::distance(rig.goal().eye(), foot) < 0.01);
}

TEST_CASE("a tree that is looked up to stays in view when framed, or zoomed out from") {
    const auto scene = sceneOf(tree);
    CameraRig rig;
    rig.show(scene, SceneChange::Opened);
    rig.takeControl().jumpTo({.pivot = {0, 1, 0}, .pitch = -60, .distance = 0.5});
    SUBCASE("framed") {
        rig.frameAll();
        CHECK(rig.framed());
    }
    SUBCASE("zoomed out from") {
        rig.takeControl().zoom(-20, {0, 0}, {});
    }
    for (const double height : {0.0, scene->extent.max.y}) {
        CHECK(std::abs(onPicture(rig.goal(), {0, height, 0}).y) < 0.5);
    }
}

TEST_CASE("a model can be seen from beneath where no ground is in the way") {
    for (const std::string& text : {tree + "look: studio", tree + "projection: orthographic",
                                    std::string("kind: ifs\nlook: daylight\n"
                                                "map: 0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0, 0\n"
                                                "map: 0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 1, 1, 1")}) {
        CameraRig rig;
        rig.show(sceneOf(text), SceneChange::Opened);
        rig.takeControl().orbit({0, -1});
        CHECK(rig.goal().pitch == -90);
    }
}

TEST_CASE("a camera setting under the ground holds for a render, and the window shows it from above") {
    const auto scene = sceneOf(tree + "camera: 10, -50");
    CHECK(openingCamera(*scene, 1).pitch == -50);
    CameraRig rig;
    rig.show(scene, SceneChange::Opened);
    CHECK(rig.goal().eye().y > 0);
    // So saving leaves the setting alone, while an export carries the view that it shows.
    CHECK(rig.goal() == openingView(*scene, 1));
    CHECK_FALSE(rig.untouched());
    rig.setAspect(0.2);
    CHECK(rig.goal() == openingView(*scene, 0.2));
}

TEST_CASE("a ride keeps beside the curve, clear of its pipe, and ends where it is") {
    CameraRig rig;
    rig.show(sceneOf("axiom: F[+F]F"), SceneChange::Opened);
    CHECK_FALSE(rig.canRide());

    rig.show(sceneOf("axiom: FFFF&FFFF"), SceneChange::Opened);
    rig.setRiding(true);
    glm::dvec3 eye{0};
    for (rig.advance(0.1); rig.riding(); rig.advance(0.1)) {
        eye = rig.camera().eye();
        CHECK(eye.x == Approx(0.5));
    }
    CHECK(glm::distance(eye, {0.5, 4.5, -3.5}) < 0.25);
    CHECK(glm::distance(rig.goal().eye(), eye) < 0.25);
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
