#include "grammar/kinds.hpp"
#include "grammar/parse.hpp"
#include "scene/framing.hpp"
#include "scene/kinds/escape_set.hpp"
#include "scene/presets.hpp"
#include "scene/scene_builder.hpp"

#include <doctest/doctest.h>
#include <glm/common.hpp>

#include <algorithm>

using namespace linden;

namespace {

std::shared_ptr<const Scene> builtScene(std::string_view text, const Overrides& overrides = {}) {
    const Preset* preset = findPreset(text);
    return SceneBuilder().build(parseGrammar(preset != nullptr ? preset->text : text, overrides));
}

std::vector<glm::dvec3> pointsOf(const Scene& scene) {
    std::vector<glm::dvec3> points;
    scene.fractal->forEachPoint([&](const glm::dvec3& point) { points.push_back(point); });
    return points;
}

/// The first, as `severity line: message`.
std::string messageFor(std::string_view text) {
    std::vector<Diagnostic> all;
    try {
        all = builtScene(text)->warnings;
    } catch (const ModelError& error) {
        all = error.diagnostics();
    }
    return all.empty() ? ""
                       : (all[0].severity == Severity::Error ? "error " : "warning ") +
                             std::to_string(all[0].location.line) + ": " + all[0].message;
}

} // namespace

TEST_CASE("Barnsley's fern nearly fills its known box, whatever the seed") {
    for (const std::uint64_t seed : {1, 2, 3}) {
        const Box box = *builtScene("barnsley-fern", {.seed = seed})->stats.bounds;
        CHECK((box.min.x > -2.1820 && box.min.x < -2.17));
        CHECK((box.max.x < 2.6558 && box.max.x > 2.65));
        CHECK((box.min.y >= 0 && box.min.y < 0.1));
        CHECK((box.max.y < 9.9983 && box.max.y > 9.99));
        CHECK((box.min.z == 0 && box.max.z == 0));
    }
}

TEST_CASE("points follow the seed and the count, and the bounds are theirs") {
    const auto fern = [](std::uint64_t seed, const char* count) {
        return builtScene("curled-fern", {.seed = seed, .settings = {{"points", count}}});
    };
    const std::vector<glm::dvec3> points = pointsOf(*fern(1, "500"));
    REQUIRE(points.size() == 500);
    CHECK(points != pointsOf(*fern(2, "500")));
    CHECK(std::equal(points.begin(), points.end(), pointsOf(*fern(1, "900")).begin()));
    glm::dvec3 highest = points[0];
    for (const glm::dvec3& point : points) {
        highest = glm::max(highest, point);
    }
    CHECK(highest == fern(1, "500")->stats.bounds->max);
}

TEST_CASE("a matrix is read row by row, and maps are drawn by their chances") {
    // The fixed point of x' = y/2 + 1, y' = z/2 + 2, z' = 4.
    CHECK(pointsOf(*builtScene("kind: ifs\npoints: 1\nmap: 0 0.5 0  0 0 0.5  0 0 0  1 2 4"))[0] == glm::dvec3{3, 4, 4});

    const auto shareOnTheLeft = [](const std::string& maps) {
        const std::vector<glm::dvec3> points = pointsOf(*builtScene("kind: ifs\npoints: 40000\n" + maps));
        return std::ranges::count_if(points, [](const glm::dvec3& point) { return point.x < 5; }) / 40000.0;
    };
    CHECK(std::abs(shareOnTheLeft("map: .1 0 0 .1 0 0 3\nmap: .1 0 0 .1 9 0 1\nmap: 9 0 0 9 0 0 0") - 0.75) < 0.01);
    CHECK(std::abs(shareOnTheLeft("map: .1 0 0 .1 0 0\nmap: .2 0 0 .2 8 0") - 0.2) < 0.01);
}

