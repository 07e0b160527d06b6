#include "grammar/edit.hpp"
#include "grammar/parse.hpp"
#include "scene/ground_mesh.hpp"
#include "scene/hilbert_order.hpp"
#include "scene/scene_builder.hpp"

#include <doctest/doctest.h>
#include <glm/geometric.hpp>

#include <map>
#include <utility>

using namespace linden;

namespace {

/// Three units tall and two wide, with a crown of leaves.
const std::string smallTree = "axiom: F(2) [&(80) F ~leaf] [^(80) F ~leaf] [+(80) F ~leaf] [-(80) F ~leaf] F\n"
                              "iterations: 0\nwidth: 0.1\n";

std::shared_ptr<const Scene> landOf(const std::string& settings) {
    return SceneBuilder().build(parseGrammar(smallTree + settings));
}

double distanceOnGround(const glm::dvec3& a, const glm::dvec3& b) {
    return std::hypot(a.x - b.x, a.z - b.z);
}

const Planting& nearestTree(const Scene& scene, const glm::dvec3& point) {
    return *std::ranges::min_element(scene.plantings, {}, [&](const Planting& tree) {
        return tree.position == point ? HUGE_VAL : distanceOnGround(tree.position, point);
    });
}

} // namespace

TEST_CASE("hills span the terrain's height, and the seed alone decides them") {
    const std::string hills = "terrain: hills\nterrain size: 100\nterrain height: 8\n";
    const auto scene = landOf(hills);
    CHECK(scene->ground.highest() - scene->ground.lowest() == doctest::Approx(8));
    const glm::dvec3 point{17, 0, -31};
    const double height = scene->ground.heightAt(point);
    CHECK(landOf(hills + "forest: 9")->ground.heightAt(point) == doctest::Approx(height).epsilon(0.02));
    CHECK(landOf(hills)->ground.heightAt(point) == height);
    CHECK(std::abs(landOf(hills + "seed: 8")->ground.heightAt(point) - height) > 0.05);
    CHECK(scene->ground.heightAt(point + glm::dvec3{100, 0, -200}) == doctest::Approx(height));
    CHECK(!landOf(hills + "look: studio")->ground.field());
    CHECK(!landOf("terrain: Flat")->ground.field());
}

TEST_CASE("trees stand on the terrain, in the places that they have on level ground") {
    const auto level = landOf("forest: 200");
    const auto hilly = landOf("forest: 200\nterrain: hills\nterrain height: 10");
    REQUIRE(hilly->plantings.size() == 200);
    double highest = 0;
    for (std::size_t i = 0; i < 200; ++i) {
        Planting tree = hilly->plantings[i];
        const double sunk = hilly->ground.heightAt(tree.position) - tree.position.y;
        CHECK((sunk >= 0 && sunk < 0.2));
        highest = std::max(highest, std::exchange(tree.position.y, 0));
        CHECK(tree == level->plantings[i]);
    }
    CHECK(highest > 1);
}

TEST_CASE("a terrain's bounds hold it, and a ray stops where it first meets it") {
    const Ground ground = landOf("terrain: hills\nterrain size: 100\nterrain height: 20")->ground;
    int hits = 0;
    for (std::uint64_t i = 0; i < 200; ++i) {
        const auto random = [i](int draw, double low, double high) {
            return uniform(childKey(seedKey(i), draw), low, high);
        };
        const glm::dvec3 corner{random(0, -300, 300), 0, random(1, -300, 300)};
        const double side = std::exp(random(2, -5, 5));
        const glm::dvec2 bounds = ground.heightsOver(corner, side);
        const double within = ground.heightAt(corner + side * glm::dvec3{random(3, 0, 1), 0, random(4, 0, 1)});
        CHECK((bounds.x <= within + 1e-9 && within <= bounds.y + 1e-9));

        const glm::dvec3 eye = corner + glm::dvec3{0, ground.heightAt(corner) + 2, 0};
        const glm::dvec3 ray{random(5, -1, 1), random(6, -0.3, 0.1), random(7, -1, 1)};
        if (const std::optional<double> hit = ground.hit(eye, ray)) {
            const glm::dvec3 point = eye + *hit * ray;
            const glm::dvec3 before = eye + *hit * random(8, 0, 0.99) * ray;
            CHECK(point.y == doctest::Approx(ground.heightAt(point)));
            CHECK(before.y > ground.heightAt(before));
            CHECK(ground.inSpace(eye, 3).hit({}, ray).value() == doctest::Approx(3 * *hit));
            ++hits;
        }
    }
    CHECK(hits > 150);
}

