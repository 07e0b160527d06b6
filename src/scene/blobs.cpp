#include "scene/blobs.hpp"

#include "scene/cluster_walk.hpp"
#include "scene/shape_mesh.hpp"

#include <cmath>
#include <numbers>

namespace linden {
namespace {

/// Long strokes piled on one another never make small clusters, so past this many the rest stay large.
constexpr std::size_t mostBlobs = 400'000;

struct BlobGatherer {
    const Model& model;
    double grain;
    std::vector<Blob> blobs;

    bool opens(const PlacedCluster& placed, const PartFrame& /*frame*/) {
        const Cluster& cluster = *placed.cluster;
        if (cluster.radius > grain && blobs.size() < mostBlobs) {
            return true;
        }
        const double square = double{cluster.radius} * cluster.radius;
        blobs.push_back({placed.centre, cluster.radius, cluster.tubeCover * square, cluster.shapeCover * square,
                         cluster.shapeMesh});
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const Joint& joint = frame.part->joints[index];
        const glm::dvec3 from = frame.place(frame.part->joints[joint.parent].position);
        const glm::dvec3 to = frame.place(joint.position);
        const double length = glm::distance(from, to);
        const int pieces = 1 + static_cast<int>(std::min(length / grain, 256.0));
        const double area = std::numbers::pi / 4 * length * joint.width / (pieces + 1);
        for (int i = 0; i <= pieces; ++i) {
            blobs.push_back({glm::mix(from, to, static_cast<double>(i) / pieces), joint.width / 2.0, area});
        }
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const Shape& shape = frame.part->shapes[index];
        const double size = std::abs(shape.size);
        if (shape.mesh >= firstPolygonMesh) {
            const PolygonMesh& polygon = model.polygons[shape.mesh - firstPolygonMesh];
            const double area = polygon.area * size * size / 2 / static_cast<double>(polygon.vertices.size());
            for (const glm::vec3& vertex : polygon.vertices) {
                blobs.push_back(
                    {frame.place(shape.position + shape.rotation * vertex * shape.size), 0, 0, area, shape.mesh});
            }
            return;
        }
        const auto kind = static_cast<ShapeKind>(shape.mesh);
        const glm::vec3 middle = shape.position + shape.rotation * shapeCentre(kind) * shape.size;
        blobs.push_back({frame.place(middle), size / 2, 0, nominalArea(kind) * size * size, shape.mesh});
    }
};

} // namespace

std::vector<Blob> blobsOf(const Model& model, double grain) {
    BlobGatherer gatherer{model, grain, {}};
    if (model.extent && grain > 0) {
        ClusterWalk().run(model, {&model.root()}, gatherer);
    }
    return std::move(gatherer.blobs);
}

} // namespace linden
