#include "grammar/parse.hpp"
#include "model/walk.hpp"
#include "scene/scene_builder.hpp"
#include "scene/viewpoints.hpp"
#include "viewer/camera/camera_rig.hpp"
#include "viewer/camera/walker.hpp"

#include <doctest/doctest.h>
#include <glm/geometric.hpp>

#include <random>

using namespace linden;

namespace {

std::shared_ptr<const Scene> grownFrom(const std::string& text) {
    return SceneBuilder().build(parseGrammar(text));
}

std::shared_ptr<const Scene> sceneWithViews(std::string text, const std::vector<Camera>& views) {
    for (std::size_t i = 0; i < views.size(); ++i) {
        text = withViewpoint(text, static_cast<int>(i) + 1, views[i]);
    }
    return grownFrom(text);
}

const std::string postText = "axiom: F(10) &f\nlook: studio\n";

} // namespace

TEST_CASE("the clearance is that of a search through every segment of every tree") {
    const auto scene = grownFrom("axiom: A\niterations: 4\nA -> F[&(40)A]/(100)[^(30)A]\nforest: 40\n");
    const Proximity proximity(scene);
    std::mt19937 random(1); // NOLINT(bugprone-random-generator-seed): a failure must be repeatable.
    std::uniform_real_distribution<double> share(-0.1, 1.1);
    for (int trial = 0; trial < 100; ++trial) {
        const glm::dvec3 point =
            glm::mix(scene->extent.min, scene->extent.max, glm::dvec3{share(random), share(random), share(random)});
        double nearest = 3;
        for (const Planting& planting : scene->plantings) {
            forEachSegment(*scene->specimens[planting.specimen].model, [&](const WorldSegment& segment) {
                const glm::dvec3 from = planting.position + planting.worldFromModel() * segment.from - point;
                const glm::dvec3 chord = planting.worldFromModel() * (segment.to - segment.from);
                const double along = std::clamp(-glm::dot(from, chord) / glm::dot(chord, chord), 0.0, 1.0);
                const double gap = glm::length(from + chord * along) - segment.width / 2 * planting.scale;
                nearest = std::clamp(gap, 0.0, nearest);
            });
        }
        const double found = proximity.clearance(point, 3);
        CHECK(found >= nearest - 1e-5);
        CHECK(found <= 1.26 * nearest + 1e-5);
    }
}

TEST_CASE("a walker passes through no trunk of a dense forest, however long the steps") {
    const auto scene = grownFrom("axiom: F(10) &f\nwidth: 0.6\nforest: 300\nforest spacing: 1.1\nlook: daylight\n");
    const Proximity proximity(scene);
    const GroundLimit ground = groundOf(*scene).value();
    glm::dvec3 eye = walkedEye(proximity, ground, scene->plantings[7].position, {});
    double travelled = 0;
    for (int step = 0; step < 300; ++step) {
        const glm::dvec3 aim = scene->plantings[step / 10].position - eye;
        const glm::dvec3 next = walkedEye(proximity, ground, eye, glm::dvec3{aim.x, 0, aim.z} * (step % 2 * 0.9 + 0.1));
        travelled += glm::distance(std::exchange(eye, next), next);
        double gap = HUGE_VAL;
        for (const Planting& tree : scene->plantings) {
            gap = std::min(gap, std::hypot(eye.x - tree.position.x, eye.z - tree.position.z) - 0.3 * tree.scale);
        }
        CHECK(gap > 0.19 * ground.eyeHeight);
        CHECK(eye.y == doctest::Approx(ground.surface.heightAt(eye) + ground.eyeHeight));
    }
    CHECK(travelled > 50);

    const auto thin = grownFrom("axiom: F(10) &f\nwidth: 0.01\nlook: daylight\n");
    CHECK(walkedEye(Proximity(thin), *groundOf(*thin), {0, 0.7, 2}, {0, 0, -4}).z > 0.14);
}

