#include "render/pictures.hpp"

#include <doctest/doctest.h>

#include <numbers>
#include <vector>

using namespace linden;
using namespace linden::pictures;

namespace {

constexpr double pi = std::numbers::pi;

/// How many separate patches of the picture are at least half covered.
int pieceCount(const Image& image) {
    std::vector<bool> seen(image.rgba.size() / 4);
    int pieces = 0;
    for (int start = 0; start < image.width * image.height; ++start) {
        bool any = false;
        for (std::vector<glm::ivec2> open{{start % image.width, start / image.width}}; !open.empty();) {
            const glm::ivec2 at = open.back();
            open.pop_back();
            if (at.x >= 0 && at.y >= 0 && at.x < image.width && at.y < image.height &&
                !seen[at.y * image.width + at.x] && pixelAt(image, at).a > 127) {
                seen[at.y * image.width + at.x] = any = true;
                open.insert(open.end(), {{at.x + 1, at.y}, {at.x - 1, at.y}, {at.x, at.y + 1}, {at.x, at.y - 1}});
            }
        }
        pieces += any ? 1 : 0;
    }
    return pieces;
}

} // namespace

TEST_CASE("each branch shows where it belongs, and a missing one does not") {
    const double aside = 2 * std::sqrt(0.5);
    for (const std::string look : {"daylight", "studio", "paper"}) {
        CAPTURE(look);
        const auto alphaAt = [&](const std::string& axiom, glm::dvec3 point) {
            const Shot shot{sceneOf("step: 4\nwidth: 0.6\nangle: 45\naxiom: " + axiom, {.settings = {{"look", look}}}),
                            {.pivot = {0, 4, 0}, .yaw = 20, .pitch = 10, .distance = 16},
                            {121, 97},
                            0,
                            true};
            return pixelAt(take(shot), placeOf(shot, point)).a;
        };
        CHECK(alphaAt("F[+F][-F]F", {-aside, 4 + aside, 0}) == 255);
        CHECK(alphaAt("F[+F][-F]F", {aside, 4 + aside, 0}) == 255);
        CHECK(alphaAt("F[+F]F", {aside, 4 + aside, 0}) == 0);
    }
}

TEST_CASE("a tube covers the area of its outline, thick or far thinner than a pixel") {
    for (const double width : {2.0, 0.5, 0.15, 0.03}) {
        CAPTURE(width);
        const Shot shot{sceneOf("axiom: -(30) F(8)\nlook: studio\nwidth: " + std::to_string(width)),
                        flatView({2, 3.5, 0}, 12),
                        {120, 120},
                        0,
                        true};
        CHECK(coveredArea(take(shot)) == doctest::Approx(100 * (8 * width + pi / 4 * width * width)).epsilon(0.05));
    }
}

TEST_CASE("a bend has no gap on its outer side") {
    for (const std::string tubes : {"pipe", "wood"}) {
        const Shot shot{sceneOf("axiom: F(4) -(110) F(4) F(1)\nwidth: 1\nlook: studio\ntubes: " + tubes),
                        flatView({1, 3, 0}, 6),
                        {120, 120},
                        0,
                        true};
        CHECK(pixelAt(take(shot), placeOf(shot, {-0.22, 4.3, 0})).a == 255);
    }
}

TEST_CASE("a leaf shows from both sides, and has a leaf's outline") {
    for (const double yaw : {0.0, 180.0}) {
        Shot shot{sceneOf("axiom: ~oval(1)\nlook: studio"), flatView({0, 0.5, 0}, 1.2), {96, 96}, 0, true};
        shot.camera.yaw = yaw;
        const Image image = take(shot);
        const glm::ivec4 blade = pixelAt(image, placeOf(shot, {0.1, 0.4, 0}));
        CHECK(blade.a == 255);
        CHECK(blade.g > blade.r);
        CHECK(pixelAt(image, placeOf(shot, {0.15, 0.9, 0})).a == 0);
    }
}

TEST_CASE("a flat figure has exactly its colours, on exactly its background") {
    const Shot shot =
        openingShot(sceneOf("axiom: F+F+F+F\nwidth: 0.1\ncolors: #2060c0\nbackground: #d2b48c"), {101, 77});
    const Image image = take(shot);
    CHECK(shot.camera.orthographic);
    CHECK(pixelAt(image, {0, 0}) == glm::ivec4{0xd2, 0xb4, 0x8c, 255});
    CHECK(pixelAt(image, placeOf(shot, {0, 0.5, 0})) == glm::ivec4{0x20, 0x60, 0xc0, 255});
}

TEST_CASE("edges are blended in linear light") {
    // The line's edge runs through the middle of a column of pixels.
    const Shot shot{
        sceneOf("axiom: F(10)\nwidth: 1\ncolors: #000000\nbackground: #ffffff"), flatView({0.05, 5, 0}, 4), {40, 40}};
    CHECK(pixelAt(take(shot), {24, 20}).r == doctest::Approx(188).epsilon(0.01));
}

