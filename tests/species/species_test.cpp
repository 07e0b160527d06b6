// The presets that grow year by year.
#include "species/tree_measures.hpp"

#include <doctest/doctest.h>

namespace linden {
namespace species_test {
namespace {

struct Range {
    float low;
    float high;

    [[nodiscard]] bool holds(float value) const { return low <= value && value <= high; }
};

/// An open-grown tree at 40 years. Its crown's width and base are shares of its height in metres.
struct Habit {
    const char* name;
    /// Exactly, since a released preset keeps its geometry.
    std::size_t leaves;
    Range height;
    Range crownWidth;
    Range crownBase;
};

constexpr std::array<Habit, 5> habits{{{"linden", 102586, {13, 19}, {0.55F, 0.85F}, {0.1F, 0.3F}},
                                       {"beech", 101372, {12, 18}, {0.8F, 1.15F}, {0.1F, 0.35F}},
                                       {"pine", 42039, {13, 20}, {0.35F, 0.7F}, {0.45F, 0.75F}},
                                       {"poplar", 64512, {20, 30}, {0.12F, 0.28F}, {0.03F, 0.25F}},
                                       {"apple", 46379, {4, 7.5F}, {1.1F, 1.8F}, {0.15F, 0.4F}}}};

MeasuredTree treeAt(const char* name, double years) {
    const std::vector<MeasuredTree> trees = measureTrees(growPreset(findPreset(name)->text, years));
    REQUIRE(trees.size() == 1);
    return trees[0];
}

} // namespace

TEST_CASE("each species is a sapling in leaf at 3 years, and has the habit of its kind at 40") {
    for (const Habit& habit : habits) {
        CAPTURE(std::string(habit.name));
        const MeasuredTree sapling = treeAt(habit.name, 3);
        const MeasuredTree young = treeAt(habit.name, 10);
        const MeasuredTree old = treeAt(habit.name, 40);
        CHECK(sapling.leaves.size() >= 10);
        CHECK(Range{0.6F, 3}.holds(sapling.height));
        CHECK(young.height > 1.5 * sapling.height);
        CHECK(young.trunkWidth > 2 * sapling.trunkWidth);
        CHECK(old.trunkWidth > 2 * young.trunkWidth);
        CAPTURE(old.height);
        CAPTURE(old.crownWidth());
        CAPTURE(old.crownBase());
        CHECK(old.leaves.size() == habit.leaves);
        CHECK(habit.height.holds(old.height));
        CHECK(habit.crownWidth.holds(old.crownWidth() / old.height));
        CHECK(habit.crownBase.holds(old.crownBase() / old.height));
    }
}

TEST_CASE("no species jumps at a whole year") {
    for (const char* name : {"linden", "beech", "pine", "poplar", "apple", "grove", "campion"}) {
        for (const double year : {2, 7, 12}) {
            CAPTURE(std::string(name));
            CAPTURE(year);
            const auto foliage = [](const Model& model) {
                double sum = 0;
                for (const Shape& shape : model.root().shapes) {
                    sum += shape.size;
                }
                return sum;
            };
            const Model whole = growPreset(findPreset(name)->text, year);
            for (const double offset : {-1e-4, 1e-4}) {
                const Model near = growPreset(findPreset(name)->text, year + offset);
                CHECK(near.stats.length == doctest::Approx(whole.stats.length).epsilon(0.002));
                CHECK(foliage(near) == doctest::Approx(foliage(whole)).epsilon(0.002));
                CHECK(glm::distance(near.stats.bounds->max, whole.stats.bounds->max) < 0.002);
                CHECK(glm::distance(near.stats.bounds->min, whole.stats.bounds->min) < 0.002);
            }
        }
    }
}

TEST_CASE("a linden that needs more light sheds more, and its limbs sag as far as it is told") {
    const std::string_view text = findPreset("linden")->text;
    const Model usual = growPreset(text, 20);
    CHECK(growPreset(withParam(text, "shade", 0.4), 20).stats.length < 0.7 * usual.stats.length);
    const auto middleOfCrown = [](const Model& model) {
        return measureTrees(model).at(0).quantile(0.5, [](const glm::vec3& leaf) { return leaf.y; });
    };
    CHECK(middleOfCrown(growPreset(withParam(text, "sag", 6), 20)) < middleOfCrown(usual));
}

} // namespace species_test
} // namespace linden
