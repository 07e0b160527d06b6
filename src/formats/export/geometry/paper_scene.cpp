#include "formats/export/geometry/paper_scene.hpp"

#include "formats/export/geometry/branch_mesh.hpp"
#include "formats/export/geometry/own_shape_mesher.hpp"
#include "formats/export/geometry/sheet.hpp"
#include "model/shape_bounds.hpp"

namespace linden {
namespace {

/// In a forest, the shortest twig and the smallest leaf that are drawn, in millimetres, or in widths of a pen if that
/// is more.
constexpr double leastTwigMillimetres = 4;
constexpr double leastLeafMillimetres = 1.5;
constexpr double leastTwigPens = 25;
constexpr double leastLeafPens = 10;
/// In millimetres. Smaller leaves have their coarse outline, and smaller sprays of needles that of a leaf.
constexpr double fineLeafMillimetres = 5;
constexpr double needlesMillimetres = 20;
constexpr double toleranceMillimetres = 0.05;

} // namespace

PaperScene::PaperScene(ExportJob& job, double until)
    : job_(job), projection_(projectionOf(job)), skeletons_(job, until) {
    for (const Planting& planting : job.scene().plantings) {
        if (const auto [entry, isNew] = ranked_.try_emplace(planting.specimen); isNew) {
            const Skeleton& skeleton = skeletons_.of(planting);
            Ranked& ranked = entry->second;
            for (const float span : spansOf(skeleton)) {
                ranked.stems.emplace_back(span, ranked.stems.size());
            }
            skeleton.forEachPlacedShape([&](const SkeletonShape& placed) {
                ranked.shapes.push_back(placed);
                ranked.meanShapeSize +=
                    (placed.size - ranked.meanShapeSize) / static_cast<double>(ranked.shapes.size());
            });
            if (job.scene().forest) {
                std::ranges::sort(ranked.stems, std::greater{});
                std::ranges::stable_sort(ranked.shapes, {}, &SkeletonShape::random);
            }
        }
    }
    measure();
    for (const Planting& planting : job.scene().plantings) {
        chooseDetail(planting);
    }
}

/// From a sample of each planting's points.
void PaperScene::measure() {
    const std::size_t most = 1 + 1'000'000 / job_.scene().plantings.size();
    for (const Planting& planting : job_.scene().plantings) {
        job_.checkStop();
        planting_ = &planting;
        worldFromModel_ = planting.worldFromModel();
        const auto include = [&](const glm::dvec3& point, double radius) {
            if (const glm::dvec3 seen = inView(point); projection_.inFront(seen)) {
                const DepthImage::Ball ball = ballAt(seen, radius);
                low = glm::min(low, glm::dvec2(ball.centre) - ball.radius);
                high = glm::max(high, glm::dvec2(ball.centre) + ball.radius);
            }
        };
        const Skeleton& skeleton = skeletons_.of(planting);
        const Ranked& ranked = ranked_.at(planting.specimen);
        for (std::size_t index = 0; index < ranked.stems.size(); index += 1 + ranked.stems.size() / most) {
            const PlacedTube placed = skeleton.tubeOf(ranked.stems[index].second);
            include(placed.frame->place(placed.tube.start.position), 2 * placed.tube.start.radius);
            include(placed.frame->place(placed.tube.end.position), placed.tube.end.radius);
        }
        for (std::size_t index = 0; index < ranked.shapes.size(); index += 1 + ranked.shapes.size() / most) {
            include(ranked.shapes[index].origin, ranked.shapes[index].size);
        }
    }
    const glm::dvec2 sides = glm::min(high, projection_.halfSides()) - glm::max(low, -projection_.halfSides());
    const double longest = std::max(sides.x, sides.y);
    if (!(sides.x >= 0 && sides.y >= 0 && longest > 0)) {
        job_.refuseAsEmpty();
    }
    millimetre = longest / job_.size();
    // The sample may have missed the outermost.
    low = glm::max(low - 0.1 * longest, -projection_.halfSides());
    high = glm::min(high + 0.1 * longest, projection_.halfSides());
}

void PaperScene::chooseDetail(const Planting& planting) {
    const Model& model = skeletons_.of(planting).model;
    const Ranked& ranked = ranked_.at(planting.specimen);
    const glm::dvec3 middle =
        projection_.viewFromWorld(planting.position + planting.worldFromModel() * middleOf(model.box()));
    if (!projection_.sees(middle, (model.size() + model.width) * planting.scale)) {
        return;
    }
    constexpr double greatestZoom = 50;
    const double zoom = projection_.inFront(middle) ? std::min(projection_.zoomAt(middle), greatestZoom) : greatestZoom;
    const double perMillimetre = millimetre / (zoom * planting.scale);
    Tree tree{&planting, ranked.stems.size(), ranked.shapes.size(), 1, toleranceMillimetres * perMillimetre};
    if (job_.scene().forest) {
        const double pen = job_.request.options.chosenPen().value_or(0);
        const double leastTwig =
            std::min(std::max(leastTwigMillimetres, leastTwigPens * pen) * perMillimetre, model.size() / 2);
        tree.stems =
            std::ranges::partition_point(ranked.stems, [&](const auto& stem) { return stem.first >= leastTwig; }) -
            ranked.stems.begin();
        // Fewer, larger leaves cover the same area (Cook and others, 2007).
        const double leastLeaf =
            std::min(std::max(leastLeafMillimetres, leastLeafPens * pen) * perMillimetre, model.size() / 3);
        tree.enlargement = ranked.shapes.empty() ? 1 : std::max(leastLeaf / ranked.meanShapeSize, 1.0);
        tree.shapes = static_cast<std::size_t>(
            std::ceil(static_cast<double>(tree.shapes) / (tree.enlargement * tree.enlargement)));
    }
    trees_.push_back(tree);
}

double PaperScene::count() const {
    double count = 0;
    for (const Tree& tree : trees_) {
        count += static_cast<double>(tree.stems + tree.shapes);
    }
    return count;
}

glm::dvec3 PaperScene::inView(const glm::dvec3& point) const {
    return projection_.viewFromWorld(planting_->position + worldFromModel_ * point);
}

glm::dvec3 PaperScene::onPaper(const glm::dvec3& seen) const {
    return {projection_.project(seen), projection_.nearnessOf(seen)};
}

DepthImage::Ball PaperScene::ballAt(const glm::dvec3& seen, double radius) const {
    radius *= planting_->scale;
    return {onPaper(seen), radius * projection_.zoomAt(seen), radius * projection_.nearnessPerUnit(seen)};
}

void PaperScene::visitStem(const Tree& tree, std::uint32_t stem, const std::function<void(const PaperTube&)>& onTube) {
    const Skeleton& skeleton = skeletons_.of(*tree.planting);
    const PlacedTube placed = skeleton.tubeOf(stem);
    sections_ = {skeleton.sectionAt(placed, 0)};
    skeleton.trace(placed, tree.tolerance, sections_);
    for (std::size_t i = 1; i < sections_.size(); ++i) {
        const CrossSection& from = sections_[i - 1];
        const CrossSection& to = sections_[i];
        std::array seen{inView(from.position), inView(to.position)};
        if (!projection_.inFront(seen[0]) || !projection_.inFront(seen[1])) {
            std::vector<glm::dvec3> inside(seen.begin(), seen.end());
            projection_.clip(inside);
            if (inside.size() != 2) {
                continue;
            }
            seen = {inside[0], inside[1]};
        }
        // With a round end, a trunk's flare would be a bulb.
        onTube({ballAt(seen[0], from.radius / (1 + from.flare)), ballAt(seen[1], to.radius / (1 + to.flare)),
                (from.color + to.color) / 2.0F * planting_->tint, std::max(glm::distance(seen[0], seen[1]), 1e-300)});
    }
}

bool PaperScene::fillSheet(const Tree& tree, const SkeletonShape& placed) {
    const Skeleton& skeleton = skeletons_.of(*tree.planting);
    const double size = placed.size * tree.enlargement;
    bool inFront = true;
    // An enlarged leaf stays around the place of the one that it stands for.
    const glm::dvec3 origin =
        placed.origin - placed.rotation[1] * (placed.mesh < firstPolygonMesh ? (size - placed.size) / 2 : 0);
    const auto place = [&](glm::vec3 point) {
        const glm::dvec3 seen = inView(origin + placed.rotation * glm::dvec3(point) * size);
        inFront &= projection_.inFront(seen);
        return onPaper(seen);
    };
    sheet_.corners.clear();
    sheet_.color = placed.color;
    const auto setOutlines = [&](const std::vector<std::vector<glm::vec3>>& loops) {
        sheet_.outlines.resize(loops.size());
        for (std::size_t i = 0; i < loops.size(); ++i) {
            sheet_.outlines[i].resize(loops[i].size());
            std::ranges::transform(loops[i], sheet_.outlines[i].begin(), place);
        }
    };
    if (const OwnShape* own = ownShapeOf(skeleton.model, placed.mesh)) {
        const auto tolerance = static_cast<float>(tree.tolerance / size);
        for (const std::uint32_t corner : own->levels[own->levelWithin(tolerance)].triangles) {
            sheet_.corners.push_back(place(own->vertices[corner].position));
        }
        setOutlines(silhouetteOf(*own, tolerance, [&](glm::vec3 point) { return glm::dvec2(place(point)); }));
        sheet_.color = own->colored ? own->meanColor : placed.color;
    } else if (placed.mesh >= firstPolygonMesh) {
        const PolygonMesh& polygon = skeleton.model.polygons[placed.mesh - firstPolygonMesh];
        for (const std::uint32_t corner : polygon.triangles) {
            sheet_.corners.push_back(place(polygon.vertices[corner]));
        }
        setOutlines({polygon.vertices});
    } else {
        const double millimetres = size / tree.tolerance * toleranceMillimetres;
        const ShapeId shape = drawnShape(placed.mesh, skeleton.material.leafShape);
        const bool blade =
            millimetres < needlesMillimetres && std::holds_alternative<NeedleGeometry>(shapeTable()[shape].geometry);
        const Mesh& mesh = shapeMesh(blade ? genericLeaf : shape,
                                     millimetres > fineLeafMillimetres ? MeshDetail::Fine : MeshDetail::Coarse);
        for (const std::uint32_t corner : mesh.triangles) {
            sheet_.corners.push_back(place(mesh.vertices[corner].position));
        }
        const auto [loops, isNew] = leafOutlines_.try_emplace(&mesh);
        setOutlines(isNew ? loops->second = boundaryLoops(mesh) : loops->second);
    }
    sheet_.color *= planting_->tint;
    sheet_.zoom = projection_.zoomAt(inView(origin));
    return inFront;
}

void PaperScene::forEach(const std::function<void(const PaperTube&)>& onTube,
                         const std::function<void(const PaperSheet&)>& onSheet) {
    for (const Tree& tree : trees_) {
        planting_ = tree.planting;
        worldFromModel_ = planting_->worldFromModel();
        const Ranked& ranked = ranked_.at(planting_->specimen);
        for (const auto& [span, stem] : std::span(ranked.stems).first(tree.stems)) {
            job_.step();
            visitStem(tree, stem, onTube);
        }
        for (const SkeletonShape& placed : std::span(ranked.shapes).first(tree.shapes)) {
            job_.step();
            if (!isRound(placed.mesh)) {
                if (fillSheet(tree, placed)) {
                    onSheet(sheet_);
                }
            } else if (const glm::dvec3 seen = inView(placed.origin); projection_.inFront(seen)) {
                const DepthImage::Ball ball = ballAt(seen, placed.size * tree.enlargement / 2);
                onTube({ball, ball, placed.color * planting_->tint});
            }
        }
    }
}

} // namespace linden
