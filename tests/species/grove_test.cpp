// The trees of the preset `grove`, against the same seeds grown alone.
#include "species/tree_measures.hpp"

#include <doctest/doctest.h>

namespace linden {
namespace grove_test {
namespace {

std::vector<MeasuredTree> growGrove(std::string_view text) {
    return measureTrees(buildModel(parseGrammar(text)));
}

const std::vector<MeasuredTree>& together() {
    static const std::vector<MeasuredTree> trees = growGrove(findPreset("grove")->text);
    return trees;
}

/// The tree of that number, from 1, with no other.
MeasuredTree alone(std::size_t number) {
    const auto trees = growGrove(withParam(findPreset("grove")->text, "only", static_cast<double>(number)));
    REQUIRE(trees.size() == 1);
    REQUIRE(glm::distance(trees[0].foot, together().at(number - 1).foot) < 1e-4);
    return trees[0];
}

} // namespace

TEST_CASE("trees inside a grove are taller than alone, with bare stems and narrow crowns") {
    REQUIRE(together().size() >= 22);
    float gain = 0;
    for (std::size_t number = 1; number <= 5; ++number) {
        CAPTURE(number);
        const MeasuredTree& crowded = together()[number - 1];
        const MeasuredTree free = alone(number);
        CHECK(crowded.crownBase() > 0.5 * crowded.height);
        CHECK(free.crownBase() < 0.35 * free.height);
        CHECK(crowded.crownWidth() < 0.85 * free.crownWidth());
        gain += crowded.height / free.height / 5;
    }
    CHECK(gain > 1.1);
}

TEST_CASE("trees at the edge of a grove lean out") {
    const std::size_t last = together().size() - 2;
    float outward = 0;
    for (std::size_t number = last - 4; number <= last; ++number) {
        CAPTURE(number);
        const MeasuredTree& tree = together()[number - 1];
        const float lean = glm::dot(tree.lean() - alone(number).lean(), glm::normalize(tree.foot));
        CHECK(lean > 0.3);
        outward += lean / 5;
    }
    CHECK(outward > 0.8);
}

TEST_CASE("two close trees form one crown") {
    const std::size_t count = together().size();
    const MeasuredTree& first = together()[count - 2];
    const MeasuredTree& second = together()[count - 1];
    const MeasuredTree firstAlone = alone(count - 1);
    const MeasuredTree secondAlone = alone(count);
    // Each keeps to its own side, where the lone crowns would have overlapped.
    const glm::vec3 across = glm::normalize(second.foot - first.foot);
    const auto apart = [&](const MeasuredTree& one, const MeasuredTree& other) {
        return glm::dot(other.lean() - one.lean(), across);
    };
    CHECK(apart(first, second) > apart(firstAlone, secondAlone) + 1);
    // Together they have the foliage of about one tree, not of two.
    const auto share = static_cast<double>(first.leaves.size() + second.leaves.size()) /
                       static_cast<double>(firstAlone.leaves.size() + secondAlone.leaves.size());
    CHECK(share > 0.45);
    CHECK(share < 0.72);
}

} // namespace grove_test
} // namespace linden
