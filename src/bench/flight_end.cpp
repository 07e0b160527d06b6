#include "bench/flight_end.hpp"

#include "scene/framing.hpp"
#include "scene/kinds/escape_set.hpp"
#include "scene/proxy_spheres.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <span>

namespace linden {
namespace {

/// How much larger a figure is at the end of a flight.
constexpr double figureZoom = 16;

glm::dvec3 nearestPoint(std::span<const glm::dvec3> points, const glm::dvec3& place) {
    return *std::ranges::min_element(points, {},
                                     [&](const glm::dvec3& point) { return glm::dot(point - place, point - place); });
}

/// Of a grid of places that spans `centre` plus or minus `across` and `along`, the farthest from any of the points.
glm::dvec3 widestGap(std::span<const glm::dvec3> points, glm::dvec3 centre, glm::dvec3 across, glm::dvec3 along) {
    constexpr int steps = 5;
    glm::dvec3 best = centre;
    double widest = 0;
    for (int i = -steps; i <= steps; ++i) {
        for (int j = -steps; j <= steps; ++j) {
            const glm::dvec3 place = centre + (across * double(i) + along * double(j)) / double(steps);
            if (const double gap = glm::distance(place, nearestPoint(points, place)); gap > widest) {
                widest = gap;
                best = place;
            }
        }
    }
    return best;
}

/// A point of the figure beside a gap, because the middle of a space-filling curve is one flat colour.
glm::dvec3 edgePoint(std::span<const glm::dvec3> points, const Box& extent) {
    const glm::dvec3 reach = 0.3 * (extent.max - extent.min);
    return nearestPoint(points, widestGap(points, middleOf(extent), {reach.x, 0, 0}, {0, reach.y, 0}));
}

glm::dvec3 boundaryPoint(const EscapeSet& set) {
    if (!set.constant) {
        return {-0.743643887, 0.131825904, 0}; // In the Mandelbrot set's seahorse valley.
    }
    // A Julia set holds its repelling fixed point, the negative of that, and all that iterates to them.
    const std::complex<double> c{set.constant->x, set.constant->y};
    const std::complex<double> fixedPoint = 0.5 + std::sqrt(0.25 - c);
    const std::complex<double> z = std::sqrt(-fixedPoint - c);
    return {z.real(), z.imag(), 0};
}

glm::dvec3 figureTarget(const Scene& scene) {
    if (const auto* set = dynamic_cast<const EscapeSet*>(scene.fractal.get())) {
        return boundaryPoint(*set);
    }
    if (scene.fractal) {
        return edgePoint(scene.fractal->outline, scene.extent);
    }
    std::vector<glm::dvec3> points;
    for (const ProxySphere& sphere : proxySpheresOf(*scene.specimens.front().model, longestSide(scene.extent) / 128)) {
        points.push_back(sphere.centre);
    }
    return points.empty() ? middleOf(scene.extent) : edgePoint(points, scene.extent);
}

Camera intoFigure(const Scene& scene, Camera camera) {
    // A view that names its pivot may be too close to show any other point.
    const bool pivotGiven = cameraSetting(scene).size() >= 6;
    camera.pivot = pivotGiven ? camera.pivot : figureTarget(scene);
    camera.distance /= figureZoom;
    return camera;
}

/// The eye ends in a gap between trunks near the middle, at a quarter of the tallest tree's height.
Camera intoForest(const Scene& scene, Camera camera) {
    const double height = scene.ground.field() ? scene.ground.heightAt({}) + 0.25 * scene.specimenSize
                                               : glm::mix(scene.ground.heightAt({}), scene.extent.max.y, 0.25);
    std::vector<glm::dvec3> trunks;
    trunks.reserve(scene.plantings.size());
    for (const Planting& planting : scene.plantings) {
        trunks.emplace_back(planting.position.x, height, planting.position.z);
    }
    const double reach = std::min(scene.forest->radius / 2, 2 * scene.forest->spacing);
    camera.distance = std::min(camera.distance, scene.specimenSize) / 2;
    camera.pivot =
        widestGap(trunks, {0, height, 0}, {reach, 0, 0}, {0, 0, reach}) - camera.worldFromView()[2] * camera.distance;
    return camera;
}

/// The eye ends one standard deviation from the centroid of the model's surface, which for a tree is in the crown.
Camera intoSolid(const Scene& scene, Camera camera) {
    const double size = longestSide(scene.extent);
    const glm::dvec3 middle = middleOf(scene.extent);
    const glm::dvec3 back = camera.worldFromView()[2];
    double area = 0;
    glm::dvec3 offsets{0};
    double squaredDepths = 0;
    for (const ProxySphere& sphere : proxySpheresOf(*scene.specimens.front().model, size / 24)) {
        const double weight = sphere.tubeArea + sphere.shapeArea;
        area += weight;
        offsets += weight * (sphere.centre - middle);
        squaredDepths += weight * std::pow(glm::dot(sphere.centre - middle, back), 2);
    }
    if (!(area > 0)) {
        return intoFigure(scene, camera);
    }
    const double variance = squaredDepths / area - std::pow(glm::dot(offsets / area, back), 2);
    camera.pivot = middle + offsets / area;
    camera.distance = std::min(std::sqrt(std::max(variance, std::pow(size / 50, 2))), camera.distance / 2);
    return camera;
}

} // namespace

Camera flightEnd(const Scene& scene, const Camera& start) {
    if (scene.forest) {
        return intoForest(scene, start);
    }
    return scene.fractal || scene.specimens.front().model->flat ? intoFigure(scene, start) : intoSolid(scene, start);
}

} // namespace linden
