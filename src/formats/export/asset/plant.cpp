#include "formats/export/asset/plant.hpp"

namespace linden {
namespace {

/// How far a shape on a card may stray, in its sizes.
constexpr float paintedTolerance = 0.04F;

/// A shape's axes and origin on a card. A leaf is turned toward the card about its stalk's end.
std::pair<glm::mat3, glm::vec3> poseOnCard(const PlantShape& shape, const glm::mat3& cardFromPlant, glm::vec3 origin,
                                           float flattening) {
    glm::mat3 axes = cardFromPlant * shape.axes;
    if (flattening > 0 && shape.form->isLeaf()) {
        const glm::vec3 normal = axes[2] / shape.size;
        const glm::vec3 facing{0, 0, normal.z < 0 ? -1 : 1};
        const glm::vec3 wanted = glm::normalize(glm::mix(normal, facing, flattening));
        axes =
            glm::mat3_cast(glm::normalize(glm::quat(1 + glm::dot(normal, wanted), glm::cross(normal, wanted)))) * axes;
    }
    return {axes, cardFromPlant * (shape.origin - origin)};
}

} // namespace

Plant::Plant(const Skeleton& source, ExportJob& job)
    : skeleton(source), forms(source), middle_(middleOf(source.model.box())),
      size_(std::max(source.model.size(), source.model.width)) {
    const ModelStats& stats = skeleton.model.stats;
    pieces.reserve(skeleton.stems().size() + stats.shapes + stats.polygons);
    for (std::uint32_t stem = 0; stem < skeleton.stems().size(); ++stem) {
        job.step();
        addStem(stem);
    }
    skeleton.forEachPlacedShape([&](const SkeletonShape& placed) {
        job.step();
        addShape(placed);
    });
    measureCrown();
}

void Plant::addStem(std::uint32_t stem) {
    const PlacedTube placed = skeleton.tubeOf(stem);
    const CrossSection start = skeleton.sectionAt(placed, 0);
    const CrossSection end = skeleton.sectionAt(placed, 1);
    const std::uint32_t parent = skeleton.stems()[stem].parent;
    // The trunk keeps its phase, so that it leans as one.
    const auto ownDrift = static_cast<float>(parent == noStem ? 0 : uniform(seedKey(stem), -0.5, 0.5));
    const float drift = drifts_.emplace_back(skeleton.startsBranch(stem) ? ownDrift : drifts_[parent]);
    const glm::vec2 radii = radii_.emplace_back(start.radius / (1 + start.flare / 2) / size_, end.radius / size_);
    const glm::vec3 along = (end.position - start.position) / (2 * size_);
    const float halfReach = (end.reachShare - start.reachShare) / 2;
    const glm::vec3 color = (start.color + end.color) / 2.0F;
    const bool wood = skeleton.material.tubes == TubeStyle::Wood;
    pieces.push_back({.centre = glm::vec3((start.position - middle_) / size_) + along,
                      .along = along,
                      .area = glm::half_pi<float>() * glm::length(along) * (radii.x + radii.y),
                      .color = wood ? tonedBark(barkLookOf(skeleton.material).style(), color) : color,
                      .sway = {start.reachShare + halfReach, phaseAt(parent, start.reachShare) + drift * halfReach},
                      .parent = parent});
}

void Plant::addShape(const SkeletonShape& placed) {
    const auto size = static_cast<float>(placed.size / size_);
    const ShapeForm& form = forms.of(placed.mesh, paintedTolerance);
    if (!(size > 1e-9F) || form.size.triangles == 0) {
        return;
    }
    const PlantShape& shape = shapes.emplace_back((placed.origin - middle_) / size_, glm::mat3(placed.rotation) * size,
                                                  size, placed.mesh, &form);
    pieces.push_back({.centre = shape.origin + shape.axes * form.centre,
                      .along = shape.axes[1] * form.halfSides.y,
                      .across = shape.axes[0] * form.halfSides.x,
                      .area = form.shownArea * size * size,
                      .color = form.meanColor.value_or(placed.color),
                      .sway = {placed.reachShare, phaseAt(placed.stem, placed.reachShare)},
                      .parent = placed.stem});
}

void Plant::measureCrown() {
    double total = 1e-30;
    glm::dvec3 sum{0};
    glm::dvec3 squares{0};
    for (const PlantPiece& piece : std::span(pieces).subspan(shapes.empty() ? 0 : stemCount())) {
        total += piece.area;
        sum += piece.centre * piece.area;
        squares += (piece.centre * piece.centre + piece.along * piece.along) * piece.area;
    }
    crownCentre_ = sum / total;
    const glm::vec3 variance = glm::max(glm::vec3(squares / total) - crownCentre_ * crownCentre_, 1e-8F);
    // Rounder than the crown, or a flat one would have normals of only two directions.
    crownVariance_ = variance + 0.05F * (variance.x + variance.y + variance.z);
}

float Plant::phaseAt(std::uint32_t stem, float reachShare) const {
    return stem == noStem ? 0.5F : pieces[stem].sway.y + drifts_[stem] * (reachShare - pieces[stem].sway.x);
}

glm::vec3 Plant::outwardAt(glm::vec3 point) const {
    // The gradient of a Gaussian with the crown's spread, which is the normal of an ellipsoid.
    const glm::vec3 gradient = (point - crownCentre_) / crownVariance_;
    // It is kept near the level: glTF turns a normal over on the back of a face, where one that points up goes dark.
    return gradient / (glm::length(gradient) + 1e-3F) * glm::vec3{1, 0.45F, 1} + glm::vec3{0, 0.12F, 0};
}

void Plant::paint(Canvas& canvas, std::span<const std::uint32_t> chosen, const CardView& view) const {
    const glm::mat3 cardFromPlant = glm::transpose(view.axes);
    ShapePainter painter(canvas);
    for (const std::uint32_t index : chosen) {
        const PlantPiece& piece = pieces[index];
        const float exposure =
            glm::dot((piece.centre - crownCentre_) / glm::sqrt(crownVariance_), view.axes[2] + glm::vec3{0, 0.3F, 0});
        // A trunk is seen where the crown does not hide it.
        const float occlusion = view.occlusion * (index < stemCount() ? 0.4F : 1);
        const glm::vec3 color = piece.color * (1 - occlusion * glm::smoothstep(1.6F, -0.6F, exposure));
        if (index < stemCount()) {
            const glm::vec3 centre = cardFromPlant * (piece.centre - view.origin);
            const glm::vec3 along = cardFromPlant * piece.along;
            canvas.drawTube({.position = centre - along, .color = color}, {.position = centre + along, .color = color},
                            radii_[index]);
        } else {
            const PlantShape& shape = shapes[index - stemCount()];
            const auto [ownAxes, ownOrigin] = poseOnCard(shape, cardFromPlant, view.origin, view.flattening);
            for (const ShapeSurface& surface : shape.form->surfaces) {
                painter.draw(surface, ownAxes, ownOrigin, color);
            }
        }
    }
}

Rectangle Plant::boundsOf(std::span<const std::uint32_t> chosen, const CardView& view) const {
    const glm::mat3 cardFromPlant = glm::transpose(view.axes);
    Rectangle bounds;
    for (const std::uint32_t index : chosen) {
        if (index < stemCount()) {
            const PlantPiece& piece = pieces[index];
            bounds.include(cardFromPlant * (piece.centre - piece.along - view.origin), radii_[index].x + 1e-6F);
            bounds.include(cardFromPlant * (piece.centre + piece.along - view.origin), radii_[index].y + 1e-6F);
        } else {
            const PlantShape& shape = shapes[index - stemCount()];
            const auto [ownAxes, ownOrigin] = poseOnCard(shape, cardFromPlant, view.origin, view.flattening);
            for (const ShapeSurface& surface : shape.form->surfaces) {
                for (const SurfaceVertex& vertex : surface.mesh.vertices) {
                    bounds.include(ownOrigin + ownAxes * vertex.position, 1e-6F);
                }
            }
        }
    }
    return bounds;
}

glm::vec3 Plant::meanColorOf(std::span<const std::uint32_t> chosen) const {
    glm::dvec4 sum{0};
    for (const std::uint32_t index : chosen) {
        sum += glm::dvec4(pieces[index].color, 1) * (pieces[index].area + 1e-30);
    }
    return sum / sum.w;
}

} // namespace linden
