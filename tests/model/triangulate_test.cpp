#include "model/triangulate.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>

namespace linden {
namespace {

PolygonMesh filled(std::vector<glm::vec3> vertices) {
    PolygonMesh mesh{std::move(vertices)};
    triangulate(mesh, {});
    return mesh;
}

std::vector<glm::vec3> snowflake(int depth) {
    using Point = std::complex<double>;
    std::vector<Point> points{0, 1, {0.5, std::sqrt(0.75)}};
    for (int step = 0; step < depth; ++step) {
        std::vector<Point> finer;
        for (std::size_t index = 0; index < points.size(); ++index) {
            const Point from = points[index];
            const Point third = (points[(index + 1) % points.size()] - from) / 3.0;
            finer.insert(finer.end(),
                         {from, from + third, from + third * Point(1.5, -std::sqrt(0.75)), from + third * 2.0});
        }
        points = finer;
    }
    std::vector<glm::vec3> vertices;
    vertices.reserve(points.size());
    for (const Point point : points) {
        vertices.emplace_back(point.real(), point.imag(), 0);
    }
    return vertices;
}

} // namespace

TEST_CASE("a concave outline is filled exactly, from any corner and either way round") {
    std::vector<glm::vec3> comb{{0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {3, 0, 3}, {2, 0, 3},
                                {2, 0, 1}, {1, 0, 1}, {1, 0, 3}, {0, 0, 3}};
    for (std::size_t turn = 0; turn < comb.size(); ++turn) {
        std::ranges::rotate(comb, comb.begin() + 1);
        CHECK(filled(comb).area == doctest::Approx(7));
        CHECK(filled({comb.rbegin(), comb.rend()}).area == doctest::Approx(7));
    }
}

TEST_CASE("a snowflake of 49,152 corners has the area that it should") {
    CHECK(filled(snowflake(7)).area ==
          doctest::Approx(std::sqrt(3) / 20 * (8 - 3 * std::pow(4.0 / 9, 7))).epsilon(1e-4));
}

TEST_CASE("a frame whose outline runs in and out along one cut keeps its hole") {
    const PolygonMesh frame = filled(
        {{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}, {0, 0, 0}, {1, 1, 0}, {1, 2, 0}, {2, 2, 0}, {2, 1, 0}, {1, 1, 0}});
    CHECK(frame.area == doctest::Approx(8));
}

TEST_CASE("bent, crossed and thin outlines") {
    CHECK(filled({{0, 0, 0}, {1, 0, 0.3}, {1, 1, 0}, {0, 1, 0.3}}).triangles.size() == 6);
    CHECK(filled({{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {0, 1, 0}}).area > 0);
    CHECK(filled({{0, 0, 0}, {1, 1, 1}, {2, 2, 2}}).triangles.empty());
}

} // namespace linden
