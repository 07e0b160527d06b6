#include "grammar/edit.hpp"
#include "scene/files/png_codec.hpp"
#include "scene/files/shape_file.hpp"
#include "scene/scene_builder.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace linden {
namespace {

SharedBytes sharedBytes(std::string contents) {
    return std::make_shared<const std::string>(std::move(contents));
}

/// One row of pixels.
std::string rowAsPng(int width, int depth, int colorType, std::vector<png_byte> row) {
    std::string bytes;
    PngCodec codec;
    codec.run([&] {
        const auto append = [](png_structp png, png_bytep more, std::size_t count) {
            static_cast<std::string*>(png_get_io_ptr(png))->append(more, more + count);
        };
        png_set_write_fn(codec.png, &bytes, append, [](png_structp) {});
        png_set_IHDR(codec.png, codec.info, width, 1, depth, colorType, PNG_INTERLACE_NONE, 0, 0);
        png_set_gAMA(codec.png, codec.info, 1 / 2.2);
        png_write_info(codec.png, codec.info);
        png_write_row(codec.png, row.data());
        png_write_end(codec.png, nullptr);
    });
    return bytes;
}

} // namespace

TEST_CASE("a PNG of any depth gives its samples as stored") {
    using Samples = std::vector<std::uint16_t>;
    CHECK(decodeGreyImageFile(rowAsPng(2, 16, PNG_COLOR_TYPE_GRAY, {1, 2, 255, 254})).samples == Samples{258, 65534});
    CHECK(decodeGreyImageFile(rowAsPng(2, 8, PNG_COLOR_TYPE_GRAY_ALPHA, {1, 0, 255, 9})).samples ==
          Samples{257, 65535});
    CHECK(decodeGreyImageFile(rowAsPng(2, 1, PNG_COLOR_TYPE_GRAY, {0x40})).samples == Samples{0, 65535});
    CHECK(decodeGreyImageFile(rowAsPng(1, 8, PNG_COLOR_TYPE_RGB, {1, 2, 6})).samples == Samples{3 * 257});
    CHECK(decodeImageFile(rowAsPng(1, 16, PNG_COLOR_TYPE_GRAY, {9, 9})) == Image{1, 1, {9, 9, 9, 255}});
    CHECK(decodeImageFile(rowAsPng(1, 8, PNG_COLOR_TYPE_RGBA, {1, 2, 3, 4})) == Image{1, 1, {1, 2, 3, 4}});
    CHECK_THROWS_AS(decodeJpegFile("\xff\xd8\xff\xe0 and no more"), FileFault);
}

TEST_CASE("a file is decoded once while it stays the same") {
    FileAccess access{.embedded = {{"a.png", sharedBytes(rowAsPng(1, 8, PNG_COLOR_TYPE_GRAY, {1}))},
                                   {"a.obj", sharedBytes("mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")},
                                   {"a.mtl", sharedBytes("newmtl a\nKd 1 0 0")}}};
    SceneBuilder builder;
    const auto build = [&] {
        const auto scene =
            builder.build(parseGrammar("axiom: F ~a\nshape a = a.obj\nbark image: a.png"), {}, ModelFiles(access));
        CHECK(scene->files.size() == 3);
        return scene->specimens.front();
    };
    const Specimen first = build();
    const Specimen same = build();
    CHECK(same.material.barkImage == first.material.barkImage);
    CHECK(same.model == first.model);

    access.embedded["a.png"] = sharedBytes(rowAsPng(1, 8, PNG_COLOR_TYPE_GRAY, {2}));
    access.embedded["a.mtl"] = sharedBytes("newmtl a\nKd 0 1 0");
    const Specimen changed = build();
    CHECK(changed.material.barkImage->rgba.front() == 2);
    CHECK(changed.model->ownShapes.front()->meanColor == glm::vec3{0, 1, 0});
}

TEST_CASE("files are listed, and found in any case, only within reach") {
    const ModelFiles files({.folder = LINDEN_SOURCE_DIR "/tests", .embedded = {{"Art/Leaf.s", sharedBytes("")}}});
    CHECK(files.findIgnoringCase("STORED/Scene.LSYS") == "stored/scene.lsys");
    CHECK(files.findIgnoringCase("art/leaf.S") == "Art/Leaf.s");
    CHECK(files.list("Art") == std::vector<std::string>{"Leaf.s"});
    CHECK_FALSE(files.findIgnoringCase("../README.md").has_value());
    CHECK(files.list("..").empty());
}

TEST_CASE("any name of a file can be written into the text and read back") {
    const std::string arrow = FileAccess().pick("a->b.glb");
    for (const std::string name : std::initializer_list<const char*>{
             "a b.obj", "a #1.obj", arrow.c_str(), "x=1.obj", "\"a\".obj", "a\\b.obj", "é木.obj", "it means so.obj",
             "A becomes B.obj", "a, b; c.obj", "leaf (1).obj", "a//b.obj"}) {
        INFO(name);
        const std::string text = withShape(withSetting("axiom: ~a\n", "leaf image", name), "a", name);
        const Grammar grammar = parseGrammar(text);
        REQUIRE(grammar.shapes.size() == 1);
        CHECK(grammar.shapes.front().file == name);
        CHECK(grammar.settings.text("leaf image") == name);
        CHECK(withoutSetting(withoutShape(text, "a"), "leaf image") == "axiom: ~a\n");
    }
}

TEST_CASE("a faceted mesh gets levels of detail too") {
    constexpr int side = 60;
    LooseShape loose;
    for (int cell = 0; cell < side * side; ++cell) {
        const glm::ivec2 first{cell % side, cell / side};
        for (const glm::ivec2 step : {glm::ivec2{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
            const glm::vec2 at = first + step;
            loose.corners.push_back({.position = {at, std::sin(at.x / 9)}, .normal = {first, side}});
        }
    }
    const OwnShape shape = finishShape(std::move(loose));
    CHECK(shape.thin);
    CHECK(shape.levelWithin(0) == 0);
    CHECK(shape.levels[shape.levelWithin(0.2F)].triangles.size() < 3 * 300);
}

} // namespace linden
