#include "cpfg/sgi_image.hpp"
#include "folder.hpp"
#include "model/own_shape.hpp"

namespace linden::cpfg {
namespace {

glm::dvec3 endOf(const std::string& axiom, const std::string& view = "") {
    return drawn(axiom, view).model.stats.end;
}

/// A square of side 3 in the file's XY plane, from its contact point on.
std::string squareSurface() {
    std::string text = "0 3 0 3 0 0\nCONTACT POINT X: 0 Y: 0 Z: 0\nEND POINT X: 0 Y: 3 Z: 0\nHEADING X: 0 Y: 1 Z: 0\n"
                       "UP X: 0 Y: 0 Z: 1\nSIZE: 3\nonly\nTOP COLOR: 0 DIFFUSE: 0 BOTTOM COLOR: 0 DIFFUSE: 0\n"
                       "AL: ~ A: ~ AR: ~\nL: ~ R: ~\nBL: ~ B: ~ BR: ~\n";
    for (int i = 0; i < 16; ++i) {
        text += std::to_string(i % 4) + " " + std::to_string(i / 4) + " 0\n";
    }
    return text;
}

std::string sgiHeader(bool encoded, char width, char height, char channels) {
    std::string bytes{'\x01', '\xda', encoded ? '\1' : '\0', 1, 0, 3, 0, width, 0, height, 0, channels};
    bytes.resize(512);
    return bytes;
}

TEST_CASE("the turtle turns as cpfg's does") {
    CHECK(near(endOf("+F"), {-1, 0, 0}));
    CHECK(near(endOf("&F"), {0, 0, -1}));
    CHECK(near(endOf("/+F"), {0, 0, -1}));
    CHECK(near(endOf("|F$'F]F"), {0, -3, 0}));
    CHECK(near(endOf("+F", "angle factor: 2"), {0, -1, 0}));
    CHECK(near(endOf("@M(1,2,3)@R(0,0,5)f"), {1, 2, 4}));
    CHECK(near(endOf("+/(30)@v+F"), {0, 0, 1}));
    CHECK(near(endOf("@D(2)F@Di(3)F@Dd(6)F"), {0, 9, 0}));
}

TEST_CASE("the old tropism bends after a move, and the new one before it") {
    CHECK(near(endOf("FF", "tropism direction: 2,0,0\ninitial elasticity: 0.6"), {0.6, 1.8, 0}));
    CHECK(near(endOf("F", "tropism: T: 1 0 0 E: 0.5"), {std::sin(0.5), std::cos(0.5), 0}));
    CHECK(near(endOf("[@Ts(1,0.9)]F", "tropism: T: 1 0 0"), {0, 1, 0}));
    CHECK(near(endOf("+F", "tropism: T: 0 1 0 A: 90 E: 0.5"), {-1, 0, 0}));
    CHECK(near(endOf("F(0)&F", "torque: T: 1 0 0 E: 0.5"), {-std::sin(0.5), 0, -std::cos(0.5)}));
}

TEST_CASE("the counts are those of cpfg's turtle") {
    const ModelStats stats = drawn("F(0){.F+G+f(2)}{}@O@c(0)F(-2)f(9)").model.stats;
    CHECK(stats.segments == 4);
    CHECK(stats.length == 4);
    CHECK(stats.polygons == 2);
    CHECK(stats.shapes == 2);
    CHECK(stats.modules == 17);
    CHECK(near(stats.bounds->min, {-1, -1, 0}));
    CHECK(near(stats.bounds->max, {0, 1, 0}));
}

TEST_CASE("a width set after a segment tapers it") {
    const Part part = drawn("#(0.2)F(9)#(0.1)F(9)", "line style: cylinder").model.root();
    CHECK(part.joints[1].width == 0.2F);
    CHECK(part.joints[part.joints[1].next].width == 0.1F);
    const Part even = drawn("#(0.2)F(9)#(0.1)F(9)", "line style: cylinder\ntapered lines: off").model.root();
    CHECK(even.joints[1].next == noJoint);
}

TEST_CASE("a stout line has flat ends") {
    const Model model = drawn("#(4)F(1)", "line style: cylinder\nrender mode: shaded").model;
    REQUIRE(model.root().shapes.size() == 1);
    const Shape& shape = model.root().shapes[0];
    for (const OwnVertex& vertex : model.ownShapes.at(0)->vertices) {
        CHECK(std::abs((shape.rotation * vertex.position * shape.size).y - 0.5) == doctest::Approx(0.5));
    }
}

TEST_CASE("a surface is placed in the turtle's frame, and moves the turtle") {
    const Model model = drawn("F~s(2)", "surface: s a.s 1.5", {{"a.s", squareSurface()}}).model;
    CHECK(model.stats.shapes == 1);
    CHECK(near(model.stats.end, {0, 4, 0}));
    CHECK(near(model.extent->min, {-3, 0, 0}));
    CHECK(near(model.extent->max, {0, 4, 0}));
    CHECK(near(drawn("~s(1,5,1)", "surface: s a.s 1", {{"a.s", squareSurface()}}).model.extent->max, {0, 5, 0}));
    const Model triangle = drawn("~t", "tsurface: t a.ray 2", {{"a.ray", "triangle\n0 0 0\n1 0 0\n0 1 1\n"}}).model;
    CHECK(near(triangle.extent->min, {-2, 0, -2}));
}

TEST_CASE("a generalised cylinder sweeps its contour along a spline") {
    const std::string view = "line style: cylinder\nrender mode: shaded\ncontour: 3 a.con";
    const Files files{{"a.con", "6 2 open\n0 -1\n0 -1\n0 -1\n0 2\n0 2\n0 2\n"}};
    const Model blade = drawn("#(2)@#(3)@Gsf(5)@Ge(2)", view, files).model;
    CHECK(blade.stats.segments == 0);
    CHECK(near(blade.extent->min, {-1, 0, 0}));
    CHECK(near(blade.extent->max, {2, 5, 0}));
    // A B-spline passes the corners of a square at a sixth of its side, and the middles at a 24th.
    const Model loop = drawn("{(4,2)f+f+f+f}(4)").model;
    CHECK(loop.stats.shapes == 4);
    CHECK(near(loop.extent->max, {-1 / 24.0, 23 / 24.0, 0}));
}

TEST_CASE("a patch is built from the turtle's positions") {
    std::string axiom = "@PS(1)";
    for (int i = 0; i < 16; ++i) {
        const std::string place = std::to_string(i % 4) + "," + std::to_string(i / 4);
        axiom.append("@M(").append(place).append(")@PC(1,").append(place).append(")");
    }
    CHECK(near(drawn(axiom + "@PD(1)").model.extent->max, {3, 3, 0}));
    CHECK(drawn("F@PS(1)@PD(1)").warnings.at(0).message == Saying{"all of its 16 points"});
}

TEST_CASE("the view and the colours are those that `specifications` names") {
    std::string map(768, '\0');
    map.replace(0, 3, "\x01\x02\x03").replace(3 * 129, 3, "\x10\x20\x30");
    const Files files{{"specifications", "a:\n\tcpfg other.l plant.v\nb:\n\tcpfg -w 3 4 -m My.map plant.l b.v b.a\n"},
                      {"b.v", "initial scale: 7\nviewpoint: 1,2,3\nview reference point: 1,0,0"},
                      {"my.map", map}};
    const CpfgModel grown = growCpfg(requestFor(lsystem("Axiom: ;F"), files));
    CHECK(grown.model.stats.length == 7);
    CHECK(grown.colors == std::vector{hexColor(0x102030)});
    CHECK(grown.background == hexColor(0x010203));
    CHECK(near(grown.towardEye, {0, 2, 3}));
    CHECK(grown.warnings.at(0).message == Saying{"so 'my.map' is read"});

    const Files material{{"any.mat", std::string{2, 0, 50, 0, 0, 4, 8, 12, 0, 1, 0, 99, 99, 99, 9}}};
    CHECK(drawn(";(2)F", "", material).colors == std::vector{Color{4, 8, 12}});
    CHECK(drawn(";(2)F", "render mode: shaded", material).colors == std::vector{Color{13, 7, 10}});
    CHECK(drawn(";(2)F", "render mode: shaded\nlight: V: 0 0 1\nlight: A: 0.5 0 0", material).colors ==
          std::vector{Color{88, 7, 10}});
}

TEST_CASE("a texture covers a surface from its base to its tip") {
    const Files files{{"a.s", squareSurface()}, {"a.rgb", sgiHeader(false, 1, 2, 1) + "\x33\xff"}};
    const Model model = drawn("@Tx(1)~s~s(1,2,1)", "surface: s a.s 1\ntexture: F: a.rgb S:", files).model;
    REQUIRE(model.ownShapes.size() == 2);
    const OwnShape& shape = *model.ownShapes[0];
    CHECK(shape.textures == model.ownShapes[1]->textures);
    for (const OwnVertex& vertex : shape.vertices) {
        const float height = vertex.position.y * model.root().shapes[0].size;
        CHECK(shape.colorAt(vertex).r == doctest::Approx(height < 0.5F ? 0.2 : 1));
    }
}

TEST_CASE("what is missing is told, and the rest is drawn") {
    const auto warning = [](const std::string& axiom, const std::string& view) {
        return drawn("F" + axiom, view).warnings.at(0).message;
    };
    CHECK(warning("", "surface: s gone.s 1") == Saying{"no file 'gone.s'"});
    CHECK(warning("~x", "") == Saying{"no surface 'x'"});
    CHECK(warning("F(func(2, 0))", "") == Saying{"no function number 2"});
    CHECK(warning("@#(4)", "") == Saying{"no contour 4"});
    CHECK(warning("+(sqrt(-1))", "") == Saying{"not a number"});
    CHECK(warning("", "background scene: a.dat") == Saying{"not drawn"});
}

TEST_CASE("SGI images are read, plain and run-length encoded") {
    CHECK(decodeSgiImage(sgiHeader(false, 1, 2, 3) + "abcdef").rgba ==
          std::vector<std::uint8_t>{'b', 'd', 'f', 255, 'a', 'c', 'e', 255});
    const std::string encoded = sgiHeader(true, 3, 1, 1) + std::string{0, 0, 2, 8, 0, 0, 0, 5, 2, 'x', '\x81', 'y', 0};
    CHECK(decodeSgiImage(encoded).rgba ==
          std::vector<std::uint8_t>{'x', 'x', 'x', 255, 'x', 'x', 'x', 255, 'y', 'y', 'y', 255});
    for (std::size_t size = 0; size + 1 < encoded.size(); ++size) {
        CHECK_THROWS_AS(decodeSgiImage(encoded.substr(0, size)), std::runtime_error);
    }
}

} // namespace
} // namespace linden::cpfg
