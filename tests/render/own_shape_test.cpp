#include "formats/png.hpp"
#include "render/picking/pick.hpp"
#include "render/pictures.hpp"

#include <doctest/doctest.h>

namespace linden {
namespace {

using namespace pictures;

/// `~card` is a unit square above its origin: red below, blue above on the left, and a hole above on the right.
std::shared_ptr<const Scene> sceneWithCard(const std::string& text) {
    Image image{64, 64, {}};
    for (int pixel = 0; pixel < 64 * 64; ++pixel) {
        const bool above = pixel < 32 * 64;
        const glm::u8vec4 color{above ? 0 : 255, 0, above ? 255 : 0, above && pixel % 64 >= 32 ? 0 : 255};
        image.rgba.insert(image.rgba.end(), {color.r, color.g, color.b, color.a});
    }
    const auto bytes = [](std::string contents) { return std::make_shared<const std::string>(std::move(contents)); };
    const ModelFiles files(
        {.embedded = {{"card.obj", bytes("mtllib card.mtl\nusemtl a\nv -1 0 0\nv 1 0 0\nv 1 2 0\nv -1 2 0\n"
                                         "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n")},
                      {"card.mtl", bytes("newmtl a\nmap_Kd card.png\n")},
                      {"card.png", bytes(encodePng(image))}}});
    return SceneBuilder().build(parseGrammar("shape card = card.obj\n" + text), {}, files);
}

} // namespace

TEST_CASE("a shape from a file shows its texture the right way up, with its holes") {
    const Shot shot{sceneWithCard("axiom: ~card(4)\nlook: dark"), flatView({0, 2, 0}, 5), {60, 60}, 0, true};
    const Image image = take(shot);
    const glm::ivec4 red = pixelAt(image, placeOf(shot, {1, 1, 0}));
    const glm::ivec4 blue = pixelAt(image, placeOf(shot, {-1, 3, 0}));
    CHECK(red.r > 2 * red.b);
    CHECK(blue.b > 2 * blue.r);
    CHECK(pixelAt(image, placeOf(shot, {1, 3, 0})).a == 0);
}

TEST_CASE("a shape from a file casts a shadow with the same holes") {
    const Shot shot{sceneWithCard("axiom: ~card(4)\nlook: studio\nsun azimuth: 0\nsun elevation: 45"),
                    flatView({0, 0, -2}, 8, 89),
                    {80, 80}};
    const Image image = take(shot);
    const auto lightAt = [&](double x) { return pixelAt(image, placeOf(shot, {x, 0, -3})).g; };
    CHECK(lightAt(-1) < lightAt(1) - 15);
}

TEST_CASE("shapes from a file keep their colour when they are too small for a mesh") {
    const auto scene = sceneWithCard("axiom: A\niterations: 5\nlook: dark\n"
                                     "A -> [A] f(2^(4 - iteration)) [A] +f(2^(4 - iteration))- A\nA means ~card");
    const Image image = take({scene, flatView({-30, 30, 0}, 200), {100, 100}, 0, true});
    glm::dvec3 sum{0};
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        sum += glm::dvec3{image.rgba[i], image.rgba[i + 1], image.rgba[i + 2]} * (image.rgba[i + 3] / 255.0);
    }
    CHECK(coveredArea(image) > 10);
    CHECK(sum.r > 1.3 * sum.b);
    CHECK(sum.b > 1.5 * sum.g);
}

TEST_CASE("a shape from a file is picked where the wind has carried it") {
    const auto scene = sceneWithCard("axiom: F(9) [F(0.1)] ~card(2)\nwidth: 0.01\nwind: 1\nlook: dark");
    std::vector<Image> images;
    for (const double time : {0.0, 1.3}) {
        const Shot shot{scene, flatView({0, 10, 0}, 4), {80, 80}, time, true};
        const Image& image = images.emplace_back(take(shot));
        int covered = 0;
        int missed = 0;
        for (int pixel = 0; pixel < 80 * 55; pixel += 3) {
            const glm::ivec2 place{pixel % 80, pixel / 80};
            if (pixelAt(image, place).a == 255) {
                ++covered;
                const std::optional<Pick> pick = pickAt(shot, glm::dvec2(place) + 0.5, 0.5F);
                missed += pick && pick->thing.kind == ThingKind::Shape ? 0 : 1;
            }
        }
        CHECK(covered > 200);
        CHECK(missed == 0);
        CHECK_FALSE(pickAt(shot, {2, 2}, 1).has_value());
    }
    CHECK(difference(images[0], images[1]) > 1);
}

} // namespace linden
