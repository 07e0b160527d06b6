// The lowest level of clusters over a part's joints, where most of a large model's clusters are made.
#pragma once

#include "model/model.hpp"

#include <cmath>

namespace linden {

/// Sums are in doubles, because the square of a tiny or huge length leaves a float's range.
struct ClusterSums {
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

/// Makes each negative width that multiple of the default one.
void applyDefaultWidth(std::span<Joint> joints, double defaultWidth);

/// Makes the clusters over the joints from `first` on, and applies the default width to those while they are in the
/// cache. Other threads may do the same for other joints. The clusters are a multiple of four, or the last ones.
void clusterJoints(std::span<Joint> joints, double defaultWidth, std::size_t first, std::span<Cluster> clusters);

} // namespace linden
