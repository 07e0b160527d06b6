// Growth through iterations: continuity at whole numbers, the cache of steps, stages of a scene, and cut branches.
#include "grammar/edit.hpp"
#include "growth/cut_branches.hpp"
#include "growth/step_cache.hpp"
#include "scene/framing.hpp"
#include "scene/growth_player.hpp"
#include "scene/presets.hpp"
#include "scene/scene_builder.hpp"
#include "scene/tube.hpp"
#include "turtle/build_model.hpp"
#include "turtle/trace/branch_names.hpp"
#include "turtle/trace/trace.hpp"

#include <doctest/doctest.h>

#include <valarray>

namespace linden {
namespace ageing_test {
namespace {

using doctest::Approx;

/// Senses light, sheds, droops with age, thickens, and has leaves that last two years.
constexpr std::string_view sapling = R"(axiom: K A
iterations: 8
width: 0.01 + 0.01 * iterations
pipe model: on
consider: K A
A : light > 0.5 && random(0, 1) > 0.1 * turtle.y - 0.2 -> ^(10 * light.up) S(iteration) N(0) /(137) [K &(50) A] K A
A -> *
K > A -> K
K > K -> K
K > [K] -> K
K -> %
N(a) -> N(a + 1)
N(a) : a < 2 means [&(60) ~leaf(0.3)] [^(60) ~leaf(0.3)]
S(born) means ~droop(0.05 * sqrt(iteration - born)) F(0.5)
)";

Grammar grammarAt(std::string_view text, double count) {
    const int whole = static_cast<int>(count);
    return parseGrammar(text, {.iterations = whole, .iterationFraction = count - whole});
}

Model modelAt(std::string_view text, double count, const GrowthOptions& options = {}) {
    return buildModel(grammarAt(text, count), options);
}

/// Sums that change with whatever can be seen to change: places, widths, tapers, colours, turns and random tints.
/// Each thing counts by its size, and the sums are over the total of those.
std::valarray<double> appearanceOf(const Part& part, std::span<const std::uint32_t> tints) {
    std::valarray<double> wood(0.0, 8);
    for (const Joint& joint : part.joints) {
        if (joint.kind == JointKind::Segment) {
            const glm::dvec3 at = joint.position;
            const double length = glm::distance(joint.position, part.joints[joint.parent].position);
            wood += length *
                    std::valarray<double>{
                        1,           at.x, at.y, at.z, 10 * joint.width, 20 * endRadius(part, joint, TubeStyle::Wood),
                        joint.color, 0};
            // With no length a segment is still a ball, which must not show.
            const float room = 2 * endRadius(part, part.joints[joint.parent], TubeStyle::Wood);
            const bool sticksOut = length < 0.01 * joint.width && joint.width > 1.05 * room;
            wood[7] += sticksOut ? 100 * joint.width : 0;
        }
    }
    std::valarray<double> all(0.0, 16);
    all[std::slice(0, 8, 1)] = wood;
    for (std::size_t index = 0; index < part.shapes.size(); ++index) {
        const Shape& shape = part.shapes[index];
        const glm::dvec3 at = shape.position;
        const glm::dvec3 way = shape.rotation * glm::vec3{0.6, 0.8, 0};
        const double tint = tints.empty() ? 0 : uniform(seedKey(tints[index]));
        all[std::slice(8, 8, 1)] +=
            double{shape.size} * std::valarray<double>{1, at.x, at.y, at.z, way.x, way.y, way.z, 10 * tint};
    }
    return all;
}

std::valarray<double> appearanceOf(const Model& model) {
    std::vector<std::uint32_t> tints;
    for (std::uint32_t index = 0; model.ages && index < model.root().shapes.size(); ++index) {
        tints.push_back(model.root().foliageIndex(index));
    }
    return appearanceOf(model.root(), tints);
}

double change(const std::valarray<double>& from, const std::valarray<double>& to) {
    return std::abs(from - to).max() / (from[0] + from[8]);
}

std::shared_ptr<const Scene> sceneOf(std::string_view text, const GrowthOptions& options = {}) {
    return SceneBuilder().build(parseGrammar(text), options);
}

} // namespace

TEST_CASE("nothing jumps at a whole number") {
    // `iteration` makes each of them a model that grows by step.
    const std::string plant = "Z -> Z(iteration)\nwidth: 0.1\nangle: 30\n";
    for (const std::string& text : {
             std::string(sapling),
             std::string(findPreset("topiary")->text),
             plant + "axiom: +F A [+F]F\nA -> F A\ntropism: 0, -1, 0\nelasticity: 0.2",
             plant + "axiom: A [+F]F\nA -> ' F A",
             plant + "axiom: A [+F]F\nA -> '(iteration) F A",
             plant + "axiom: + & A [+F]F\nA -> /(40) $ ~droop(0.1) F A",
             plant + "axiom: [F] A\nA -> N(0) A\nN(a) -> N(a + 1)\nN(a) means +(random(-9, 9)) F [/(random(0, 360)) "
                     "&~leaf]",
             plant +
                 "axiom: [F] A\nA -> N(0) A\nN(a) -> N(a + 1)\nN(a) : a < 2 means F [&~leaf]\nN(a) means +F [^~petal]",
             plant + "axiom: [F] A\nA -> N A\nN : iteration < 6 means F [+F] [&~leaf]\nN means F(2) [-F]",
             plant + "axiom: F A\nA -> [+ B(0) F ~leaf] [-F] F A\nB(a) : a == 2 -> %\nB(a) -> B(a + 1)",
             plant + "axiom: [F] A\nA -> F [+A] [-A] ~leaf\nF -> F F",
             std::string("Z -> Z(iteration)\naxiom: [F] A\nA -> F [+A] F(0.3) [&A]"),
         }) {
        CAPTURE(text);
        const std::valarray<double> whole = appearanceOf(modelAt(text, 6));
        CHECK(change(whole, appearanceOf(modelAt(text, 6.5))) > 0.03);
        for (const double count : {5.99999, 6.00001}) {
            CAPTURE(count);
            CHECK(change(whole, appearanceOf(modelAt(text, count))) < 0.004);
        }
    }
}

TEST_CASE("a sapling has leaves, and a trunk as thin as its age gives") {
    const Model young = modelAt(sapling, 1.5);
    CHECK(young.stats.shapes > 0);
    CHECK(young.root().joints[1].width == Approx(0.025));
    CHECK(modelAt(sapling, 0.001).root().joints[1].width < 1e-4);
}

TEST_CASE("a model ages by what its rules use, and a released one never does") {
    for (const char* line : {"A -> F(light) A", "A -> F(iteration) A", "A -> F ?P(0,0) A", "A becomes F",
                             "A -> F A\nenvelope: box 9, 9\nprune: on"}) {
        CHECK(sceneOf(std::string("axiom: A\niterations: 3\n") + line)->ageing->count == 3);
    }
    CHECK(sceneOf("axiom: A\niterations: 3.5\nA -> F A")->ageing->count == 3.5);
    for (const char* line : {"", "growth: 0.5", "color by: light", "envelope: box 9, 9",
                             "param light = 1\nA -> F(light)", "cut branches: 0123456789ab"}) {
        CHECK(!sceneOf(std::string("axiom: A\niterations: 3\nA -> F A\n") + line)->ageing);
    }
    CHECK(sceneOf("axiom: F\nshown age: 2")->warnings.size() == 1);
}

TEST_CASE("each step is derived once, and gives what a fresh derivation does") {
    const GrowthOptions cached = withStepCache({});
    for (const double count : {3.5, 8.0, 0.25, 7.75, 2.0, 5.5, 0.0, 6.0}) {
        CAPTURE(count);
        const Model fresh = modelAt(sapling, count);
        const Model kept = modelAt(sapling, count, cached);
        CHECK(kept.root().jointIds == fresh.root().jointIds);
        CHECK((appearanceOf(kept) == appearanceOf(fresh)).min());
    }
    CHECK(cached.steps->stepsTaken() == 8);
    modelAt(std::string(sapling) + "colors: red\ncolor by: light", 8, cached);
    CHECK(cached.steps->stepsTaken() == 8);

    for (const char* line : {"seed: 2", "leaf size: 3", "heading: 90 - iterations", "N(a) -> N(a + iterations)",
                             "envelope: box 1, iterations / 4\nprune: on", "S(born) : born == 2 -> *"}) {
        CAPTURE(line);
        const std::string text = std::string(line) + '\n' + std::string(sapling);
        for (const double count : {8.0, 6.5}) {
            CHECK((appearanceOf(modelAt(text, count, cached)) == appearanceOf(modelAt(text, count))).min());
        }
    }
}

TEST_CASE("the cache of steps keeps within its size, and lets go of an edit's derivation") {
    const std::string text = "axiom: A\nA -> F(iteration) [+F ~leaf] A";
    GrowthOptions options{.steps = std::make_shared<StepCache>(60'000)};
    for (const double count : {100.0, 30.5, 70.0}) {
        CHECK((appearanceOf(modelAt(text, count, options)) == appearanceOf(modelAt(text, count))).min());
        CHECK(options.steps->bytes() <= 60'000);
        CHECK(options.steps->bytes() > 30'000);
    }
    options.steps->beginEdit();
    modelAt(text + "\nseed: 2", 2, options);
    CHECK(options.steps->bytes() < 5000);
}

TEST_CASE("a younger stage is the model at that count, in the adult's setting") {
    const auto adult = sceneOf(sapling);
    for (const auto& stage : {sceneOf(std::string(sapling) + "shown age: 2.5"), {sceneAtAge(adult, 2.5)}}) {
        CHECK((appearanceOf(*stage->specimens[0].model) == appearanceOf(modelAt(sapling, 2.5))).min());
        CHECK(stage->stats.segments < adult->stats.segments);
        CHECK(openingCamera(*stage, 1.5) == openingCamera(*adult, 1.5));
        CHECK(stage->specimenSize == adult->specimenSize);
        CHECK(stage->specimens[0].material == adult->specimens[0].material);
    }
    const auto forest = sceneOf(std::string(sapling) + "forest: 5\nforest seeds: 2");
    const auto young = sceneAtAge(forest, 4);
    CHECK(young->plantings == forest->plantings);
    REQUIRE(young->specimens.size() == 2);
    CHECK(
        (appearanceOf(*young->specimens[1].model) == appearanceOf(modelAt(std::string(sapling) + "seed: 2", 4))).min());
}

TEST_CASE("a played step morphs from the one whole stage to the next") {
    for (const std::string_view text :
         {sapling, std::string_view("axiom: A\niterations: 7.5\nA -> F[+A]~leaf\nF -> FF")}) {
        const auto adult = sceneOf(text, withStepCache({}));
        GrowthPlayer player(adult, 0);
        for (const double age : {1.5, 2.25, 6.5}) {
            const auto stage = player.waitFor(adult, age);
            CHECK(stage->ageing->morphShare == age - std::floor(age));
            const Model& morph = *stage->specimens[0].model;
            for (const std::size_t end : {0, 1}) {
                const Model whole = modelAt(text, std::floor(age) + static_cast<double>(end));
                const auto tints = whole.ages ? morph.root().foliageIndices : std::vector<std::uint32_t>{};
                CHECK(change(appearanceOf(whole), appearanceOf(morph.keyframes.at(end), tints)) < 1e-5);
            }
        }
        CHECK(adult->ageing->options.steps->stepsTaken() == 8);
    }
}

TEST_CASE("colouring by light gives each part what a rule would sense there") {
    const std::string roofed = "axiom: [f(2) &(90) f(-50) ~leaf(100)] [F(1) A] f(3) F(1) ~leaf(0.1)\niterations: 0\n";
    const Model model = buildModel(parseGrammar(roofed + "A means ~leaf(0.1)\ncolor by: light"));
    const Model sensing = buildModel(parseGrammar(roofed + "A means '(light) ~leaf(0.1)"));
    CHECK(model.root().shapes[1].color == sensing.root().shapes[1].color);
    CHECK(model.root().shapes[1].color < 0.1);
    CHECK(model.root().joints[1].color < 0.1);
    CHECK(model.root().shapes[2].color == 1);
    CHECK(model.root().joints.back().color == 1);
}

TEST_CASE("a cut branch stays cut through sliders and more iterations, whatever the model's route") {
    // Each has a limb that leans to -X from the height 1, with all that grows to that side.
    for (const char* rules : {"A -> F(size) [/(90) +A] A", "A -> F(size * random(1, 2)) [/(90) +A] A",
                              "A -> F(size) [/(90) +A] A\nF(l) < A -> F(l) A", "A -> F(size * light) [/(90) +A] A",
                              "A -> N(1) [/(90) +A] A\nN(l) -> N(l + 0.1)\nN(l) means F(l * size) F(0.1)"}) {
        CAPTURE(rules);
        const std::string text = std::string("param size = 1\nangle: 5\naxiom: F [+(90) A] F\n") + rules;
        const Grammar grammar = grammarAt(text, 3);
        const Model whole = buildModel(grammar);
        const DrawRange limb = trace(grammar, whole.stats, {.number = 1}).carried;
        const std::vector<ThingId> names = nameBranches(grammar, whole, limb);
        REQUIRE(names.size() == 1);
        const std::string cut = withSetting(text, "cut branches", withCutBranches(grammar.settings, names));
        for (const double count : {3.0, 4.5, 9.0}) {
            const Model model = modelAt(withParam(cut, "size", count / 3), count);
            CHECK(model.stats.segments == 2);
            CHECK(model.stats.bounds->min.x == 0);
        }
        CHECK(trace(grammarAt(cut, 3), modelAt(cut, 3).stats, {.number = 1}).ancestors.size() == 1);
    }
    const Grammar twig = parseGrammar("axiom: F [+F [f ~leaf] F] F\niterations: 0");
    CHECK(nameBranches(twig, buildModel(twig), {{2, 0}, {2, 1}}) ==
          nameBranches(twig, buildModel(twig), {{1, 0}, {3, 1}}));
    CHECK_THROWS_WITH(sceneOf("axiom: F\ncut branches: 12, 0123456789ab"), doctest::Contains("'12' does not name"));
}

TEST_CASE("a cut leaves the rest of a plant that senses light as it was") {
    const Grammar grammar = parseGrammar(sapling);
    const Model whole = buildModel(grammar);
    const DrawRange limb = trace(grammar, whole.stats, {.number = 1}).carried;
    const std::string names = withCutBranches(grammar.settings, nameBranches(grammar, whole, limb));
    const Model cut = buildModel(parseGrammar(withSetting(sapling, "cut branches", names)));
    REQUIRE(limb.size().segments > 1);
    CHECK(cut.stats.segments == whole.stats.segments - limb.size().segments);
    CHECK(cut.stats.shapes == whole.stats.shapes - limb.size().shapes);
    CHECK(cut.root().joints.back().position == whole.root().joints.back().position);
}

} // namespace ageing_test
} // namespace linden
