#include "grammar/parse.hpp"
#include "scene/scene_builder.hpp"
#include "scene/shape_mesh.hpp"

#include <doctest/doctest.h>

using namespace linden;

TEST_CASE("every row of the shape table is placed by its name, and has meshes of its size") {
    for (std::size_t id = 0; id < shapeTable().size(); ++id) {
        const ShapeSpec& shape = shapeTable()[id];
        const std::string name(shape.name);
        INFO(name);
        const auto scene = SceneBuilder().build(parseGrammar("axiom: F ~" + name + "(2)\nleaf size: 3\n"));
        const auto& shapes = scene->specimens.front().model->root().shapes;
        REQUIRE(shapes.size() == 1);
        CHECK(shapes[0].mesh == id);
        CHECK(shapes[0].size == (shape.round() ? 2 : 6));
        for (const MeshDetail detail : {MeshDetail::Coarse, MeshDetail::Fine}) {
            const Mesh& mesh = shapeMesh(id, detail);
            REQUIRE(!mesh.triangles.empty());
            const auto [low, high] =
                std::ranges::minmax(mesh.vertices, {}, [](const MeshVertex& vertex) { return vertex.position.y; });
            CHECK(std::abs(high.position.y - (shape.round() ? 0.5F : 1)) < 0.13F);
            CHECK(std::abs(low.position.y - (shape.round() ? -0.5F : 0)) < 0.13F);
        }
        // Otherwise the new name would change what a file with the shorter one means.
        const auto isPrefix = [&](std::string_view other) { return name.starts_with(other); };
        CHECK(std::ranges::count_if(shapeNames(), isPrefix) == 1);
    }
}

TEST_CASE("`leaf shape` chooses among the flat shapes") {
    for (const std::string_view name : shapeNames(true)) {
        const auto scene = SceneBuilder().build(parseGrammar("axiom: F ~leaf\nleaf shape: " + std::string(name)));
        const Material& material = scene->specimens.front().material;
        CHECK(drawnShape(genericLeaf, material.leafShape) == findShape(name).value());
        CHECK(material.evergreen == (name == "needles" || name == "tuft"));
    }
    CHECK_THROWS_AS(parseGrammar("axiom: F\nleaf shape: fruit"), ModelError);
    CHECK_THROWS_AS(parseGrammar("axiom: F\nleaf shape: leaf"), ModelError);
}

TEST_CASE("a ray meets the ground at its height, in any space") {
    const Ground ground(-2);
    CHECK(ground.hit({5, 4, 1}, {1, -2, 0}).value() == 3);
    CHECK(ground.hit({5, -4, 1}, {1, -2, 0}).value() == -1);
    CHECK(!ground.hit({5, 4, 1}, {1, 0, 0}));
    CHECK(ground.inSpace({7, 1, 7}, 10).heightAt({}) == -30);
}
