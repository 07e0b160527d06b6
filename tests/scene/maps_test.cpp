#include "grammar/parse.hpp"
#include "scene/fork.hpp"
#include "scene/maps/bark_maps.hpp"
#include "scene/maps/leaf_maps.hpp"
#include "scene/palette.hpp"
#include "scene/scene_builder.hpp"

#include <doctest/doctest.h>

using namespace linden;

namespace {

double meanChannel(const Image& image, std::size_t channel) {
    double sum = 0;
    for (std::size_t i = channel; i < image.rgba.size(); i += 4) {
        sum += image.rgba[i];
    }
    return sum / (255.0 * image.width * image.height);
}

/// The mean difference in red between two columns, or two rows.
double stepBetween(const Image& image, int first, int second, bool columns) {
    const auto red = [&](int line, int i) {
        return image.rgba[4 * (columns ? i * image.width + line : line * image.width + i)];
    };
    double sum = 0;
    for (int i = 0; i < image.width; ++i) {
        sum += std::abs(red(first, i) - red(second, i));
    }
    return sum / image.width;
}

/// Transparent black, but for every `gap`th column, which has the colour.
std::shared_ptr<const Image> stripedImage(glm::ivec2 size, int gap, Color color) {
    Image image{size.x, size.y};
    for (int i = 0; i < size.x * size.y; ++i) {
        const std::array<std::uint8_t, 4> texel{color.red, color.green, color.blue, 255};
        for (const std::uint8_t byte : texel) {
            image.rgba.push_back(i % size.x % gap == 0 ? byte : 0);
        }
    }
    return std::make_shared<Image>(std::move(image));
}

} // namespace

TEST_CASE("every bark tiles, has relief, and keeps the material's colour on average") {
    for (const Bark bark : {Bark::Furrowed, Bark::Papery, Bark::Smooth, Bark::Ringed, Bark::Plated}) {
        CAPTURE(static_cast<int>(bark));
        const auto maps = barkMaps({bark}, 128);
        for (const bool columns : {false, true}) {
            double largest = 0;
            for (int line = 1; line < 128; ++line) {
                largest = std::max(largest, stepBetween(maps->color, line - 1, line, columns));
            }
            CHECK(stepBetween(maps->color, 127, 0, columns) < 1.2 * largest);
        }
        for (int channel = 0; channel < 3; ++channel) {
            CHECK(meanChannel(maps->color, channel) == doctest::Approx(maps->neutral[channel]).epsilon(0.01));
        }
        CHECK(std::abs(meanChannel(maps->relief, 0) - 0.5) < 0.02);
        CHECK(stepBetween(maps->relief, 10, 70, true) > 1);
        CHECK(barkMaps({bark}, 128) == maps);
    }
}

TEST_CASE("a normal map leans away from what is high, with green toward the top") {
    SurfaceGrid grid({5, 5}, {.height = 0});
    grid.at(2, 2).height = 1;
    const Image relief = mapsOf(grid, {0.2F, 0.2F}).relief;
    CHECK(relief.rgba[4 * (2 * 5 + 3)] > 170);
    CHECK(relief.rgba[4 * (1 * 5 + 2) + 1] > 170);
}

TEST_CASE("a spray of any number of leaves has about the area of the shape that it stands for") {
    for (const std::string_view name : shapeNames(true)) {
        for (const int count : {0, 2, 5, 16}) {
            CAPTURE(name);
            CAPTURE(count);
            const LeafLook look = leafLookOf(Material{.leafShape = findShape(name).value(), .leafSpray = count});
            const Spray spray = sprayOf(look);
            CHECK(std::ssize(spray.leaves) == look.spray);
            const float share = sprayMaps(look, 64)->coverage * spray.width / (2 * look.shownArea());
            // A shoot is round, and on average shows nearly twice what a flat leaf with its outline would.
            CHECK(share * (look.needles() ? 1.8 : 1) > 0.75);
            CHECK(share < 1.25);
        }
    }
}

TEST_CASE("thin things keep their coverage in a mipmap") {
    const auto maps = leafMaps(leafLookOf(Material{.leafShape = findShape("tuft").value()}), 128);
    for (const Image& level : mipmapOf(maps->color, true)) {
        int passing = 0;
        for (std::size_t i = 3; i < level.rgba.size(); i += 4) {
            passing += level.rgba[i] >= 128 ? 1 : 0;
        }
        if (level.height >= 8) {
            CHECK(std::abs(passing / (1.0 * level.width * level.height) - maps->coverage) < 0.04);
        }
    }
}

TEST_CASE("a leaf image gives its own colour and area, unless it is grey") {
    const auto scene = SceneBuilder().build(parseGrammar("axiom: F ~leaf\nleaf colors: #00ff00"));
    Material material = scene->specimens.front().material;
    const auto colorOfLeaves = [&] {
        return Palette(material, *scene->specimens.front().model, 0.3).foliageTables()[0].samples[64].color;
    };
    material.leafImage = stripedImage({8, 16}, 4, {200, 0, 100});
    CHECK(leafLookOf(material).shownArea() == doctest::Approx(0.25 * 0.5 / 2));
    CHECK(colorOfLeaves().r == doctest::Approx(200.0 / 255).epsilon(0.01));
    CHECK(colorOfLeaves().g < 0.03);
    // No black fringe.
    CHECK(leafMaps(leafLookOf(material), 64)->color.rgba[4 * 2] == 200);

    material.leafImage = stripedImage({8, 16}, 4, {200, 200, 200});
    CHECK(colorOfLeaves() == glm::vec3{0, 1, 0});
}

TEST_CASE("an image of any shape makes maps within the size asked for") {
    for (const glm::ivec2 size : {glm::ivec2{1, 1}, {1, 301}, {301, 1}, {77, 45}}) {
        const auto image = stripedImage(size, 2, {10, 20, 30});
        const LeafLook look = leafLookOf(Material{.leafSpray = 3, .leafImage = image});
        for (const auto& maps : {barkMaps({.image = image}, 16), leafMaps(look, 16), sprayMaps(look, 16)}) {
            CHECK(std::max(maps->color.width, maps->color.height) <= 32);
            CHECK(maps->relief.rgba.size() == maps->color.rgba.size());
            CHECK(mipmapOf(maps->color, true).back().rgba.size() == 4);
        }
    }
}

TEST_CASE("a collar covers a branch from its fork to a little beyond its parent's surface") {
    const auto scene = SceneBuilder().build(
        parseGrammar("axiom: !(2) F(3) [+(90) !(0.4) F(0.5) F(2) F(2)] F(3)\ntubes: wood\niterations: 0"));
    const Model& model = *scene->specimens.front().model;
    const Part& part = model.root();
    REQUIRE(part.joints.size() == 6);
    CHECK(trunkRadiusOf(model) == 1);
    for (const std::uint32_t joint : {2, 3}) {
        const std::optional<Fork> fork = forkOf(part, joint);
        REQUIRE(fork);
        CHECK(fork->parent.radius == doctest::Approx(1));
        CHECK(fork->parent.position.y == doctest::Approx(3));
        CHECK(fork->length == doctest::Approx(1 + 2.2 * 0.2));
    }
    for (const std::uint32_t joint : {1, 4, 5}) {
        CHECK(!forkOf(part, joint));
    }
}
