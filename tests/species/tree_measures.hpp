// What a forester would measure of the trees in a preset.
#pragma once

#include "grammar/edit.hpp"
#include "grammar/parse.hpp"
#include "scene/presets.hpp"
#include "turtle/build_model.hpp"

#include <glm/geometric.hpp>

namespace linden {

struct MeasuredTree {
    glm::vec3 foot{0};
    float trunkWidth = 0;
    float height = 0;
    /// Relative to the foot.
    std::vector<glm::vec3> leaves;

    /// The value that this share of the leaves stay under.
    template <class Measure>
    [[nodiscard]] float quantile(double share, Measure measure) const {
        std::vector<float> values;
        values.reserve(leaves.size());
        for (const glm::vec3& leaf : leaves) {
            values.push_back(measure(leaf));
        }
        const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
        std::ranges::nth_element(values, place);
        return *place;
    }
    [[nodiscard]] float crownBase() const {
        return quantile(0.02, [](const glm::vec3& leaf) { return leaf.y; });
    }
    [[nodiscard]] float crownWidth() const {
        return 2 * quantile(0.95, [](const glm::vec3& leaf) { return std::hypot(leaf.x, leaf.z); });
    }
    /// From the foot to the point under the middle of the foliage.
    [[nodiscard]] glm::vec3 lean() const {
        glm::dvec3 sum{0};
        for (const glm::vec3& leaf : leaves) {
            sum += glm::dvec3(leaf.x, 0, leaf.z);
        }
        return sum / static_cast<double>(leaves.size());
    }
};

inline Model growPreset(std::string_view text, double years) {
    const int whole = static_cast<int>(years);
    return buildModel(parseGrammar(text, {.iterations = whole, .iterationFraction = years - whole}));
}

/// In drawing order. A tree starts at each segment that has no other below it.
inline std::vector<MeasuredTree> measureTrees(const Model& model) {
    const Part& part = model.root();
    std::vector<MeasuredTree> trees;
    std::vector<std::optional<std::size_t>> treeOf(part.joints.size());
    for (std::size_t index = 1; index < part.joints.size(); ++index) {
        const Joint& joint = part.joints[index];
        std::optional<std::size_t>& tree = treeOf[index] = treeOf[joint.parent];
        if (joint.kind == JointKind::Segment) {
            if (!tree) {
                tree = trees.size();
                trees.push_back({.foot = part.joints[joint.parent].position, .trunkWidth = joint.width});
            }
            trees[*tree].height = std::max(trees[*tree].height, joint.position.y);
        }
    }
    for (const Shape& shape : part.shapes) {
        if (const auto tree = treeOf[shape.joint]) {
            trees[*tree].leaves.push_back(shape.position - trees[*tree].foot);
        }
    }
    return trees;
}

} // namespace linden
