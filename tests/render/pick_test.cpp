#include "model/walk.hpp"
#include "render/pick.hpp"
#include "render/pictures.hpp"
#include "render/select/highlight.hpp"
#include "render/select/selection.hpp"
#include "scene/forest_mix.hpp"
#include "turtle/trace/trace.hpp"

#include <doctest/doctest.h>

#include <map>

namespace linden {
namespace {

using namespace pictures;

constexpr std::string_view hilbertCube = "axiom: X\niterations: 10\nwidth: 0.3\nX -> ^<XF^<XFX-F^>>XFX&F+>>XFX-F>X->\n";

const Model& modelOf(const Shot& shot, std::size_t planting = 0) {
    return *shot.scene->specimens[shot.scene->plantings[planting].specimen].model;
}

std::optional<Ordinal> ordinalAt(const Shot& shot, glm::dvec3 point, float slack = 1) {
    const std::optional<Pick> pick = pickAt(shot, glm::dvec2(placeOf(shot, point)) + 0.5, slack);
    return pick ? std::optional(ordinalOf(modelOf(shot, pick->planting), pick->thing)) : std::nullopt;
}

Ordinal segment(std::uint64_t number) {
    return {ThingKind::Segment, number};
}

/// By the three kinds of colour that a highlight gives.
Glow glowOf(Paint paint) {
    if (paint.r < 255) {
        return Glow::Faded;
    }
    return paint.g < 60 ? Glow::Picked : Glow::Lit;
}

DrawList strokesOf(const Shot& shot, const Highlight& highlight, float grain) {
    return selectStrokes(*prepareScenery(shot.scene, nullptr), cameraLens(shot.camera, shot.size, {{0, 0}, shot.size}),
                         0, {grain}, 1, {}, &highlight);
}

} // namespace

TEST_CASE("every segment of a shared flat curve is picked at its middle") {
    const Shot shot = openingShot(sceneOf("hilbert-curve", {.iterations = 6}), {900, 700});
    REQUIRE(modelOf(shot).parts.size() > 2);
    std::uint64_t number = 0;
    int wrong = 0;
    forEachSegment(modelOf(shot), [&](const WorldSegment& each) {
        wrong += ordinalAt(shot, (each.from + each.to) / 2.0) == segment(number++) ? 0 : 1;
    });
    CHECK(number == 4095);
    CHECK(wrong == 0);
}

TEST_CASE("picking takes the foremost thing, or else the closest") {
    Shot shot{sceneOf("axiom: [F(4)] [^(90) f(2) &(90) f F] f(5) [~sphere(1)] -(90) f(2) {.f+(90)f}\n"
                      "width: 0.2\nlook: studio\n"),
              flatView({0, 3, 0}, 8),
              {400, 400}};
    CHECK(ordinalAt(shot, {0, 1.5, 0}) == segment(1));
    CHECK(ordinalAt(shot, {0, 3, 0}) == segment(0));
    CHECK(ordinalAt(shot, {0.3, 5.3, 0}) == Ordinal{ThingKind::Shape, 0});
    CHECK(ordinalAt(shot, {2.8, 5.3, 0}) == Ordinal{ThingKind::Shape, 1});
    CHECK(!ordinalAt(shot, {2.2, 5.8, 0}));
    CHECK(!ordinalAt(shot, {0.2, 3, 0}));
    CHECK(ordinalAt(shot, {0.2, 3, 0}, 8) == segment(0));
    shot.camera.yaw = 180;
    CHECK(ordinalAt(shot, {0, 1.5, 0}) == segment(0));
    shot.camera = {.pivot = {0, 1.5, 0}, .distance = 1};
    CHECK(ordinalAt(shot, {0, 1.5, 0}) == segment(0));
}

TEST_CASE("what lies under the ground is not picked") {
    const Shot shot{sceneOf("axiom: [F(10)] -(90) f(2) -(90) F(0.3)\nwidth: 0.05\nlook: studio\n"),
                    flatView({0, 0, 0}, 8, 10),
                    {400, 400}};
    REQUIRE(shot.scene->groundLevel == 0);
    CHECK(!ordinalAt(shot, {2, -0.25, 0}));
    Shot groundless = shot;
    groundless.transparent = true;
    CHECK(ordinalAt(groundless, {2, -0.25, 0}) == segment(1));
}

TEST_CASE("in a flat figure, lines lie over polygons and later things over earlier ones") {
    const Shot shot{
        sceneOf("axiom: [F(4)] [F(2)] [+f(2)|{.f(4)+f(4)+f(4)}]\nwidth: 0.2\n"), flatView({0, 2, 0}, 8), {400, 400}};
    REQUIRE(shot.scene->drawnInLines());
    CHECK(ordinalAt(shot, {0, 1, 0}) == segment(1));
    CHECK(ordinalAt(shot, {0, 3, 0}) == segment(0));
    CHECK(ordinalAt(shot, {1, 3, 0}) == Ordinal{ThingKind::Shape, 0});
}

TEST_CASE("what can be picked is what is drawn, in wind, half grown and in a forest") {
    const std::string tree = "axiom: A(1)\niterations: 4\nwidth: 0.25\nlook: studio\n"
                             "A(s) -> F(s) ! [&(40) A(s * 0.8)] /(random(100, 140)) [&(30) A(s * 0.7)] /(90)\n"
                             "A(s) means ~leaf(0.7)\n";
    for (const std::string_view settings :
         {"", "wind: 1\n", "growth: 0.6\n", "season: 0.9\n", "forest: 4\nwind: 0.7\n"}) {
        CAPTURE(settings);
        Shot shot = openingShot(sceneOf(tree + std::string(settings)), {160, 120}, true);
        shot.time = 1.3;
        const Image image = renderStill(renderer(), shot, DetailReduction::Off);
        int solid = 0;
        int missed = 0;
        int invented = 0;
        for (int pixel = 0; pixel < shot.size.x * shot.size.y; ++pixel) {
            const glm::ivec2 place{pixel % shot.size.x, pixel / shot.size.x};
            const bool picked = pickAt(shot, glm::dvec2(place) + 0.5, 0).has_value();
            const int alpha = pixelAt(image, place).a;
            solid += alpha == 255 ? 1 : 0;
            missed += alpha == 255 && !picked ? 1 : 0;
            invented += alpha == 0 && picked ? 1 : 0;
        }
        CHECK(solid > 60);
        CHECK(missed <= solid / 50);
        CHECK(invented <= solid / 10);
    }
}

TEST_CASE("each tree of a forest is traced with its own seed") {
    const Shot shot =
        openingShot(sceneOf("axiom: F(random(1, 2))\nwidth: 0.2\nforest: 6\nforest spacing: 2\n"), {800, 600});
    for (std::size_t index = 0; index < shot.scene->plantings.size(); ++index) {
        const Planting& planting = shot.scene->plantings[index];
        const Specimen& specimen = shot.scene->specimens[planting.specimen];
        Shot close = shot;
        close.camera = {.pivot = planting.position + glm::dvec3{0, 0.5, 0}, .distance = 0.8};
        const std::optional<Pick> pick = pickAt(close, {400, 300}, 1);
        REQUIRE(pick);
        CHECK(pick->planting == index);
        const Lineage lineage =
            trace(specimen.species->grammar, specimen.model->stats, ordinalOf(*specimen.model, pick->thing));
        CHECK(lineage.ancestors.at(0).arguments.at(0) == specimen.model->stats.length);
    }
}

TEST_CASE("one segment in a billion is picked, from close by and from afar") {
    Shot shot = openingShot(sceneOf(hilbertCube), {640, 480});
    const ModelStats& stats = modelOf(shot).stats;
    CHECK(pickAt(shot, {320, 240}, 4));
    shot.camera.distance *= 1000;
    CHECK(pickAt(shot, {320, 240}, 4));
    shot.camera = {.pivot = stats.end, .yaw = 20, .pitch = 10, .distance = 0.4};
    CHECK(ordinalAt(shot, stats.end) == segment(stats.segments - 1));
}

TEST_CASE("a highlight lights exactly its stretch, in shared parts too") {
    const Shot shot = openingShot(sceneOf("hilbert-curve", {.iterations = 7}), {300, 300});
    const Lens lens = cameraLens(shot.camera, shot.size, {{0, 0}, shot.size});
    const auto cellOf = [](glm::dvec3 middle) {
        return std::pair{std::lround(2 * middle.x), std::lround(2 * middle.y)};
    };
    std::map<std::pair<long, long>, std::uint64_t> numbers;
    forEachSegment(modelOf(shot), [&](const WorldSegment& each) {
        numbers.emplace(cellOf((each.from + each.to) / 2.0), numbers.size());
    });
    for (const auto& [first, last] : {std::pair{0U, 16383U}, {63U, 64U}, {1000U, 1003U}, {4095U, 12345U}}) {
        const Highlight highlight(*shot.scene, 0, {{first, 0}, {first + 1, 0}}, {{first, 0}, {last, 0}});
        const DrawList list = strokesOf(shot, highlight, 0);
        REQUIRE(list.strokes.size() == numbers.size());
        int wrong = 0;
        for (const Stroke& stroke : list.strokes) {
            const std::uint64_t number =
                numbers.at(cellOf(lens.origin + glm::dvec3(stroke.start + stroke.end) / 2.0 / lens.scale));
            const Glow rest = number > first && number < last ? Glow::Lit : Glow::Faded;
            wrong += glowOf(stroke.startPaint) == (number == first ? Glow::Picked : rest) ? 0 : 1;
        }
        CHECK(wrong == 0);
    }
}

TEST_CASE("a highlight keeps its share of the picture, and its picked segment, at any grain") {
    const Shot shot = openingShot(sceneOf("hilbert-curve", {.iterations = 15}), {200, 200});
    const std::uint64_t all = modelOf(shot).stats.segments;
    const Count first{all / 3, 0};
    const Highlight highlight(*shot.scene, 0, {first, first + Count{1, 0}}, {first, first + Count{all / 4, 0}});
    for (const float grain : {0.6F, 3.0F}) {
        std::map<Glow, double> counts;
        for (const Stroke& stroke : strokesOf(shot, highlight, grain).strokes) {
            // The few small things at the stretch's ends must not count for as much as a dot.
            const Glow glow = glowOf(stroke.startPaint);
            counts[glow] += glow == Glow::Picked ? 1 : stroke.startRadius * stroke.startRadius;
        }
        CHECK(counts[Glow::Picked] == 1);
        CHECK(counts[Glow::Lit] / (counts[Glow::Lit] + counts[Glow::Faded]) == doctest::Approx(0.25).epsilon(0.03));
    }
}

TEST_CASE("a highlight never reaches a still picture") {
    Shot shot = openingShot(sceneOf("hilbert-cube", {.iterations = 1}), {48, 48});
    const Image plain = take(shot);
    shot.highlight = std::make_shared<Highlight>(*shot.scene, 0, Stretch{{2, 0}, {3, 0}}, Stretch{{2, 0}, {7, 0}});
    CHECK(take(shot).rgba == plain.rgba);
}

} // namespace linden
