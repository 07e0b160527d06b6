#include "model/clusters.hpp"

#include "base/cancel.hpp"
#include "base/parallel.hpp"
#include "model/shape_bounds.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

constexpr std::size_t fanOut = ClusterTree::fanOut;
constexpr float leafArea = 0.2F;
constexpr float ballArea = 0.785F;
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

Cluster clusterOfJoints(std::span<const Joint> joints, std::size_t first, std::size_t last) {
    Cluster cluster{.firstReach = HUGE_VALF};
    Sums sums;
    std::array<glm::vec3, 2 * fanOut> points;
    std::size_t count = 0;
    glm::vec3 low{HUGE_VALF};
    glm::vec3 high{-HUGE_VALF};
    float widest = 0;
    double most = -1;
    for (const Joint& joint : joints.subspan(first, last - first)) {
        if (joint.kind != JointKind::Segment) {
            continue;
        }
        const Joint& parent = joints[joint.parent];
        points[count++] = parent.position;
        points[count++] = joint.position;
        low = glm::min(low, glm::min(parent.position, joint.position));
        high = glm::max(high, glm::max(parent.position, joint.position));
        widest = std::max({widest, joint.width, joint.next == noJoint ? 0 : joints[joint.next].width});
        const double area =
            glm::length(glm::dvec3(joint.position - parent.position)) * joint.width * (std::numbers::pi / 4);
        if (area > most) {
            most = area;
            cluster.tubeColor = joint.color;
        }
        sums.tubeArea += area;
        sums.reachByArea += area * ((parent.reach + joint.reach) * 0.5F);
        cluster.firstReach = std::min(cluster.firstReach, parent.reach);
    }
    if (count == 0) {
        return {};
    }
    const glm::vec3 centre = (low + high) * 0.5F;
    double square = 0;
    for (const glm::vec3& point : std::span(points).first(count)) {
        const glm::dvec3 offset = point - centre;
        square = std::max(square, glm::dot(offset, offset));
    }
    sums.finish(cluster, centre, std::sqrt(square) + widest / 2);
    return cluster;
}

Cluster clusterOf(const Model& model, const Shape& shape) {
    const Sphere sphere = sphereOf(shape);
    const bool polygon = shape.mesh >= firstPolygonMesh;
    const bool ball = isBall(shape.mesh);
    // A flat face shows half of its area on average.
    const float cover = polygon ? model.polygons[shape.mesh - firstPolygonMesh].area / 2
                        : ball  ? 4 * ballArea
                                : 4 * leafArea / (leafMargin * leafMargin);
    return {.centre = sphere.centre,
            .radius = static_cast<float>(sphere.radius) * (polygon || ball ? 1 : leafMargin),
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
    template <class Gather>
    [[nodiscard]] ClusterTree treeOver(std::size_t count, Gather gather) const {
        ClusterTree tree;
        if (count > 0) {
            tree.levels.push_back(levelOver(count, gather));
            while (tree.levels.back().size() > 1) {
                const std::span<const Cluster> below = tree.levels.back();
                tree.levels.push_back(levelOver(below.size(), [&](std::size_t first, std::size_t last) {
                    return merge(below.subspan(first, last - first));
                }));
            }
        }
        return tree;
    }

    template <class Gather>
    [[nodiscard]] std::vector<Cluster> levelOver(std::size_t count, Gather gather) const {
        constexpr std::size_t batch = 4096;
        std::vector<Cluster> level((count + fanOut - 1) / fanOut);
        parallelFor((level.size() + batch - 1) / batch, threads_, [&](std::size_t job) {
            throwIfStopped(stop_);
            for (std::size_t index = job * batch; index < std::min(level.size(), (job + 1) * batch); ++index) {
                level[index] = gather(index * fanOut, std::min(count, (index + 1) * fanOut));
            }
        });
        return level;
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
