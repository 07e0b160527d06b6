// How a scene is projected onto paper. Y points down there, and a unit is the world's at the camera's pivot.
#pragma once

#include "formats/export/export_job.hpp"
#include "scene/framing.hpp"

#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include <algorithm>
#include <vector>

namespace linden {

/// A camera's projection and clip planes. View space has the pivot at its origin.
class Projection {
public:
    /// `crop` is how many times the picture's size is kept.
    Projection(const ExportView& view, double crop)
        : camera_(view.camera), worldFromView_(camera_.worldFromView()),
          halfSides_(crop * camera_.halfHeight() * glm::dvec2{view.aspect, 1}) {
        const glm::dvec2 half = halfSides_;
        const glm::dvec2 narrowing = camera_.orthographic ? glm::dvec2{0} : half / camera_.distance;
        planes_ = {{1, 0, -narrowing.x, half.x},
                   {-1, 0, -narrowing.x, half.x},
                   {0, 1, -narrowing.y, half.y},
                   {0, -1, -narrowing.y, half.y}};
        if (!camera_.orthographic) {
            planes_.emplace_back(0, 0, -1, 0.999 * camera_.distance);
        }
    }

    [[nodiscard]] glm::dvec3 viewFromWorld(const glm::dvec3& point) const {
        return (point - camera_.pivot) * worldFromView_;
    }
    [[nodiscard]] double zoomAt(const glm::dvec3& point) const {
        return camera_.orthographic ? 1 : camera_.distance / (camera_.distance - point.z);
    }
    [[nodiscard]] glm::dvec2 project(const glm::dvec3& point) const {
        return glm::dvec2{point.x, -point.y} * zoomAt(point);
    }

    /// Of what is kept of the picture.
    [[nodiscard]] glm::dvec2 halfSides() const { return halfSides_; }
    [[nodiscard]] bool inFront(const glm::dvec3& point) const {
        return camera_.orthographic || point.z < 0.999 * camera_.distance;
    }
    /// It grows toward the eye, and is linear across the picture of a plane. At the pivot it grows as z does.
    [[nodiscard]] double nearnessOf(const glm::dvec3& point) const {
        return camera_.orthographic ? point.z : camera_.distance * zoomAt(point);
    }
    /// How fast it grows with z.
    [[nodiscard]] double nearnessPerUnit(const glm::dvec3& point) const { return zoomAt(point) * zoomAt(point); }
    /// Whether any of a sphere may be in view.
    [[nodiscard]] bool sees(const glm::dvec3& centre, double radius) const {
        return std::ranges::all_of(planes_, [&](const glm::dvec4& plane) {
            return glm::dot(plane, glm::dvec4(centre, 1)) >= -radius * glm::length(glm::dvec3(plane));
        });
    }

    /// Cuts a line, or a closed outline, down to what is in view (Sutherland and Hodgman, 1974).
    void clip(std::vector<glm::dvec3>& points) const {
        for (const glm::dvec4& plane : planes_) {
            const auto height = [&](const glm::dvec3& point) { return glm::dot(plane, glm::dvec4(point, 1)); };
            if (std::ranges::all_of(points, [&](const glm::dvec3& point) { return height(point) >= 0; })) {
                continue;
            }
            std::vector<glm::dvec3> inside;
            for (std::size_t i = 0; i < points.size(); ++i) {
                const glm::dvec3& from = points[i];
                const glm::dvec3& to = points[points.size() > 2 ? (i + 1) % points.size() : points.size() - 1];
                if (height(from) >= 0) {
                    inside.push_back(from);
                }
                if ((height(from) >= 0) != (height(to) >= 0)) {
                    inside.push_back(glm::mix(from, to, height(from) / (height(from) - height(to))));
                }
            }
            points = std::move(inside);
        }
    }

private:
    Camera camera_;
    glm::dmat3 worldFromView_;
    glm::dvec2 halfSides_;
    std::vector<glm::dvec4> planes_;
};

inline Projection projectionOf(const ExportJob& job) {
    if (job.request.view) {
        return {*job.request.view, 1};
    }
    // A camera that the model places is cropped as `render` crops it; one that frames the model is to lose nothing.
    constexpr double aspect = 16.0 / 9;
    const Scene& scene = job.scene();
    const bool placed = scene.grammar.settings.numbers("camera", scene.stats.iterations).size() >= 3;
    return {{openingCamera(scene, aspect), aspect}, placed || scene.forest ? 1.0 : 4.0};
}

} // namespace linden
