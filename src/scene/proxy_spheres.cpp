#include "scene/proxy_spheres.hpp"

#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"
#include "scene/cluster_walk.hpp"

#include <cmath>
#include <numbers>

namespace linden {
namespace {

/// Long strokes piled on one another never make small clusters, so past this many the rest stay large.
constexpr std::size_t maxProxySpheres = 400'000;

struct ProxyCollector {
    const Model& model;
    double maxRadius;
    std::vector<ProxySphere> spheres;

    bool opens(const PlacedCluster& placed, const PartFrame& /*frame*/) {
        const Cluster& cluster = *placed.cluster;
        if (cluster.radius > maxRadius && spheres.size() < maxProxySpheres) {
            return true;
        }
        const double square = double{cluster.radius} * cluster.radius;
        spheres.push_back({placed.centre, cluster.radius, cluster.tubeCover * square, cluster.shapeCover * square});
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const Joint& joint = frame.part->joints[index];
        const glm::dvec3 from = frame.place(frame.part->joints[joint.parent].position);
        const glm::dvec3 to = frame.place(joint.position);
        const double length = glm::distance(from, to);
        const int pieces = 1 + static_cast<int>(std::min(length / maxRadius, 256.0));
        const double area = std::numbers::pi / 4 * length * joint.width / (pieces + 1);
        for (int i = 0; i <= pieces; ++i) {
            spheres.push_back({glm::mix(from, to, static_cast<double>(i) / pieces), joint.width / 2.0, area});
        }
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const Shape& shape = frame.part->shapes[index];
        const double size = shape.size;
        if (const OwnShape* own = ownShapeOf(model, shape.mesh)) {
            spheres.push_back({frame.place(shape.position + shape.rotation * own->centre * shape.size),
                               own->radius * size, 0, own->shownArea * size * size});
            return;
        }
        if (shape.mesh >= firstPolygonMesh) {
            const PolygonMesh& polygon = model.polygons[shape.mesh - firstPolygonMesh];
            const double area = polygon.area * size * size / 2 / static_cast<double>(polygon.vertices.size());
            for (const glm::vec3& vertex : polygon.vertices) {
                spheres.push_back({frame.place(shape.position + shape.rotation * vertex * shape.size), 0, 0, area});
            }
            return;
        }
        const glm::vec3 middle =
            shape.position + shape.rotation * glm::vec3{0, isRound(shape.mesh) ? 0 : 0.5F, 0} * shape.size;
        spheres.push_back({frame.place(middle), size / 2, 0, shapeTable()[shape.mesh].nominalArea() * size * size});
    }
};

} // namespace

std::vector<ProxySphere> proxySpheresOf(const Model& model, double maxRadius) {
    ProxyCollector collector{model, maxRadius, {}};
    if (model.extent && maxRadius > 0) {
        ClusterWalk().run(model, {&model.root()}, collector);
    }
    return std::move(collector.spheres);
}

} // namespace linden
