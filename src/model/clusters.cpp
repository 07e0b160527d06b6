#include "model/clusters.hpp"

#include "base/cancel.hpp"
#include "base/lanes.hpp"
#include "base/parallel.hpp"
#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

constexpr std::size_t fanOut = ClusterTree::fanOut;
/// A broad or curled leaf sticks out of the sphere around its midrib.
constexpr float leafMargin = 1.2F;

/// Sums are in doubles, because the square of a tiny or huge length leaves a float's range.
struct Sums {
    double tubeArea = 0;
    double shapeArea = 0;
    double reachByArea = 0;

    void finish(Cluster& cluster, const glm::dvec3& centre, double radius) const {
        cluster.centre = centre;
        // Room for rounding the centre and the radius to floats.
        radius += 0x1p-23 * (radius + std::abs(centre.x) + std::abs(centre.y) + std::abs(centre.z));
        cluster.radius = static_cast<float>(radius);
        const double perSquare = radius > 0 ? 1 / (radius * radius) : 0;
        cluster.tubeCover = static_cast<float>(tubeArea * perSquare);
        cluster.shapeCover = static_cast<float>(shapeArea * perSquare);
        const double area = tubeArea + shapeArea;
        cluster.reach = area > 0 ? static_cast<float>(reachByArea / area) : cluster.firstReach;
    }
};

Cluster merge(std::span<const Cluster> members) {
    Cluster merged{.firstReach = HUGE_VALF};
    Sums sums;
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

/// Most of a large model's clusters are made here. A joint's position and reach load as one vector.
Cluster clusterOfJoints(std::span<const Joint> joints, std::size_t first, std::size_t last) {
    static_assert(offsetof(Joint, reach) == 12 && fanOut == 8);
    const auto isSegment = [](const Joint& joint) { return joint.kind == JointKind::Segment; };
    const Joint* filler = std::find_if(&joints[first], joints.data() + last, isSegment);
    if (filler == joints.data() + last) {
        return {};
    }
    Lanes from[fanOut];
    Lanes to[fanOut];
    Lanes low = loadLanes(filler);
    Lanes high = low;
    float widths[fanOut];
    float reaches[fanOut];
    float widest = 0;
    for (std::size_t slot = 0; slot < fanOut; ++slot) {
        // A slot with no segment repeats another, with no width.
        const bool filled = first + slot < last && isSegment(joints[first + slot]);
        const Joint& joint = filled ? joints[first + slot] : *filler;
        from[slot] = loadLanes(&joints[joint.parent]);
        to[slot] = loadLanes(&joint);
        low = minLanes(low, minLanes(from[slot], to[slot]));
        high = maxLanes(high, maxLanes(from[slot], to[slot]));
        widths[slot] = filled ? joint.width : 0;
        reaches[slot] = (joints[joint.parent].reach + joint.reach) / 2;
        const std::size_t next = joint.next == noJoint ? &joint - joints.data() : joint.next;
        widest = std::max(widest, std::max(joint.width, joints[next].width));
    }

    // Lengths are measured in units of the cluster's size, so that their squares stay within a float's range.
    const Lanes centre = (low + high) * 0.5F;
    const Lanes sides = high - low;
    const float unit = std::max(std::max(sides[0], sides[1]), std::max(sides[2], 1e-36F));
    const float perUnit = 1 / unit;
    Lanes farthest{};
    float areas[fanOut];
    for (std::size_t slot = 0; slot < fanOut; slot += 4) {
        const auto squares = [&](auto vector) {
            return squaredLengths(vector(slot) * perUnit, vector(slot + 1) * perUnit, vector(slot + 2) * perUnit,
                                  vector(slot + 3) * perUnit);
        };
        farthest = maxLanes(farthest, maxLanes(squares([&](std::size_t at) { return from[at] - centre; }),
                                               squares([&](std::size_t at) { return to[at] - centre; })));
        const Lanes lengths = squares([&](std::size_t at) { return to[at] - from[at]; });
        for (std::size_t lane = 0; lane < 4; ++lane) {
            areas[slot + lane] = std::sqrt(lengths[lane]) * widths[slot + lane];
        }
    }
    Sums sums;
    // A positive float orders as its bits do, so with its slot in the lowest three the largest is found with no branch.
    std::uint32_t largest = 0;
    for (std::uint32_t slot = 0; slot < fanOut; ++slot) {
        sums.tubeArea += areas[slot];
        sums.reachByArea += double{areas[slot]} * reaches[slot];
        largest = std::max(largest, (std::bit_cast<std::uint32_t>(areas[slot]) & 0x7ffffff8U) | (7 - slot));
    }
    sums.tubeArea *= unit * (std::numbers::pi / 4);
    sums.reachByArea *= unit * (std::numbers::pi / 4);
    Cluster cluster{.tubeColor = joints[first + 7 - largest % 8].color, .firstReach = low[3]};
    const float spread = std::sqrt(std::max(std::max(farthest[0], farthest[1]), std::max(farthest[2], farthest[3])));
    sums.finish(cluster, {centre[0], centre[1], centre[2]}, spread * unit + widest / 2);
    return cluster;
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

    [[nodiscard]] ClusterTree overJoints(std::span<const Joint> joints) const {
        return treeOver(joints.size(),
                        [&](std::size_t first, std::size_t last) { return clusterOfJoints(joints, first, last); });
    }

    template <class List>
    [[nodiscard]] ClusterTree over(const List& list) const {
        return treeOver(list.size(), [&](std::size_t first, std::size_t last) {
            std::array<Cluster, fanOut> members;
            for (std::size_t index = first; index < last; ++index) {
                members[index - first] = clusterOf(model_, list[index]);
            }
            return merge(std::span(members).first(last - first));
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
            const std::span<Cluster> lowest = tree.levels.front();
            for (std::size_t index = job * batch; index < std::min(lowest.size(), (job + 1) * batch); ++index) {
                lowest[index] = gather(index * fanOut, std::min(count, (index + 1) * fanOut));
            }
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
        part.jointClusters = builder.overJoints(part.joints);
        part.shapeClusters = builder.over(part.shapes);
        part.placementClusters = builder.over(part.placements);
        part.whole = merge(std::array{top(part.jointClusters), top(part.shapeClusters), top(part.placementClusters)});
    }
}

} // namespace linden