TEST_CASE("a height map is centred on the origin, with its top toward -Z") {
    // A ramp that rises to the right, and twice as fast toward the top.
    std::vector<std::uint16_t> greys;
    for (int y = 0; y < 60; ++y) {
        for (int x = 0; x < 100; ++x) {
            greys.push_back(static_cast<std::uint16_t>(200 * x + 400 * (59 - y)));
        }
    }
    const auto field = std::make_shared<Heightfield>(heightfieldOfPicture({100, 60}, greys, {}));
    const Ground ground(field, 100 / pictureShareOfField, 65.535, 0);
    CHECK(ground.heightAt({}) == doctest::Approx(0));
    CHECK(ground.heightAt({40, 0, 0}) == doctest::Approx(8).epsilon(0.001));
    CHECK(ground.heightAt({-10, 0, -20}) == doctest::Approx(6).epsilon(0.001));
    CHECK(glm::distance(ground.normalAt({5, 0, 5}), glm::normalize(glm::dvec3{-0.2, 1, 0.4})) < 1e-3);
}

TEST_CASE("the camera is kept above a hill") {
    const auto scene = landOf("terrain: hills\nterrain height: 30");
    for (int yaw = 0; yaw < 360; yaw += 30) {
        const Camera camera = tiltedAboveGround({.yaw = 1.0 * yaw, .pitch = -10, .distance = 20}, groundOf(*scene));
        CHECK(camera.eye().y > scene->ground.heightAt(camera.eye()));
    }
}

TEST_CASE("species gather in stands, and clearings stay open") {
    const auto likeNeighbours = [](const std::string& stands) {
        const auto scene = landOf("forest: 1500\nforest spacing: 2\nforest mix: this, this\n" + stands);
        return std::ranges::count_if(scene->plantings, [&](const Planting& tree) {
            return tree.specimen == nearestTree(*scene, tree.position).specimen;
        });
    };
    CHECK(likeNeighbours("") < 850);
    CHECK(likeNeighbours("forest stands: 1") > 1200);

    const auto openShare = [](const std::string& clearings) {
        const auto scene = landOf("forest: 1500\nforest spacing: 2\n" + clearings);
        CHECK(scene->plantings.size() == 1500);
        int open = 0;
        for (int i = 0; i < 400; ++i) {
            const glm::dvec3 point =
                scene->forest->radius * std::sqrt(i / 400.0) * glm::dvec3{std::cos(2.4 * i), 0, std::sin(2.4 * i)};
            open += distanceOnGround(nearestTree(*scene, point).position, point) > 2.5 ? 1 : 0;
        }
        return open / 400.0;
    };
    CHECK(openShare("") < 0.03);
    CHECK(std::abs(openShare("forest clearings: 0.5") - 0.42) < 0.1);
}

TEST_CASE("undergrowth has its number and its shares, and grows by light and slope") {
    const auto scene = landOf("forest: 30\nforest spacing: 6\nterrain: hills\nterrain size: 80\nterrain height: 25\n"
                              "undergrowth: 4000\nundergrowth mix: this 3 x0.1 shade, this x0.1 sun\n");
    REQUIRE(scene->plantCount() == 4030);
    std::map<Habitat, int> counts;
    std::map<Habitat, int> underCrowns;
    int onCliffs = 0;
    for (std::size_t i = 30; i < scene->plantCount(); ++i) {
        const Planting plant = scene->plant(i);
        const Habitat habitat = scene->specimens[plant.specimen].species->habitat;
        ++counts[habitat];
        underCrowns[habitat] +=
            distanceOnGround(nearestTree(*scene, plant.position).position, plant.position) < 2.5 ? 1 : 0;
        onCliffs += scene->ground.normalAt(plant.position).y < 0.6 ? 1 : 0;
        CHECK(std::abs(plant.position.y - scene->ground.heightAt(plant.position)) < 1e-3);
        CHECK(distanceOnGround(plant.position, {}) <= scene->undergrowth->radius);
    }
    CHECK(counts[Habitat::Shade] == 3000);
    CHECK(underCrowns[Habitat::Shade] > 2700);
    CHECK(underCrowns[Habitat::Sun] < 400);
    CHECK(onCliffs < 200);
    CHECK(scene->stats.segments == 30 * scene->specimens.front().model->stats.segments);
}

