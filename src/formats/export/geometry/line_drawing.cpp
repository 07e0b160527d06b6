#include "formats/export/geometry/line_drawing.hpp"

#include "formats/export/geometry/own_images.hpp"
#include "formats/export/geometry/own_shape_mesher.hpp"
#include "formats/export/geometry/projection.hpp"
#include "formats/export/geometry/sheet.hpp"
#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "model/shape_bounds.hpp"

#include <map>

namespace linden {
namespace {

class Projector {
public:
    explicit Projector(ExportJob& job) : job_(job), projection_(projectionOf(job)) {}

    LineDrawing drawing;

    void draw(const Skeleton& skeleton, const Planting& planting) {
        planting_ = &planting;
        worldFromModel_ = planting.worldFromModel();
        const Box box = skeleton.model.box();
        // One zoom to a tree, so that a line does not change its width, and its pen, with every step in depth.
        const double zoom = projection_.zoomAt(viewFromModel(middleOf(box)));
        zoom_ = planting.scale * (zoom > 0 && zoom < 8 ? zoom : 8);
        tolerance_ = std::max(longestSide(job_.scene().extent) / 2000 / zoom_, 1e-30);
        for (std::uint32_t stem = 0; stem < skeleton.stems().size(); ++stem) {
            job_.step();
            drawStem(skeleton, skeleton.tubeOf(stem));
        }
        skeleton.forEachPlacedShape([&](const SkeletonShape& placed) {
            job_.step();
            drawShape(skeleton, placed);
        });
    }

private:
    [[nodiscard]] glm::dvec3 viewFromModel(const glm::dvec3& point) const {
        return projection_.viewFromWorld(planting_->position + worldFromModel_ * point);
    }

    /// Widths go in steps of a fifth. Colours by index keep pens of their own. A blend goes in steps too, which lets
    /// near parts of a curve cover far ones; a flat figure and a plotter are better off with one path.
    std::uint32_t penFor(const Material& material, glm::vec3 color, double width) {
        const bool onePen = job_.request.options.chosenPen().has_value();
        glm::ivec3 penColor = colorBytes(color);
        if (material.colorBy != ColorBy::Index) {
            penColor = onePen || job_.scene().drawnInLines() ? glm::ivec3{0} : penColor / 4;
        }
        // The steps avoid round numbers, where rounding would part equal widths.
        const int step = onePen || !(width > 0) ? INT32_MIN : static_cast<int>(std::floor(4 * std::log2(width) + 0.37));
        return pens_.try_emplace({step, penColor.r, penColor.g, penColor.b}, static_cast<std::uint32_t>(pens_.size()))
            .first->second;
    }

    void drawStem(const Skeleton& skeleton, const PlacedTube& placed) {
        sections_ = {skeleton.sectionAt(placed, 0)};
        if (job_.scene().drawnInLines()) {
            sections_.push_back(skeleton.sectionAt(placed, 1));
        } else {
            skeleton.trace(placed, tolerance_, sections_);
        }
        for (std::size_t i = 1; i < sections_.size(); ++i) {
            const CrossSection& from = sections_[i - 1];
            const CrossSection& to = sections_[i];
            points_ = {viewFromModel(from.position), viewFromModel(to.position)};
            projection_.clip(points_);
            if (points_.size() == 2) {
                // With a round end, a trunk's flare would be a bulb.
                const double width = (from.radius / (1 + from.flare) + to.radius / (1 + to.flare)) * zoom_;
                const glm::vec3 color = (from.color + to.color) / 2.0F;
                drawing.lines.push_back({projection_.project(points_[0]), projection_.project(points_[1]),
                                         penFor(skeleton.material, color, width), static_cast<float>(width),
                                         static_cast<float>(-(points_[0].z + points_[1].z) / 2),
                                         color * planting_->tint});
            }
        }
    }

    void drawShape(const Skeleton& skeleton, const SkeletonShape& placed) {
        const glm::dvec3 origin = viewFromModel(placed.origin);
        Patch patch{.depth = -origin.z, .color = placed.color * planting_->tint};
        const auto addOutline = [&](const std::vector<glm::vec3>& outline) {
            points_.clear();
            for (const glm::vec3& point : outline) {
                points_.push_back(viewFromModel(placed.origin + placed.rotation * glm::dvec3(point) * placed.size));
            }
            projection_.clip(points_);
            if (!points_.empty()) {
                std::vector<glm::dvec2>& projected = patch.outlines.emplace_back(points_.size());
                std::ranges::transform(points_, projected.begin(),
                                       [this](const glm::dvec3& point) { return projection_.project(point); });
            }
        };
        if (const OwnShape* own = ownShapeIn(skeleton, placed.mesh)) {
            patch.color = own->colored && !skeleton.model.colorsAreLight ? own->meanColor : patch.color;
            const auto onPaper = [&](glm::vec3 point) {
                return projection_.project(
                    viewFromModel(placed.origin + placed.rotation * glm::dvec3(point) * placed.size));
            };
            std::ranges::for_each(silhouetteOf(*own, static_cast<float>(tolerance_ / placed.size), onPaper),
                                  addOutline);
        } else if (placed.mesh >= firstPolygonMesh) {
            addOutline(skeleton.model.polygons[placed.mesh - firstPolygonMesh].vertices);
        } else if (isRound(placed.mesh)) {
            addOutline({glm::vec3{0}});
            patch.radius = placed.size / 2 * planting_->scale * projection_.zoomAt(origin);
        } else {
            const MeshDetail detail = placed.size > 40 * tolerance_ ? MeshDetail::Fine : MeshDetail::Coarse;
            const Mesh& mesh = shapeMesh(drawnShape(placed.mesh, skeleton.material.leafShape), detail);
            auto& outlines = leafOutlines_[&mesh];
            if (outlines.empty()) {
                outlines = boundaryLoops(mesh);
            }
            std::ranges::for_each(outlines, addOutline);
        }
        if (!patch.outlines.empty()) {
            drawing.patches.push_back(std::move(patch));
        }
    }

    /// Null for a built-in shape or a polygon.
    const OwnShape* ownShapeIn(const Skeleton& skeleton, MeshId mesh) {
        if (mesh != genericLeaf || !skeleton.material.leafImage) {
            return ownShapeOf(skeleton.model, mesh);
        }
        const auto [entry, isNew] = imageLeaves_.try_emplace(&skeleton.material);
        if (isNew) {
            entry->second = leafOfImage(skeleton.material).value_or(OwnShape{.levels = {{}}});
        }
        return &entry->second;
    }

    ExportJob& job_;
    Projection projection_;
    std::map<const Material*, OwnShape> imageLeaves_;
    std::map<std::array<int, 4>, std::uint32_t> pens_;
    std::map<const Mesh*, std::vector<std::vector<glm::vec3>>> leafOutlines_;
    const Planting* planting_ = nullptr;
    glm::dmat3 worldFromModel_{1};
    /// From the model's units to the drawing's.
    double zoom_ = 1;
    /// In the model's units.
    double tolerance_ = 1;
    std::vector<CrossSection> sections_;
    std::vector<glm::dvec3> points_;
};

} // namespace

LineDrawing drawInLines(ExportJob& job, double until) {
    const Scene& scene = job.scene();
    const Skeletons skeletons(job, until / 4);
    job.beginStage(until, static_cast<double>(scene.stats.segments + scene.stats.shapes + scene.stats.polygons));
    Projector projector(job);
    for (const Planting& planting : scene.plantings) {
        projector.draw(skeletons.of(planting), planting);
    }
    return std::move(projector.drawing);
}

} // namespace linden
