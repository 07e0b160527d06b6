#include "render/ground_maps.hpp"
#include "render/lod/geometry_cache.hpp"
#include "render/picking/pick.hpp"
#include "render/pictures.hpp"

#include <doctest/doctest.h>

using namespace linden;
using namespace linden::pictures;

namespace {

/// Lopsided, and of two colours.
const std::string bushyTree = "axiom: F(2) [+(70) A(1.4)] A(1.2)\niterations: 5\nwidth: 0.3\npipe model: on\n"
                              "A(l) -> F(l) /(100) [&(45) A(l * 0.7)] ^(20) A(l * 0.75)\n"
                              "A(l) means [&(50) ~leaf(0.7)] [^(50) ~leaf(0.7)]\n";

LodSelection landSelection(const Shot& shot) {
    renderer();
    GeometryCache cache;
    cache.setScene(prepareScene(shot.scene, nullptr));
    return cache.select(cameraView(shot.camera, shot.size, {{0, 0}, shot.size}), {});
}

glm::dvec3 meanColorOf(const Image& image) {
    glm::dvec4 sum{0};
    for (int i = 0; i < image.width * image.height; ++i) {
        const glm::dvec4 pixel = pixelAt(image, {i % image.width, i / image.width});
        sum += glm::dvec4{glm::dvec3(pixel) * pixel.a, pixel.a};
    }
    return glm::dvec3(sum) / sum.a;
}

} // namespace

TEST_CASE("a terrain's shadow falls where a ray to the sun meets it") {
    const Ground ground = sceneOf(bushyTree + "terrain: hills\nterrain size: 100\nterrain height: 12")->ground;
    for (const glm::dvec3 sun : {glm::dvec3{1, 0.15, 0.4}, {-0.3, 0.2, 1}, {-1, 0.2, -1}}) {
        const std::vector<float> shadows = shadowHeightsOf(ground, glm::normalize(sun));
        const int side = ground.field()->side();
        int shaded = 0;
        int wrong = 0;
        for (int i = 0; i < 400; ++i) {
            const glm::ivec2 cell = glm::ivec2{i % 20, i / 20} * (side / 20);
            glm::dvec3 point = glm::dvec3{cell.x, 0, cell.y} * ground.cellSide();
            point.y = ground.heightAt(point) + 1e-3;
            const bool hidden = ground.hit(point, sun).has_value();
            shaded += hidden ? 1 : 0;
            wrong += hidden != (shadows[cell.y * side + cell.x] > ground.field()->at(cell.x, cell.y)) ? 1 : 0;
        }
        CHECK(shaded > 60);
        CHECK(wrong < 16);
    }
}

TEST_CASE("a terrain is drawn where it is") {
    // Red, so that no sky or far hill is taken for it.
    const auto scene = sceneOf("axiom: F\nterrain: hills\nterrain size: 100\nterrain height: 20\nhaze: 0\n"
                               "ground color: #c02000\ngrass height: 0\nseason: 0\n");
    const Shot shot{scene, {.pivot = {0, 6, 0}, .yaw = 70, .distance = 1, .fieldOfView = 60}, {64, 48}};
    const Image image = take(shot);
    const View view = cameraView(shot.camera, shot.size, {{0, 0}, shot.size});
    int land = 0;
    int wrong = 0;
    for (int i = 0; i < 64 * 48; ++i) {
        const glm::dvec3 ray = view.rayDirectionFromPixel({}) * glm::dvec3{i % 64 + 0.5, 47.5 - (i >> 6), 1};
        const bool met = scene->ground.hit(view.origin, ray).has_value();
        const glm::ivec4 pixel = pixelAt(image, {i % 64, i / 64});
        land += met && ray.y > 0.05 ? 1 : 0;
        wrong += met != (pixel.r > pixel.b) ? 1 : 0;
    }
    CHECK(land > 150);
    CHECK(wrong < 64);
}

TEST_CASE("impostors cover as much as the trees that they stand for, in the same colour") {
    const auto scene = sceneOf(bushyTree + "forest: 2100\nforest spacing: 14\n");
    Shot shot{scene, flatView({0, 3, 0}, 100, 35), {200, 150}, 0, true};
    REQUIRE(landSelection(shot).chunks.empty());
    const Image usual = take(shot);
    const Image exact = renderStill(renderer(), shot, DetailReduction::Off);
    CHECK(coveredArea(usual) == doctest::Approx(coveredArea(exact)).epsilon(0.12));
    CHECK(glm::distance(meanColorOf(usual), meanColorOf(exact)) < 18);
}

TEST_CASE("the work to draw a landscape follows the pixels, not the plants") {
    const auto plantsDrawn = [](const std::string& size) {
        const auto scene = sceneOf(bushyTree + "forest spacing: 4\nundergrowth mix: this x0.1\n" + size);
        const LodSelection selection =
            landSelection({scene, {.pivot = {0, 12, 0}, .pitch = 15, .distance = 10}, {640, 360}});
        CHECK(!selection.impostors.empty());
        return selection.chunks.size();
    };
    CHECK(plantsDrawn("forest: 30000\nundergrowth: 300000") < 2 * plantsDrawn("forest: 3000\nundergrowth: 30000"));
}

TEST_CASE("a small plant is drawn, and picked, where the scene has it") {
    const auto scene = sceneOf("axiom: F(20) [&F]\nundergrowth: 3\nundergrowth mix: poppy\n");
    for (std::size_t index = 1; index < scene->plantCount(); ++index) {
        const Shot shot{
            scene, {.pivot = scene->plant(index).position + glm::dvec3{0, 0.3, 0}, .distance = 2}, {96, 96}, 0, true};
        CHECK(coveredArea(take(shot)) > 20);
        CHECK(pickAt(shot, {48, 48}, 30).value().planting == index);
    }
}

TEST_CASE("the ground is green in summer, strewn in autumn and white in winter, as the branches are") {
    const auto groundIn = [](const std::string& season) {
        return meanColorOf(
            take({sceneOf(bushyTree + season), {.pivot = {-1.5, 0, 0.5}, .pitch = 60, .distance = 1.5}, {48, 48}}));
    };
    const glm::dvec3 summer = groundIn("");
    CHECK(summer.g > summer.r);
    // Blue, so that no other cause of an autumn colour passes for them.
    const std::string autumn = "season: 0.85\nautumn colors: #0000ff\n";
    CHECK(groundIn(autumn).b > groundIn(autumn + "evergreen: on").b + 5);
    CHECK(groundIn("season: 1").b > groundIn("season: 1\nsnow: 0").b + 60);

    const auto branchFrom = [](double pitch, const std::string& snow) {
        const auto scene = sceneOf("axiom: F(3) [+(90) F(4)] F\nwidth: 0.5\nlook: daylight\n" + snow);
        return meanColorOf(take({scene, {.pivot = {-2, 3, 0}, .pitch = pitch, .distance = 2}, {32, 32}, 0, true})).b;
    };
    CHECK(branchFrom(80, "snow: 1") > branchFrom(80, "") + 60);
    CHECK(branchFrom(-80, "snow: 1") < branchFrom(-80, "") + 40);
}

TEST_CASE("the wind moves the grass") {
    const auto change = [](const std::string& wind) {
        Shot shot{sceneOf(bushyTree + wind), {.pivot = {40, 0, 0}, .pitch = 20, .distance = 0.6}, {48, 48}};
        const Image before = take(shot);
        shot.time = 1;
        return difference(before, take(shot));
    };
    CHECK(change("") == 0);
    CHECK(change("wind: 0.5") > 3);
}