TEST_CASE("an edit keeps the land unless it changes it") {
    SceneBuilder builder;
    const std::string text = smallTree + "terrain: hills\nundergrowth: 500\nundergrowth mix: this x0.1\n";
    const auto first = builder.build(parseGrammar(text));
    const auto relit = builder.build(parseGrammar(text + "look: evening"));
    CHECK(relit->ground == first->ground);
    CHECK(relit->undergrowth == first->undergrowth);
    const auto raised = builder.build(parseGrammar(text + "terrain height: 40"));
    const auto afresh = SceneBuilder().build(parseGrammar(text + "terrain height: 40"));
    CHECK(raised->plant(400) == afresh->plant(400));
    CHECK(raised->plant(400) != first->plant(400));
}

TEST_CASE("mistakes in the land's settings are told at their line") {
    for (const char* line : {"terrain: hils", "undergrowth mix: fren shade", "undergrowth mix: ,", "snow: 2",
                             "undergrowth mix: fern 0 sun", "terrain size: 0", "forest clearings: 1"}) {
        CAPTURE(std::string(line));
        try {
            landOf("undergrowth: 5\n" + std::string(line));
            FAIL_CHECK("it was accepted");
        } catch (const ModelError& error) {
            CHECK(error.diagnostics().front().location.line == 5);
        }
    }
}

TEST_CASE("the land's keys do not change what older files mean") {
    const Grammar prose = parseGrammar("axiom: F\ndescription: It grows in\n  snow: deep\n  terrain: rough\n");
    CHECK(prose.settings.text("description") == "It grows in snow: deep terrain: rough");
    CHECK(parseGrammar("modules: snow terrain\naxiom: snow\nsnow = 1\nterrain = F\n").rules.size() == 2);
    CHECK(fileNamesIn("undergrowth mix: herb.lsys 2 sun\n").at(0).name == "herb.lsys");
}

TEST_CASE("the ground's mesh lies on it, faces up, and has the colours of the season") {
    const auto scene = landOf("terrain: hills");
    const GroundMesh mesh = groundMeshOf(*scene, {-8, -8}, 16, 16);
    REQUIRE(mesh.vertices.size() == 17 * 17);
    REQUIRE(mesh.triangles.size() == 16 * 16 * 6);
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
        const auto corner = [&](std::size_t which) { return mesh.vertices.at(mesh.triangles[i + which]).position; };
        CHECK(corner(0).y == scene->ground.heightAt(corner(0)));
        CHECK(glm::cross(corner(1) - corner(0), corner(2) - corner(0)).y == doctest::Approx(1));
    }
    const glm::vec3 open = mesh.vertices.front().color;
    const glm::vec3 underTree = mesh.vertices[8 * 17 + 8].color;
    CHECK(open.g > open.r);
    CHECK(underTree.r > underTree.g);
    CHECK(groundMeshOf(*landOf("season: 1"), {-8, -8}, 16, 1).vertices.front().color.b > 0.7);
}

TEST_CASE("the Hilbert order steps from each cell to a neighbour") {
    std::map<std::uint32_t, glm::vec2> cells;
    for (std::uint32_t i = 0; i < 256; ++i) {
        cells[hilbertIndex({i % 16, i / 16}, 16)] = glm::uvec2{i % 16, i / 16};
    }
    for (std::uint32_t i = 1; i < 256; ++i) {
        CHECK(glm::distance(cells.at(i - 1), cells.at(i)) == 1);
    }
}
