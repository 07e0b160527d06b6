#include "render/ambient/canopy.hpp"

#include "render/lod/plant_hierarchy.hpp"
#include "scene/ground_colors.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

namespace linden {
namespace {

glm::dvec2 onGround(const glm::dvec3& point) {
    return {point.x, point.z};
}

struct CanopyCluster {
    /// In model sizes, from the middle of its foot.
    glm::vec3 centre{0};
    glm::vec2 area{0};
};

/// Merges the spheres on a grid, the more the higher they are, since only what is near the ground leaves a sharp mark
/// on it.
std::vector<CanopyCluster> canopyClustersOf(std::span<const ProxySphere> spheres, const glm::dvec3& foot, double size) {
    std::map<std::tuple<int, int, int>, CanopyCluster> cells;
    for (const ProxySphere& sphere : spheres) {
        const glm::vec3 centre = (sphere.centre - foot) / size;
        const glm::vec2 area = glm::dvec2{sphere.tubeArea, sphere.shapeArea} / (size * size);
        if (centre.y > 0 && area.x + area.y > 0) {
            const glm::ivec3 cell = glm::clamp(glm::floor(centre * (centre.y < 0.125F ? 24.0F : 8.0F)), -99.0F, 99.0F);
            CanopyCluster& cluster = cells[{cell.x, centre.y < 0.125F ? -1 - cell.y : cell.y, cell.z}];
            cluster.area += area;
            cluster.centre += (centre - cluster.centre) * ((area.x + area.y) / (cluster.area.x + cluster.area.y));
        }
    }
    std::vector<CanopyCluster> clusters;
    for (auto [cell, cluster] : cells) {
        const float most = std::get<1>(cell) < 0 ? 0.002F : 0.018F;
        clusters.push_back({cluster.centre, cluster.area * std::min(1.0F, most / (cluster.area.x + cluster.area.y))});
    }
    return clusters;
}

/// A model's canopy as the mean over rings around its middle, in equal steps of the square of the distance.
struct CanopyRings {
    static constexpr int count = 96;
    std::array<glm::vec2, count + 1> means{};

    explicit CanopyRings(const Canopy& own) {
        constexpr int spokes = 8;
        for (int ring = 0; ring < count; ++ring) {
            for (int spoke = 0; spoke < spokes; ++spoke) {
                const double angle = 2 * std::numbers::pi * spoke / spokes;
                const glm::dvec2 place = std::sqrt((ring + 0.5) / count) * glm::dvec2{std::cos(angle), std::sin(angle)};
                means.at(ring) += glm::vec2(own.at(own.corner + (1.0 + place) * own.side / 2.0)) / float{spokes};
            }
        }
    }