TEST_CASE("flight slows toward a surface, and still gets through it") {
    CameraRig rig;
    rig.show(grownFrom(postText), SceneChange::Opened);
    rig.takeControl().jumpTo({.pivot = {0, 5, 0}, .distance = 40});
    std::vector<double> steps;
    for (int frame = 0; frame < 2000 && rig.camera().eye().z > -1; ++frame) {
        const double before = rig.camera().eye().z;
        rig.travel({0, 0, 1}, 0.02);
        steps.push_back(before - rig.camera().eye().z);
    }
    CHECK(rig.camera().eye().z <= -1);
    CHECK(steps.front() == doctest::Approx(0.2));
    CHECK(std::ranges::min(steps) == doctest::Approx(0.008));
}

TEST_CASE("a fly-through meets each view in turn, with no corner and at a steady pace") {
    const std::vector<Camera> views{{.pivot = {0, 5, 0}, .yaw = 170, .pitch = 10, .distance = 30},
                                    {.pivot = {1, 6, 0}, .yaw = -120, .pitch = 20, .distance = 14},
                                    {.pivot = {0, 8, 2}, .yaw = -90, .pitch = 5, .distance = 9, .fieldOfView = 50},
                                    {.pivot = {0, 5, 0}, .yaw = 20, .pitch = 40, .distance = 25}};
    const FlyThrough flight(*sceneWithViews(postText, views));
    constexpr int frames = 2000;
    const auto eyeAt = [&](int frame) { return flight.at(static_cast<double>(frame) / frames).eye(); };
    const double pace = glm::distance(eyeAt(0), eyeAt(1));
    std::size_t met = 1;
    for (int frame = 1; frame < frames; ++frame) {
        const glm::dvec3 in = eyeAt(frame) - eyeAt(frame - 1);
        const glm::dvec3 out = eyeAt(frame + 1) - eyeAt(frame);
        CHECK(glm::length(out) / pace == doctest::Approx(1).epsilon(0.005));
        CHECK(glm::distance(in, out) < 0.1 * pace);
        met += met < views.size() && glm::distance(eyeAt(frame + 1), views[met].eye()) < pace ? 1 : 0;
    }
    CHECK(met == views.size());
    CHECK(glm::distance(eyeAt(0), views.front().eye()) < 1e-9);
    CHECK(glm::distance(eyeAt(frames), views.back().eye()) < 1e-9);
}

TEST_CASE("a fly-through circles one pivot, turns on one spot, and holds the target of a deep zoom") {
    const Camera front{.pivot = {0, 5, 0}, .distance = 20};
    const FlyThrough around(*sceneWithViews(postText, {front, {.pivot = {0, 5, 0}, .yaw = 170, .distance = 20}}));
    CHECK(glm::distance(around.at(0.5).eye(), front.pivot) == doctest::Approx(20));

    const FlyThrough turning(*sceneWithViews(postText, {front, {.pivot = {-20, 5, 20}, .yaw = 90, .distance = 20}}));
    CHECK(glm::distance(turning.at(0.5).eye(), front.eye()) < 1e-6);
    CHECK(turning.at(0.5).yaw == doctest::Approx(45));

    CHECK(glm::distance(FlyThrough(*sceneWithViews(postText, {front, front})).at(0.5).eye(), front.eye()) < 1e-9);
    CHECK_THROWS_AS(FlyThrough(*sceneWithViews(postText, {front})), ModelError);

    const glm::dvec3 target{-0.743643887, 0.131825904, 0};
    const FlyThrough zoom(*sceneWithViews("kind: mandelbrot\n", {{.pivot = {-1, 0.5, 0}, .distance = 5},
                                                                 {.pivot = {-0.7436, 0.1318, 0}, .distance = 1e-3},
                                                                 {.pivot = target, .distance = 1e-8}}));
    for (int step = 0; step <= 50; ++step) {
        const Camera view = zoom.at(step / 50.0);
        CHECK(glm::distance(view.pivot, target) < view.halfHeight());
    }
    CHECK(zoom.at(0.5).distance / zoom.at(0.6).distance == doctest::Approx(7.4).epsilon(0.05));
}
