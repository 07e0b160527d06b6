#include "pictures.hpp"
#include "render/film.hpp"
#include "scene/kinds/escape_set.hpp"

#include <doctest/doctest.h>
#include <glm/gtc/color_space.hpp>

#include <algorithm>

using namespace linden;
using namespace linden::pictures;

namespace {

constexpr glm::ivec2 smallSize{96, 64};
constexpr std::string_view inGreys = "\ncolors: black white\nbackground: black\nrelief: 0\n";

/// The light of one point, by the formula in the manual.
double plainLight(const EscapeSet& set, glm::dvec2 point, int limit) {
    const glm::dvec2 c = set.constant.value_or(point);
    glm::dvec2 z = set.constant ? point : glm::dvec2{0};
    for (int count = 1; count <= limit; ++count) {
        z = glm::dvec2{z.x * z.x - z.y * z.y, 2 * z.x * z.y} + c;
        if (const double squared = z.x * z.x + z.y * z.y; squared > 256 * 256) {
            const double smooth = count - std::log2(std::log(squared) / 2 / std::log(256));
            const double turns = glm::fract((std::sqrt(smooth) - 2) / 10);
            return glm::convertSRGBToLinear(glm::dvec3(glm::smoothstep(0.0, 1.0, 1 - std::abs(2 * turns - 1)))).x;
        }
    }
    return 0;
}

/// From 0 to 255 and from the top left, with the view moved by `slip` pixels.
std::vector<double> plainPicture(const Shot& shot, int samples, glm::dvec2 slip) {
    const auto& set = dynamic_cast<const EscapeSet&>(*shot.scene->fractal);
    const double pixel = 2 * shot.camera.halfHeight() / smallSize.y;
    const int limit = set.iterationLimit(shot.camera);
    std::vector<double> picture;
    for (int y = 0; y < smallSize.y; ++y) {
        for (int x = 0; x < smallSize.x; ++x) {
            const glm::dvec2 offset = slip + glm::dvec2{x + 0.5 - smallSize.x / 2.0, smallSize.y / 2.0 - y - 0.5};
            double light = 0;
            for (int sample = 0; sample < samples; ++sample) {
                const glm::dvec2 point =
                    glm::dvec2(shot.camera.pivot) + (offset + glm::dvec2(jitterOf(sample))) * pixel;
                light += plainLight(set, point, limit) / samples;
            }
            picture.push_back(255 * glm::convertLinearToSRGB(glm::dvec3(light)).x);
        }
    }
    return picture;
}

Shot greyShot(const std::string& text) {
    return openingShot(sceneOf(text + std::string(inGreys)), smallSize);
}

/// The mean difference in red between a picture and one whose view is so many pixels to the right.
double differenceAfterPan(Shot shot, int pixels) {
    const Image first = take(shot);
    shot.camera.pivot.x += pixels * 2 * shot.camera.halfHeight() / smallSize.y;
    const Image second = take(shot);
    double sum = 0;
    for (int y = 0; y < smallSize.y; ++y) {
        for (int x = 0; x + pixels < smallSize.x; ++x) {
            sum += std::abs(pixelAt(first, {x + pixels, y}).x - pixelAt(second, {x, y}).x);
        }
    }
    return sum / (smallSize.y * (smallSize.x - pixels));
}

} // namespace