    /// `square` is 1 at the rim of the canopy.
    [[nodiscard]] glm::vec2 at(double square) const {
        return means[static_cast<std::size_t>(std::min(1.0, square) * count)];
    }
};

} // namespace

bool Canopy::mayCover(glm::dvec2 low, double size) const {
    const double perCell = resolution / side;
    const glm::ivec2 first = glm::clamp(glm::floor((low - corner) * perCell - 0.5), 0.0, 1.0 * resolution);
    const glm::ivec2 last = glm::clamp(glm::ceil((low + size - corner) * perCell - 0.5), -1.0, resolution - 1.0);
    for (int z = first.y; z <= last.y; ++z) {
        for (int x = first.x; x <= last.x; ++x) {
            if (const glm::vec3 over = layers[static_cast<std::size_t>(z) * resolution + x]; over.x + over.y > 0.04F) {
                return true;
            }
        }
    }
    return false;
}

glm::vec3 Canopy::at(glm::dvec2 point) const {
    const glm::dvec2 place = (point - corner) * (resolution / side) - 0.5;
    if (!(place.x >= 0 && place.y >= 0 && place.x < resolution - 1 && place.y < resolution - 1)) {
        return {0, 0, 0};
    }
    const glm::ivec2 cell = place;
    const glm::vec2 past = place - glm::dvec2(cell);
    const glm::vec3* first = &layers[static_cast<std::size_t>(cell.y) * resolution + cell.x];
    return glm::mix(glm::mix(first[0], first[1], past.x), glm::mix(first[resolution], first[resolution + 1], past.x),
                    past.y);
}

Canopy canopyOf(const Model& model, std::span<const ProxySphere> spheres) {
    constexpr int resolution = 80;
    constexpr float reach = 1.2F;
    const double size = model.size();
    const glm::dvec3 foot{middleOf(model.box()).x, footOf(model), middleOf(model.box()).z};
    const std::vector<CanopyCluster> clusters = canopyClustersOf(spheres, foot, size);

    Canopy canopy{onGround(foot) - reach * size, 2 * reach * size, resolution};
    for (int z = 0; z < resolution; ++z) {
        for (int x = 0; x < resolution; ++x) {
            const glm::vec2 point = (glm::vec2(x, z) + 0.5F) * (2 * reach / resolution) - reach;
            const float fade = glm::smoothstep(0.97F * reach, 0.25F * reach, glm::length(point));
            glm::vec2 layers{0};
            for (const CanopyCluster& cluster :
                 fade > 0 ? std::span<const CanopyCluster>(clusters) : std::span<const CanopyCluster>()) {
                // The solid angle of the cluster, weighted by the cosine, as a share of the sky.
                const glm::vec3 offset = cluster.centre - glm::vec3{point.x, 0, point.y};
                const float square = glm::dot(offset, offset) + 0.0004F;
                layers += cluster.area * (offset.y / (std::numbers::pi_v<float> * square * std::sqrt(square)));
            }
            canopy.layers.emplace_back(layers * fade, 0);
        }
    }
    return canopy;
}

Canopy canopyOf(const Scene& scene, std::span<const Canopy* const> bySpecimen) {
    std::vector<float> shedding;
    shedding.reserve(scene.specimens.size());
    for (const Specimen& specimen : scene.specimens) {
        shedding.push_back(shedsLeaves(specimen) ? 1 : 0);
    }
    if (!scene.forest) {
        Canopy canopy = *bySpecimen.front();
        for (glm::vec3& over : canopy.layers) {
            over.z = over.y * shedding.front();
        }
        return canopy;
    }
    Canopy canopy;
    canopy.side = longestSide(scene.extent) + 3 * scene.specimenSize;
    canopy.corner = onGround(middleOf(scene.extent)) - canopy.side / 2;
    // Trees may be packed without limit, so the cells grow with their number to bound the work.
    const double cellsPerTree = std::min(12.0, 1000 / std::sqrt(static_cast<double>(scene.plantings.size() + 1)));
    canopy.resolution = static_cast<int>(std::clamp(cellsPerTree * canopy.side / scene.specimenSize, 8.0, 1024.0));
    canopy.layers.resize(static_cast<std::size_t>(canopy.resolution) * canopy.resolution);
    const double cell = canopy.side / canopy.resolution;
    // The cells of a large forest are too coarse to show which way a crown leans.
    std::vector<CanopyRings> rings;
    for (std::size_t i = 0; scene.plantings.size() > mostUngroupedTrees && i < bySpecimen.size(); ++i) {
        rings.emplace_back(*bySpecimen[i]);
    }
    for (const Planting& planting : scene.plantings) {
        const Canopy& own = *bySpecimen[planting.specimen];
        const glm::dmat3 worldFromModel = planting.worldFromModel();
        const glm::dvec2 ownMiddle = own.corner + own.side / 2;
        const glm::dvec2 middle =
            onGround(planting.position + worldFromModel * glm::dvec3{ownMiddle.x, 0, ownMiddle.y});
        const auto cellAt = [&](double offset) {
            return glm::ivec2(glm::clamp((middle + offset - canopy.corner) / cell, 1.0, canopy.resolution - 2.0));
        };
        const glm::ivec2 first = cellAt(-own.side * planting.scale / 2);
        const glm::ivec2 last = cellAt(own.side * planting.scale / 2);
        const double perSquare = 4 / (own.side * own.side * planting.scale * planting.scale);
        for (int z = first.y; z <= last.y; ++z) {
            for (int x = first.x; x <= last.x; ++x) {
                const glm::dvec2 offset = canopy.corner + (glm::dvec2(x, z) + 0.5) * cell - onGround(planting.position);
                const glm::dvec2 fromMiddle = offset + onGround(planting.position) - middle;
                const glm::vec2 over =
                    rings.empty() ? glm::vec2(own.at(onGround(glm::dvec3{offset.x, 0, offset.y} * worldFromModel) /
                                                     (planting.scale * planting.scale)))
                                  : rings[planting.specimen].at(glm::dot(fromMiddle, fromMiddle) * perSquare);
                canopy.layers[static_cast<std::size_t>(z) * canopy.resolution + x] +=
                    glm::vec3{over, over.y * shedding[planting.specimen]};
            }
        }
    }
    return canopy;
}

} // namespace linden
