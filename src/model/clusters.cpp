#include "model/clusters.hpp"

#include "base/cancel.hpp"
#include "base/parallel.hpp"
#include "model/joint_clusters.hpp"
#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace linden {
namespace {

constexpr std::size_t fanOut = ClusterTree::fanOut;
/// A broad or curled leaf sticks out of the sphere around its midrib.
constexpr float leafMargin = 1.2F;

Cluster merge(std::span<const Cluster> members) {
    Cluster merged{.firstReach = HUGE_VALF};
    ClusterSums sums;
    glm::vec3 low{HUGE_VALF};
    glm::vec3 high{-HUGE_VALF};
    double mostTube = -1;
    double mostShape = -1;
    for (const Cluster& member : members) {
        if (member.radius < 0) {
            continue;
        }
        low = glm::min(low, member.centre - member.radius);
        high = glm::max(high, member.centre + member.radius);
        const double square = double{member.radius} * member.radius;
        const double tubeArea = member.tubeCover * square;
        const double shapeArea = member.shapeCover * square;
        if (tubeArea > mostTube) {
            mostTube = tubeArea;
            merged.tubeColor = member.tubeColor;
        }
        if (shapeArea > mostShape) {
            mostShape = shapeArea;
            merged.shapeColor = member.shapeColor;
            merged.shapeMesh = member.shapeMesh;
        }
        sums.tubeArea += tubeArea;
        sums.shapeArea += shapeArea;
        sums.reachByArea += (tubeArea + shapeArea) * member.reach;
        merged.firstReach = std::min(merged.firstReach, member.firstReach);
    }
    if (mostTube < 0) {
        return {};
    }
    const glm::dvec3 centre = (low + high) * 0.5F;
    double radius = 0;
    for (const Cluster& member : members) {
        if (member.radius >= 0) {
            radius = std::max(radius, glm::distance(centre, glm::dvec3(member.centre)) + member.radius);
        }
    }
    sums.finish(merged, centre, radius);
    return merged;
}

Cluster clusterOf(const Model& model, const Shape& shape) {
    if (const OwnShape* own = ownShapeOf(model, shape.mesh)) {
        // A shape shrinks toward its origin as it unfolds, and foliage flutters about it.
        const float margin = ownFoliageOf(shape.mesh) == FoliageClass::None ? 1 : leafMargin;
        const float radius = std::max(own->radius, glm::length(own->centre)) * margin;
        return {.centre = shape.position + shape.rotation * own->centre * shape.size,
                .radius = radius * shape.size,
                .shapeCover = own->shownArea / (radius * radius),
                .shapeColor = shape.color,
                .shapeMesh = shape.mesh,
                .reach = shape.reach,
                .firstReach = shape.reach};
    }
    const Sphere sphere = sphereOf(shape);
    const bool polygon = shape.mesh >= firstPolygonMesh;
    const float margin = polygon || isRound(shape.mesh) ? 1 : leafMargin;
    // A flat face shows half of its area on average.
    const float cover = polygon ? model.polygons[shape.mesh - firstPolygonMesh].area / 2
                                : 4 * shapeTable()[shape.mesh].nominalArea() / (margin * margin);
    return {.centre = sphere.centre,
            .radius = static_cast<float>(sphere.radius) * margin,
            .shapeCover = cover,
            .shapeColor = shape.color,
            .shapeMesh = shape.mesh,
            .reach = shape.reach,
            .firstReach = shape.reach};
}

Cluster clusterOf(const Model& model, const Placement& placement) {
    Cluster cluster = model.parts[placement.part].whole;
    cluster.centre = placement.origin + placement.rotation * glm::dvec3(cluster.centre);
    cluster.tubeColor += placement.colorShift;
    cluster.shapeColor += placement.colorShift;
    cluster.reach = static_cast<float>(cluster.reach + placement.reach);
    cluster.firstReach = static_cast<float>(cluster.firstReach + placement.reach);
    return cluster;
}

/// Makes up to `count` clusters of a level, from `first` on, out of the level below.
void mergeInto(ClusterTree& tree, std::size_t level, std::size_t first, std::size_t count) {
    const std::span<const Cluster> below = tree.levels[level - 1];
    const std::span<Cluster> merged = tree.levels[level];
    for (std::size_t index = first; index < std::min(first + count, merged.size()); ++index) {
        merged[index] = merge(below.subspan(index * fanOut, std::min(fanOut, below.size() - index * fanOut)));
    }
}

class TreeBuilder {
public:
    TreeBuilder(const Model& model, int threads, const std::stop_token& stop)
        : model_(model), threads_(threads), stop_(stop) {}

    [[nodiscard]] ClusterTree overJoints(std::span<Joint> joints, double defaultWidth) const {
        return treeOver(joints.size(), [&](std::size_t first, std::span<Cluster> clusters) {
            clusterJoints(joints, defaultWidth, first, clusters);
        });
    }

    template <class List>
    [[nodiscard]] ClusterTree over(const List& list) const {
        return treeOver(list.size(), [&](std::size_t first, std::span<Cluster> clusters) {
            for (Cluster& cluster : clusters) {
                std::array<Cluster, fanOut> members;
                const std::size_t count = std::min(fanOut, list.size() - first);
                for (std::size_t index = 0; index < count; ++index) {
                    members[index] = clusterOf(model_, list[first++]);
                }
                cluster = merge(std::span(members).first(count));
            }
        });
    }

private:
    /// A job builds a whole subtree, while its members are still in that core's cache.
    template <class Gather>
    [[nodiscard]] ClusterTree treeOver(std::size_t count, Gather gather) const {
        constexpr std::size_t levelsOfAJob = 5;
        constexpr std::size_t batch = fanOut * fanOut * fanOut * fanOut;
        ClusterTree tree;
        for (std::size_t size = count; size > (tree.levels.empty() ? 0 : 1);) {
            size = (size + fanOut - 1) / fanOut;
            tree.levels.emplace_back(size);
        }
        parallelFor((count + fanOut * batch - 1) / (fanOut * batch), threads_, [&](std::size_t job) {
            throwIfStopped(stop_);
            const std::span<Cluster> rest = std::span(tree.levels.front()).subspan(job * batch);
            gather(job * batch * fanOut, rest.first(std::min(batch, rest.size())));
            for (std::size_t level = 1, span = batch / fanOut; level < std::min(levelsOfAJob, tree.levels.size());
                 ++level, span /= fanOut) {
                mergeInto(tree, level, job * span, span);
            }
        });
        for (std::size_t level = levelsOfAJob; level < tree.levels.size(); ++level) {
            mergeInto(tree, level, 0, tree.levels[level].size());
        }
        return tree;
    }

    const Model& model_;
    int threads_;
    const std::stop_token& stop_;
};

} // namespace

void buildClusters(Model& model, int threads, const std::stop_token& stop) {
    const TreeBuilder builder(model, threads, stop);
    const auto top = [](const ClusterTree& tree) {
        return tree.levels.empty() ? Cluster{} : tree.levels.back().front();
    };
    for (Part& part : model.parts) {
        part.jointClusters = builder.overJoints(part.joints, model.width);
        part.shapeClusters = builder.over(part.shapes);
        part.placementClusters = builder.over(part.placements);
        part.whole = merge(std::array{top(part.jointClusters), top(part.shapeClusters), top(part.placementClusters)});
    }
}

} // namespace linden