TEST_CASE("mistakes in other kinds are named and placed") {
    const std::pair<const char*, const char*> cases[] = {
        {"kind: ifs\nmap: .5 0 0 .5 0 0\nmap: 3 0 0 3 1 0", "error 3: the maps diverge"},
        {"kind: ifs\nmap: 1 0 0 1 1 0", "error 2: the maps diverge"},
        {"kind: ifs\nmap: .5 0 0 1.2 0 1\nmap: .5 0 0 1.1 1 0", "error 2: the maps diverge"},
        {"kind: ifs\nmap: .5 0 0 .5 0 0 9\nmap: 1.1 0 0 1.1 1 0 1", "warning 3: this map scales by 1.1,"},
        {"kind: ifs\nmap: .5 0 0 .5 0 0\nmap: 0 -1 1 0 1 0", ""},
        {"kind: ifs\nmap: .5 0 0 .5 1 0", "warning 2: all the points fall on one spot"},
        {"kind: ifs\nmap: .5 0 0 .5 1", "error 2: this map has 5 numbers"},
        {"kind: ifs\nmap: .5 0 0 .5 0 0 1\nmap: .5 0 0 .5 1 0", "error 3: this map has no chance"},
        {"kind: ifs\nmap: .5 0 0 .5 0 0 -1", "error 2: this map's chance is -1"},
        {"kind: ifs\nmap: .5 0 0 .5 0 0 0", "error 2: every map's chance is 0"},
        {"kind: ifs\nmap: .5, 0, 0, 1/0, 0, 0", "error 2: "},
        {"name: x\nkind: ifs", "error 2: the model has no maps"},
        {"name: x\nmap: .5 0 0 .5 0 0", "error 2: 'map' belongs to an iterated function system; add the line"},
        {"kind: julia", "error 1: the model has no c"},
        {"kind: mandlebrot", "error 1: 'kind' cannot be 'mandlebrot'; did you mean 'mandelbrot'?"},
        {"kind: mandelbrot\nangle: 5", "warning 2: 'angle' has no effect on the Mandelbrot set"},
        {"kind: mandelbrot\nF -> FF", "warning 2: a rule has no effect"},
        {"kind: mandelbrot\ncamera: 0, 0, 1e-14", "warning 2: this view is past the limit of precision"},
        {"axiom: F\npoints: 5", "warning 2: 'points' has no effect on an L-system"},
        {"axiom: F\nforest: 3\nforest mix: julia", "error 3: `julia`"},
    };
    for (const auto& [text, expected] : cases) {
        const std::string message = messageFor(text);
        CHECK(message.substr(0, *expected == 0 ? message.size() : std::string_view(expected).size()) ==
              std::string(expected));
    }
}

TEST_CASE("the Mandelbrot set is seen face-on, and no closer than doubles allow") {
    const auto scene = builtScene("kind: mandelbrot\ncamera: 30, 40, 1e-20, -0.75, 0.1, 5");
    const Camera camera = openingCamera(*scene, 1.5);
    CHECK(camera == Camera{.pivot = {-0.75, 0.1, 0}, .distance = camera.distance, .orthographic = true});
    CHECK(camera.halfHeight() * 1e12 == doctest::Approx(1));
    CHECK(scene->fractal->atZoomLimit(camera));
    CHECK_FALSE(scene->fractal->atZoomLimit({.distance = 2 * camera.distance}));
    CHECK(scene->fractal->iterationLimit(camera) > 10 * scene->fractal->iterationLimit({.distance = 4}));
    CHECK(builtScene("mandelbrot", {.iterations = 70})->fractal->iterationLimit(camera) == 70);
}

TEST_CASE("a point of the Mandelbrot set leads to its Julia set, to the last digit") {
    const glm::dvec3 point{-0.7436438870371587, 1.3182590420531198e-7, 0};
    const auto mandelbrot = builtScene("mandelbrot");
    const auto julia = builtScene(*mandelbrot->fractal->modelAt(point));
    CHECK(julia->warnings.empty());
    CHECK(dynamic_cast<const JuliaSet&>(*julia->fractal).constant == glm::dvec2(point));
    CHECK(julia->fractal->colors == mandelbrot->fractal->colors);
    CHECK(julia->look == mandelbrot->look);
    CHECK_FALSE(julia->fractal->modelAt(point));
}
