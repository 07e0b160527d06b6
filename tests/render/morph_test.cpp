#include "render/pictures.hpp"
#include "scene/growth_player.hpp"

#include <doctest/doctest.h>

namespace linden::pictures {

TEST_CASE("a morphing model is drawn as the exact stage is, in every kind of primitive") {
    const std::string rules = "axiom: A\niterations: 5\nA -> F(iteration / 2) [&(50) L A] /(137) [&(50) L A]\nL -> *\n";
    for (const char* more : {"width: 0.4\nL means ~leaf(1.5)", "width: 0.01\nL means ~leaf(0.1)",
                             "width: 0.1\nL means {. f +(90) f +(90) f}"}) {
        CAPTURE(more);
        const auto adult = sceneOf(rules + more);
        GrowthPlayer player(adult, 0);
        Shot shot = openingShot(adult, {96, 96}, true);
        const auto areaOf = [&](std::shared_ptr<const Scene> scene) {
            shot.scene = std::move(scene);
            return coveredArea(renderedAt(shot, {.samples = 4}));
        };
        for (const double age : {4.001, 4.6}) {
            CAPTURE(age);
            CHECK(areaOf(player.waitFor(adult, age)) == doctest::Approx(areaOf(sceneAtAge(adult, age))).epsilon(0.15));
        }
    }
}

TEST_CASE("colouring by light reaches wood and leaves") {
    const auto scene =
        sceneOf("axiom: [f(3) &(90) f(-50) ~leaf(100)] F(1) ~leaf(1.5) f(3) F(1) ~leaf(1.5)\nwidth: 0.5\n"
                "color by: light\nlight colors: blue red\nlook: studio\nsun elevation: 5");
    const Shot shot{scene, flatView({0, 3.5, 0}, 8), {32, 96}};
    const Image image = take(shot);
    for (const double height : {0.5, 1.7, 4.5, 5.7}) {
        const glm::ivec4 pixel = pixelAt(image, placeOf(shot, {0, height, 0}));
        CHECK((height < 3 ? pixel.b - pixel.r : pixel.r - pixel.b) > 20);
    }
}

} // namespace linden::pictures
