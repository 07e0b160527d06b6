#include "render/picking/pick.hpp"
#include "render/pictures.hpp"

#include <doctest/doctest.h>

using namespace linden;
using namespace linden::pictures;

namespace {

/// Red above and blue below, with a transparent square in the middle that is half as wide.
std::shared_ptr<const Image> frameImage() {
    constexpr int side = 32;
    Image image{side, side};
    for (int i = 0; i < side * side; ++i) {
        const glm::ivec2 at{i % side, i / side};
        const bool hole = at.x >= 8 && at.x < 24 && at.y >= 8 && at.y < 24;
        for (const int byte : {at.y < 16 ? 200 : 30, 30, at.y < 16 ? 30 : 200, hole ? 0 : 255}) {
            image.rgba.push_back(static_cast<std::uint8_t>(byte));
        }
    }
    return std::make_shared<Image>(std::move(image));
}

std::shared_ptr<const Scene> sceneWithImage(const std::string& text, std::shared_ptr<const Image> Material::*member) {
    auto scene = std::make_shared<Scene>(*sceneOf(text));
    scene->specimens.front().material.*member = frameImage();
    return scene;
}

glm::ivec4 pixelOver(const Shot& shot, const Image& image, glm::dvec3 point) {
    return pixelAt(image, placeOf(shot, point));
}

} // namespace

TEST_CASE("a leaf image stands upright in its own colours, and nothing is drawn or picked in its holes") {
    const auto scene = sceneWithImage("axiom: ~leaf(1)\nlook: studio", &Material::leafImage);
    const Shot shot{scene, flatView({0, 0.5, 0}, 1.6), {96, 96}, 0, true};
    const Image image = take(shot);
    // The leaf's own size is random, so its places are found from its area.
    const double size = std::sqrt(coveredArea(image) / 0.75) * 1.6 / 96;
    const glm::ivec4 top = pixelOver(shot, image, {0, 0.87 * size, 0});
    const glm::ivec4 bottom = pixelOver(shot, image, {0, 0.12 * size, 0});
    CHECK(top.r > 2 * top.b);
    CHECK(bottom.b > 2 * bottom.r);
    CHECK(pixelOver(shot, image, {0, 0.5 * size, 0}).a == 0);
    CHECK(pickAt(shot, placeOf(shot, {0, 0.87 * size, 0}), 0));
    CHECK(!pickAt(shot, placeOf(shot, {0, 0.5 * size, 0}), 0));
}

TEST_CASE("the sun shines through the holes of a leaf image") {
    const auto scene =
        sceneWithImage("axiom: F(0.01) f(1) ^(90) ~leaf(1)\nwidth: 0.01\nlook: studio\nshadow softness: 0\n"
                       "sun elevation: 30\nsun azimuth: 90",
                       &Material::leafImage);
    const double middle = middleOf(scene->extent).z;
    const Shot shot{scene, flatView({-1.75, 0, middle}, 2, 89), {96, 96}};
    const Image image = take(shot);
    CHECK(pixelOver(shot, image, {-1.75, 0, middle}).g > pixelOver(shot, image, {-1.75, 0, middle / 4}).g + 15);
}

TEST_CASE("a bark image covers the wood, and gives it its mean colour from afar") {
    const auto scene = sceneWithImage("axiom: F(4)F(4)F\nwidth: 1\ntubes: wood\nlook: studio", &Material::barkImage);
    const Image near = take({scene, flatView({0, 5, 0}, 2), {64, 64}, 0, true});
    int red = 0;
    int blue = 0;
    for (int y = 0; y < 64; ++y) {
        const glm::ivec4 pixel = pixelAt(near, {32, y});
        red += pixel.r > 2 * pixel.b ? 1 : 0;
        blue += pixel.b > 2 * pixel.r ? 1 : 0;
    }
    CHECK(red > 15);
    CHECK(blue > 15);
    const glm::ivec4 far = pixelAt(take({scene, flatView({0, 4, 0}, 32), {33, 33}, 0, true}), {16, 16});
    CHECK(std::min(far.r, far.b) > 2 * far.g);
}

TEST_CASE("wood fills the corners of a fork and spreads at its foot, and pipes do neither") {
    for (const std::string tubes : {"wood", "pipe"}) {
        CAPTURE(tubes);
        const auto scene = sceneOf("axiom: !(2) F(8) [-(90) !(1) F(0.1) F(4) F] F(4) F\nlook: studio\ntubes: " + tubes);
        const Shot shot{scene, flatView({0, 5, 0}, 11), {120, 240}, 0, true};
        const Image image = take(shot);
        const int expected = tubes == "wood" ? 255 : 0;
        CHECK(pixelOver(shot, image, {1.07, 7.42, 0}).a == expected);
        CHECK(pixelOver(shot, image, {-1.12, 0.1, 0}).a == expected);
        CHECK(pixelOver(shot, image, {-1.12, 7.42, 0}).a == 0);
    }
}

TEST_CASE("a spray covers as much from near as from afar, and is picked where it is drawn") {
    for (const std::string leaves : {"lobed\nleaf spray: 5", "needles", "tuft"}) {
        CAPTURE(leaves);
        const auto scene =
            sceneOf("axiom: A\niterations: 24\nA -> [&(random(20, 160)) f(3) /(random(0, 360)) ~leaf(1)] "
                    "/(137.5) A\nlook: studio\nleaf shape: " +
                    leaves);
        const auto shotOf = [&](int side) { return Shot{scene, flatView({0, 0, 0}, 9), {side, side}, 0, true}; };
        const Shot near = shotOf(400);
        const Image image = take(near);
        CHECK(100 * coveredArea(take(shotOf(40))) == doctest::Approx(coveredArea(image)).epsilon(0.2));
        int solid = 0;
        int missed = 0;
        for (int pixel = 0; pixel < 400 * 400; pixel += 7) {
            const glm::ivec2 place{pixel % 400, pixel / 400};
            if (pixelAt(image, place).a > 200) {
                ++solid;
                missed += pickAt(near, glm::dvec2(place) + 0.5, 2) ? 0 : 1;
            }
        }
        CHECK(solid > 100);
        CHECK(missed <= solid / 20);
    }
}