TEST_CASE("a ball's shadow lies where the sun puts it") {
    const auto brightness = [](double azimuth, glm::dvec3 point) {
        const Shot shot{sceneOf("axiom: [F(0.1)] f(4) ~sphere(2)\nwidth: 0.01\nlook: daylight\nsun elevation: 45\n"
                                "sun azimuth: " +
                                std::to_string(azimuth)),
                        flatView({0, 0, 0}, 12, 90),
                        {96, 96}};
        return pixelAt(take(shot), placeOf(shot, point)).g;
    };
    CHECK(brightness(90, {-4, 0, 0}) < 0.75 * brightness(270, {-4, 0, 0}));
    CHECK(brightness(0, {0, 0, -4}) < 0.75 * brightness(90, {0, 0, -4}));
}

TEST_CASE("growth traces a curve from its start") {
    const Shot shot{
        sceneOf("axiom: F-F-F\nstep: 4\nwidth: 0.4\ngrowth: 0.5"), flatView({2, 2, 0}, 6), {60, 60}, 0, true};
    const Image image = take(shot);
    CHECK(pixelAt(image, placeOf(shot, {1.7, 4, 0})).a == 255);
    CHECK(pixelAt(image, placeOf(shot, {2.5, 4, 0})).a == 0);
}

TEST_CASE("a tree grows from nothing to its whole, without a jump at the end") {
    Shot shot = openingShot(sceneOf("palm"), {96, 96}, true);
    const auto areaAt = [&](const std::string& growth) {
        shot.scene = sceneOf("palm", {.settings = {{"growth", growth}}});
        return coveredArea(take(shot));
    };
    CHECK(areaAt("0") == 0);
    CHECK(areaAt("0.4") > 0);
    CHECK(areaAt("0.4") < areaAt("0.75"));
    CHECK(areaAt("0.75") < 0.9 * areaAt("1"));
    CHECK(areaAt("0.999") == doctest::Approx(areaAt("1")).epsilon(0.01));
}

TEST_CASE("wind moves a tree and its shadow, tears no joint, and comes round again") {
    const auto scene =
        sceneOf("axiom: A\nA -> F[+A][-A]/(50)&(9)FA\niterations: 3\nangle: 40\nwidth: 0.3\ntubes: pipe\n"
                "wind: 1\nlook: studio\nsun elevation: 30\nsun azimuth: 0");
    Shot shot = openingShot(scene, {140, 140}, true);
    const Image first = take(shot);
    shot.time = 1.9;
    const Image later = take(shot);
    shot.time = 8;
    CHECK(difference(first, later) > 1);
    CHECK(difference(first, take(shot)) < 0.02);
    CHECK(pieceCount(later) == 1);

    Shot ground{scene, flatView({0, 0, -8}, 6, 90), {64, 64}};
    const Image shadow = take(ground);
    ground.time = 1.9;
    CHECK(difference(shadow, take(ground)) > 0.3);
}

TEST_CASE("tiles leave no seam") {
    // The wider picture is made in two tiles that meet in its middle, and the narrower in one.
    const auto scene = sceneOf("hilbert-cube", {.iterations = 2});
    Shot shot = openingShot(scene, {2040, 40});
    shot.camera.fieldOfView = 2;
    const Image whole = take(shot);
    shot.size.x += 20;
    const Image tiled = take(shot);
    double sum = 0;
    for (int y = 0; y < 40; ++y) {
        for (int x = 1016; x < 1024; ++x) {
            sum += glm::distance(glm::dvec4(pixelAt(whole, {x, y})), glm::dvec4(pixelAt(tiled, {x + 10, y})));
        }
    }
    CHECK(sum / (40 * 8) < 2);
}

TEST_CASE("a model that draws nothing gives the bare background") {
    const Image image = take(openingShot(sceneOf("axiom: A\nbackground: #102030"), {3, 1}));
    CHECK(pixelAt(image, {1, 0}) == glm::ivec4{0x10, 0x20, 0x30, 255});
}

TEST_CASE("a curve of very many tiny steps is thick enough to see") {
    const auto scene = sceneOf("axiom: A\nA -> F&(0.1)/(0.1)A\niterations: 100000");
    CHECK(coveredArea(take(openingShot(scene, {300, 300}, true))) > 100);
}

TEST_CASE("a model looks the same at any scale") {
    const auto pictureAt = [](const std::string& step) {
        return take(openingShot(sceneOf("axiom: F[+F~leaf(s)][&F]F\nangle: 40\nstep: s\nparam s = " + step), {64, 64}));
    };
    CHECK(difference(pictureAt("1"), pictureAt("1e-12")) < 0.5);
    CHECK(difference(pictureAt("1"), pictureAt("1e12")) < 0.5);
}
