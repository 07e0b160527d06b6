#include "formats/export/geometry/line_drawing.hpp"

#include "formats/export/geometry/sheet.hpp"
#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "model/shape_bounds.hpp"
#include "scene/framing.hpp"

#include <map>

namespace linden {
namespace {

/// A camera and the five planes around what it sees. View space has the pivot at its origin.
class Frustum {
public:
    /// `crop` is how many times the picture's size is kept.
    Frustum(const ExportView& view, double crop) : camera_(view.camera), worldFromView_(camera_.worldFromView()) {
        const glm::dvec2 half = crop * camera_.halfHeight() * glm::dvec2{view.aspect, 1};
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
    std::vector<glm::dvec4> planes_;
};

Frustum frustumOf(const ExportJob& job) {
    if (job.request.view) {
        return {*job.request.view, 1};
    }
    // A camera that the model places is cropped as `render` crops it; one that frames the model is to lose nothing.
    constexpr double aspect = 16.0 / 9;
    const Scene& scene = job.scene();
    const bool placed = scene.grammar.settings.numbers("camera", scene.stats.iterations).size() >= 3;
    return {{openingCamera(scene, aspect), aspect}, placed || scene.forest ? 1.0 : 4.0};
}

class Tracer {
public:
    explicit Tracer(ExportJob& job) : job_(job), frustum_(frustumOf(job)) {}

    LineDrawing drawing;

    void draw(const Skeleton& skeleton, const Planting& planting) {
        planting_ = &planting;
        worldFromModel_ = planting.worldFromModel();
        const Box box = skeleton.model.extent.value_or(Box{});
        // One zoom to a tree, so that a line does not change its width, and its pen, with every step in depth.
        const double zoom = frustum_.zoomAt(viewFromModel(middleOf(box)));
        zoom_ = planting.scale * (zoom > 0 && zoom < 8 ? zoom : 8);
        tolerance_ = std::max(longestSide(job_.scene().extent) / 2000 / zoom_, 1e-30);
        for (std::uint32_t stem = 0; stem < skeleton.stems().size(); ++stem) {
            job_.step();
            drawStem(skeleton, skeleton.tubeOf(stem));
        }
        skeleton.forEachOrnament([&](const Ornament& ornament) {
            job_.step();
            drawOrnament(skeleton, ornament);
        });
    }

private:
    [[nodiscard]] glm::dvec3 viewFromModel(const glm::dvec3& point) const {
        return frustum_.viewFromWorld(planting_->position + worldFromModel_ * point);
    }

    /// Widths go in steps of a fifth. Colours by index keep pens of their own. A blend goes in steps too, which lets
    /// near parts of a curve cover far ones; a flat figure and a plotter are better off with one path.
    std::uint32_t penFor(const Material& material, glm::vec3 color, double width) {
        const bool onePen = job_.request.options.pen.has_value();
        glm::ivec3 ink = colorBytes(color);
        if (material.colorBy != ColorBy::Index) {
            ink = onePen || job_.scene().drawnInLines() ? glm::ivec3{0} : ink / 4;
        }
        // The steps avoid round numbers, where rounding would part equal widths.
        const int step = onePen || !(width > 0) ? INT32_MIN : static_cast<int>(std::floor(4 * std::log2(width) + 0.37));
        return pens_.try_emplace({step, ink.r, ink.g, ink.b}, static_cast<std::uint32_t>(pens_.size())).first->second;
    }

    void drawStem(const Skeleton& skeleton, const PlacedTube& placed) {
        stations_ = {skeleton.stationAt(placed, 0)};
        if (job_.scene().drawnInLines()) {
            stations_.push_back(skeleton.stationAt(placed, 1));
        } else {
            skeleton.trace(placed, tolerance_, stations_);
        }
        for (std::size_t i = 1; i < stations_.size(); ++i) {
            const Station& from = stations_[i - 1];
            const Station& to = stations_[i];
            points_ = {viewFromModel(from.position), viewFromModel(to.position)};
            frustum_.clip(points_);
            if (points_.size() == 2) {
                // With a round end, a trunk's flare would be a bulb.
                const double width = (from.radius / (1 + from.flare) + to.radius / (1 + to.flare)) * zoom_;
                const glm::vec3 color = (from.color + to.color) / 2.0F;
                drawing.lines.push_back({frustum_.project(points_[0]), frustum_.project(points_[1]),
                                         penFor(skeleton.material, color, width), static_cast<float>(width),
                                         static_cast<float>(-(points_[0].z + points_[1].z) / 2),
                                         color * planting_->tint});
            }
        }
    }

    void drawOrnament(const Skeleton& skeleton, const Ornament& ornament) {
        const glm::dvec3 origin = viewFromModel(ornament.origin);
        Patch patch{.depth = -origin.z, .color = ornament.color * planting_->tint};
        const auto addRim = [&](const std::vector<glm::vec3>& rim) {
            points_.clear();
            for (const glm::vec3& point : rim) {
                points_.push_back(
                    viewFromModel(ornament.origin + ornament.rotation * glm::dvec3(point) * ornament.size));
            }
            frustum_.clip(points_);
            if (!points_.empty()) {
                std::vector<glm::dvec2>& projected = patch.rims.emplace_back(points_.size());
                std::ranges::transform(points_, projected.begin(),
                                       [this](const glm::dvec3& point) { return frustum_.project(point); });
            }
        };
        if (ornament.mesh >= firstPolygonMesh) {
            addRim(skeleton.model.polygons[ornament.mesh - firstPolygonMesh].vertices);
        } else if (isBall(ornament.mesh)) {
            addRim({glm::vec3{0}});
            patch.radius = ornament.size / 2 * planting_->scale * frustum_.zoomAt(origin);
        } else {
            const MeshDetail detail = ornament.size > 40 * tolerance_ ? MeshDetail::Fine : MeshDetail::Coarse;
            const Mesh& mesh = shapeMesh(skeleton.palette.kindOf(ornament.mesh), detail);
            auto& rims = leafRims_[&mesh];
            if (rims.empty()) {
                rims = rimsOf(mesh);
            }
            std::ranges::for_each(rims, addRim);
        }
        if (!patch.rims.empty()) {
            drawing.patches.push_back(std::move(patch));
        }
    }

    ExportJob& job_;
    Frustum frustum_;
    std::map<std::array<int, 4>, std::uint32_t> pens_;
    std::map<const Mesh*, std::vector<std::vector<glm::vec3>>> leafRims_;
    const Planting* planting_ = nullptr;
    glm::dmat3 worldFromModel_{1};
    /// From the model's units to the drawing's.
    double zoom_ = 1;
    /// In the model's units.
    double tolerance_ = 1;
    std::vector<Station> stations_;
    std::vector<glm::dvec3> points_;
};

} // namespace

LineDrawing drawInLines(ExportJob& job, double until) {
    const Scene& scene = job.scene();
    const Skeletons skeletons(job, until / 4);
    job.beginStage(until, static_cast<double>(scene.stats.segments + scene.stats.shapes + scene.stats.polygons));
    Tracer tracer(job);
    for (const Planting& planting : scene.plantings) {
        tracer.draw(skeletons.of(planting), planting);
    }
    return std::move(tracer.drawing);
}

} // namespace linden