TEST_CASE("escape-time pictures agree with a plain loop in doubles") {
    struct View {
        std::string text;
        int samples;
    };
    const std::string julia = "kind: julia\njulia constant: -0.42, 0.6\n";
    for (const View& view : std::initializer_list<View>{
             {"kind: mandelbrot", 8},
             {"kind: mandelbrot\ncamera: 0, 0, 3e-10, -0.743643887037151, 0.131825904205330, 0", 4},
             {"kind: mandelbrot\ncamera: 0, 0, 3.2e-12, 0, 1, 0", 4},
             // A small copy of the set, with the view's centre inside it.
             {"kind: mandelbrot\ncamera: 0, 0, 1.5e-6, -1.9997740486937273, 0, 0", 4},
             {julia, 8},
             // The fixed point that repels least.
             {julia + "camera: 0, 0, 3e-10, -0.38582974698073214, 0.3386655291522123, 0", 4},
         }) {
        CAPTURE(view.text);
        const Shot shot = greyShot(view.text);
        const Image image = take(shot);
        const std::vector<double> expected = plainPicture(shot, view.samples, {0, 0});
        // Close to the set a pixel's value is chaotic, and no two computations agree on it.
        const std::vector<double> toRight = plainPicture(shot, view.samples, {0.005, 0});
        const std::vector<double> upward = plainPicture(shot, view.samples, {0, 0.005});
        double alike = 0;
        double steady = 0;
        double steadyAndAlike = 0;
        for (std::size_t i = 0; i < expected.size(); ++i) {
            const double same = std::abs(image.rgba[4 * i] - expected[i]) <= 3 ? 1 : 0;
            const double holds = std::abs(toRight[i] - expected[i]) + std::abs(upward[i] - expected[i]) <= 1 ? 1 : 0;
            alike += same;
            steady += holds;
            steadyAndAlike += same * holds;
        }
        CHECK(alike / (smallSize.x * smallSize.y) > 0.8);
        CHECK(steady / (smallSize.x * smallSize.y) > 0.35);
        CHECK(steadyAndAlike / steady > 0.98);
        CHECK(std::ranges::max(expected) - std::ranges::min(expected) > 20);
    }
}

TEST_CASE("a Julia set holds still under a pan at its critical point, where doubles fail") {
    CHECK(differenceAfterPan(greyShot("kind: julia\njulia constant: 0, 1\ncamera: 0, 0, 1e-10, 0, 0, 0"), 20) < 0.1);
}

TEST_CASE("the inside of a set is clear in a transparent picture, and has its known area") {
    const Shot disc = openingShot(sceneOf("kind: julia\njulia constant: 0, 0"), smallSize, true);
    const double pixel = 2 * disc.camera.halfHeight() / smallSize.y;
    CHECK((smallSize.x * smallSize.y - coveredArea(take(disc))) * pixel * pixel ==
          doctest::Approx(3.1416).epsilon(0.01));
}

TEST_CASE("points land where the maps put them, however close the view") {
    const auto gasket = sceneOf("kind: ifs\nmap: .5 0 0 .5 0 0\nmap: .5 0 0 .5 .5 0\nmap: .5 0 0 .5 0 .5");
    for (const double side : {1.0, 0x1p-30}) {
        CAPTURE(side);
        const Shot shot{gasket, flatView({side / 2, side / 2, 0}, side), {64, 64}, 0, true};
        const Image image = take(shot);
        int wrong = 0;
        for (int x = 0; x < 16; ++x) {
            for (int y = 0; y < 16; ++y) {
                // Pascal's triangle modulo 2.
                const bool drawn =
                    pixelAt(image, {4 * x + 1, 62 - 4 * y}).w + pixelAt(image, {4 * x + 1, 63 - 4 * y}).w > 200;
                wrong += drawn == ((x & y) == 0) ? 0 : 1;
            }
        }
        CHECK(wrong == 0);
    }
}

TEST_CASE("a set number of points is drawn, each where it is exported") {
    const Shot shot =
        openingShot(sceneOf("sierpinski-tetrahedron", {.settings = {{"points", "40"}}}), {200, 200}, true);
    const Image image = take(shot);
    shot.scene->fractal->forEachPoint(
        [&](const glm::dvec3& point) { CHECK(pixelAt(image, placeOf(shot, point)).w > 240); });
    CHECK(coveredArea(image) <= 40);
}

TEST_CASE("tiles of a poster meet without a seam") {
    // Each is its own mirror image, and is split into tiles elsewhere than in the middle.
    for (const char* text : {"kind: julia\njulia constant: -1, 0\nrelief: 0\ncamera: 0, 0, 0.009, 0, 0.2, 0",
                             "kind: ifs\nmap: .5 0 0 .5 -1 0\nmap: .5 0 0 .5 1 0\nmap: .5 0 0 .5 -1 .01\n"
                             "map: .5 0 0 .5 1 .01\ncamera: 0, 0, 0.012, 0, 0.01, 0"}) {
        const Image image = take(openingShot(sceneOf(text), {4200, 8}));
        for (int start = 0; start < 2100; start += 100) {
            double excess = 0;
            for (int x = start; x < start + 100; ++x) {
                excess += (pixelAt(image, {x, 4}).y - pixelAt(image, {4199 - x, 4}).y) / 100.0;
            }
            CHECK(std::abs(excess) < 4);
        }
    }
}
