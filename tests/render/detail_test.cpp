#include "render/budget.hpp"
#include "render/pictures.hpp"

#include <doctest/doctest.h>

using namespace linden;
using namespace linden::pictures;

namespace {

/// One frame by itself, with nothing kept from another.
Image paintedAt(const Shot& shot, const Quality& quality) {
    Toolkit& toolkit = renderer().toolkit();
    std::unique_ptr<Painter> painter;
    choosePainter(painter, *shot.scene, toolkit);
    Film film;
    for (Steps steps = painter->paint({shot, {{0, 0}, shot.size}, quality}, film); steps.advance();) {
    }
    Target print{{GL_RGBA8}};
    print.bind(shot.size);
    film.develop(toolkit.shaders, shot.size);
    return readBack(print);
}

double areaAtGrain(const Shot& shot, float grain) {
    return coveredArea(paintedAt(shot, {{grain}, 2, false}));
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

/// Where the budget settles on a machine that takes `finest` seconds for a frame at the finest grain.
Budget settledOn(double finest) {
    Budget budget;
    for (int frame = 0; frame < 100; ++frame) {
        const Quality quality = budget.quality();
        const double grain = quality.detail.grain / budget.resolution();
        budget.record(finest * quality.samples * std::pow(finestGrain / grain, 1.5), grain);
    }
    return budget;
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
        CHECK(difference(usual, exact) < 3.5);
        CHECK(difference(blockMeans(usual), blockMeans(exact)) < 2);
    }
}

TEST_CASE("a crown keeps its density at any distance, and at any grain") {
    for (const char* preset : {"oak", "spruce", "birch"}) {
        CAPTURE(std::string(preset));
        const auto scene = sceneOf(preset);
        const Shot near = openingShot(scene, {320, 320}, true);
        const double area = areaAtGrain(near, finestGrain);
        CHECK(areaAtGrain(near, 4) == doctest::Approx(area).epsilon(0.1));
        CHECK(100 * coveredArea(take(openingShot(scene, {32, 32}, true))) == doctest::Approx(area).epsilon(0.12));
    }
}

TEST_CASE("the work to draw follows the pixels, not the segments") {
    const auto costOf = [](int iterations) {
        const Shot shot = openingShot(sceneOf("hilbert-cube", {.iterations = iterations}), {320, 180});
        const DrawList list =
            selectSolids(*prepareScenery(shot.scene, nullptr), cameraLens(shot.camera, shot.size, {{0, 0}, shot.size}),
                         0, {2}, Ground::Bare);
        CHECK(list.grain == 2);
        return list.cost;
    };
    // That is 512 times the segments.
    CHECK(costOf(10) < 3 * costOf(7));
}

TEST_CASE("a pile of segments in one place is not taken for a wall") {
    const Shot shot = openingShot(sceneOf("axiom: F\nF -> F|F|F\niterations: 35\nlook: studio"), {320, 180});
    const DrawList list =
        selectSolids(*prepareScenery(shot.scene, nullptr), cameraLens(shot.camera, shot.size, {{0, 0}, shot.size}), 0,
                     {2, 10'000}, Ground::Bare);
    CHECK(list.cost < 20'000);
    CHECK(list.facets[static_cast<std::size_t>(Outline::Diamond)].empty());
    CHECK(list.cost > 5000);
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

TEST_CASE("the window's picture refines to the still one, and then drawing stops") {
    Shot shot = openingShot(sceneOf("hilbert-cube", {.iterations = 2}), {160, 120});
    Window window;
    const Image quick = window.draw(shot);
    CHECK(!window.viewport.finished());
    while (!window.viewport.finished()) {
        window.draw(shot);
    }
    const Image rested = window.draw(shot);
    CHECK(difference(rested, take(shot)) < 0.05);
    CHECK(difference(rested, quick) > 0.2);
    CHECK(difference(rested, quick) < 5);

    shot.time = 3;
    window.draw(shot);
    CHECK(window.viewport.finished());
    shot.camera.yaw += 1;
    window.draw(shot);
    CHECK(!window.viewport.finished());
}

TEST_CASE("a slow flight shimmers far less than its frames would by themselves") {
    Shot shot = openingShot(sceneOf("palm"), {160, 120});
    Window window;
    std::vector<Image> shown;
    std::vector<Image> alone;
    for (int frame = -20; frame < 8; ++frame) {
        shot.camera.yaw += 0.1;
        const Image image = window.draw(shot);
        if (frame >= 0) {
            shown.push_back(image);
            alone.push_back(paintedAt(shot, {{}, 1, false}));
        }
    }
    CHECK(flicker(shown) < 0.6 * flicker(alone));
}

TEST_CASE("a jump of the camera leaves no ghost") {
    Shot shot = openingShot(sceneOf("axiom: f(3) [+(90) f(3) ~sphere(2)]\nlook: studio"), {160, 120});
    shot.camera = {.pivot = {0, 3, 0}, .distance = 14};
    Window window;
    const Image before = window.draw(shot);
    shot.camera.yaw += 180;
    const Image after = window.draw(shot);
    const Image fresh = Window().draw(shot);
    CHECK(difference(after, fresh) < 0.2 * difference(before, fresh));
}

TEST_CASE("threads that select strips of the view leave no seam") {
    const Shot shot = openingShot(sceneOf("hilbert-cube", {.iterations = 3}), {520, 200});
    CHECK(difference(paintedAt(shot, {{.threads = 4}, 1, false}), paintedAt(shot, {{}, 1, false})) < 0.01);
}

TEST_CASE("a pixel leads back to the point that it shows") {
    const Shot shot{sceneOf("axiom: f(3) ~sphere(2)"), {.pivot = {0, 3, 0}, .distance = 8}, {101, 101}};
    Window window;
    window.draw(shot);
    CHECK(glm::distance(window.viewport.pointAt({50, 50}).value(), {0, 3, 1}) < 0.05);
    CHECK(!window.viewport.pointAt({2, 2}));
}

TEST_CASE("a fast machine gets all the detail, and a slow one less") {
    CHECK(settledOn(0.008).quality().detail.grain == finestGrain);
    CHECK(settledOn(0.008).resolution() == 1);
    CHECK(settledOn(0.002).quality().samples >= 4);
    CHECK(settledOn(2).quality().detail.grain / settledOn(2).resolution() > 5 * finestGrain);
    CHECK(settledOn(2).resolution() < 1);
}

TEST_CASE("one slow frame changes no detail") {
    Budget budget = settledOn(0.011);
    const float grain = budget.quality().detail.grain;
    budget.record(1, grain);
    CHECK(budget.quality().detail.grain == grain);
}
