#include "render/lod/geometry_cache.hpp"
#include "render/pictures.hpp"

#include <doctest/doctest.h>

using namespace linden;
using namespace linden::pictures;

namespace {

LodSelection selectionOf(GeometryCache& cache, const Shot& shot, const LodSettings& settings) {
    cache.setScene(prepareScene(shot.scene, nullptr));
    return cache.select(cameraView(shot.camera, shot.size, {{0, 0}, shot.size}), settings);
}

Image blockMeans(const Image& image) {
    constexpr int side = 8;
    Image means{image.width / side, image.height / side};
    for (int block = 0; block < means.width * means.height; ++block) {
        glm::ivec4 sum{0};
        for (int i = 0; i < side * side; ++i) {
            sum += pixelAt(image, side * glm::ivec2{block % means.width, block / means.width} +
                                      glm::ivec2{i % side, i / side});
        }
        for (int channel = 0; channel < 4; ++channel) {
            means.rgba.push_back(static_cast<std::uint8_t>(sum[channel] / (side * side)));
        }
    }
    return means;
}

} // namespace

TEST_CASE("at rest the picture is close to the one with every last thing drawn") {
    const std::vector<std::pair<std::string, Overrides>> cases{{"palm", {}},
                                                               {"palm", {.settings = {{"forest", "6"}}}},
                                                               {"hilbert-cube", {.iterations = 4}},
                                                               {"dragon-curve", {.iterations = 16}}};
    for (const auto& each : cases) {
        CAPTURE(each.first);
        const Shot shot = openingShot(sceneOf(each.first, each.second), {200, 152});
        const Image usual = take(shot);
        const Image exact = renderStill(renderer(), shot, DetailReduction::Off);
        // Single pixels may differ a little, but no region may be lighter or thinner than it should be.
        CHECK(difference(usual, exact) < 3.75);
        CHECK(difference(blockMeans(usual), blockMeans(exact)) < 2);
    }
}

TEST_CASE("a crown keeps its density at any distance, and at any level of detail") {
    for (const char* preset : {"oak", "spruce", "birch"}) {
        CAPTURE(std::string(preset));
        const auto scene = sceneOf(preset);
        const Shot near = openingShot(scene, {320, 320}, true);
        const double area = coveredArea(take(near));
        CHECK(coveredArea(renderedAt(near, {.samples = 1, .refined = false, .effort = 0.03})) ==
              doctest::Approx(area).epsilon(0.1));
        CHECK(100 * coveredArea(take(openingShot(scene, {32, 32}, true))) == doctest::Approx(area).epsilon(0.12));
    }
}

TEST_CASE("the work to draw follows the pixels, not the segments") {
    const auto costOf = [](int iterations) {
        const Shot shot = openingShot(sceneOf("hilbert-cube", {.iterations = iterations}), {320, 180});
        renderer();
        GeometryCache cache;
        const LodSelection selection = selectionOf(cache, shot, {.splatPixels = 2});
        CHECK(selection.splatPixels == 2);
        return selection.triangles;
    };
    // That is 512 times the segments.
    CHECK(costOf(10) < 3 * costOf(7));
}

TEST_CASE("a pile of segments in one place is not taken for a wall") {
    const Shot shot =
        openingShot(sceneOf("axiom: F\nF -> F|F|F\niterations: 35\nwidth: 0.05\nlook: studio"), {320, 180});
    renderer();
    GeometryCache cache;
    CHECK(selectionOf(cache, shot, {.mostTriangles = 10'000}).triangles < 200'000);
    Shot cutOut = shot;
    cutOut.transparent = true;
    Shot single = cutOut;
    single.scene = sceneOf("axiom: F\nwidth: 0.05\nlook: studio");
    CHECK(coveredArea(renderedAt(cutOut, {.samples = 1, .refined = false})) ==
          doctest::Approx(coveredArea(take(single))).epsilon(0.15));
}

TEST_CASE("the last cell of a billion is drawn exactly") {
    const auto scene = sceneOf("hilbert-cube", {.iterations = 10, .settings = {{"width", "0.2"}}});
    const glm::dvec3 corner{scene->extent.min.x, scene->extent.max.y, scene->extent.max.z};
    const Shot shot{scene, flatView(corner, 0.4), {80, 80}, 0, true};
    const Image image = take(shot);
    // From the front, a corner of the cube is a quarter of a disc.
    CHECK(pixelAt(image, placeOf(shot, corner + glm::dvec3{-0.064, 0.064, 0})).a == 255);
    CHECK(pixelAt(image, placeOf(shot, corner + glm::dvec3{-0.078, 0.078, 0})).a == 0);
}

TEST_CASE("a million times into the snowflake, it is the snowflake again") {
    const auto cornerView = [](int iterations, double zoom) {
        const auto scene = sceneOf("axiom: F++F++F\nF -> F-F++F-F\nangle: 60\nheading: 0\nstep: (1/3)^iterations\n"
                                   "width: 0.2 * (1/3)^iterations\ncolors: #000000",
                                   {.iterations = iterations});
        return take({scene, flatView({1, 0, 0}, 0.2 / zoom), {128, 128}});
    };
    const Image deep = cornerView(18, std::pow(3, 13));
    CHECK(difference(deep, cornerView(5, 1)) < 0.1);
    CHECK(difference(deep, cornerView(4, 1)) > 1);
}
