// Where wind, growth and season put a segment or a shape, for picking. The vertex shaders do the same for drawing.
#pragma once

#include "render/prepared_scene.hpp"
#include "render/view/view.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/motion.hpp"
#include "scene/tube.hpp"

namespace linden {

/// One planting in a view's draw space at one moment.
class PlacedModel {
public:
    /// `palettes` is by specimen.
    PlacedModel(const Scene& scene, std::span<const Palette> palettes, std::uint32_t index, const View& view,
                double time)
        : planting(scene.plant(index)), model(*scene.specimens[planting.specimen].model),
          material(scene.specimens[planting.specimen].material), palette(palettes[planting.specimen]),
          growth(model, scene.growth), wind(scene.wind, time, windPhase(scene, planting)),
          root{.part = &model.root(),
               .rotation = planting.worldFromModel() * view.scale,
               .origin = view.drawFromWorld(planting.position),
               .variation = index},
          scale(planting.scale * view.scale) {}

    Planting planting;
    const Model& model;
    const Material& material;
    const Palette& palette;
    GrowthFront growth;
    Wind wind;
    PartFrame root;
    /// Draw units to one of the model's.
    double scale;
    /// How far the wind can carry anything out of its cluster.
    float slack = wind.greatestSway() * static_cast<float>(model.size() * scale);

    /// Where the wind has carried a point.
    [[nodiscard]] glm::vec3 swayed(glm::vec3 point, double reach) const {
        if (!wind.blows()) {
            return point;
        }
        return point +
               wind.sway(unitsFromDraw_ * (point - middle_), static_cast<float>(reach * freedomPerReach_)) * size_;
    }

private:
    /// To the model's own axes, in lengths of its longest side.
    glm::mat3 unitsFromDraw_ = glm::transpose(root.rotation) / (scale * scale * model.size());
    glm::vec3 middle_ = root.origin + root.rotation * middleOf(model.box());
    float size_ = static_cast<float>(model.size() * scale);
    double freedomPerReach_ = model.reach > 0 ? 1 / model.reach : 0;
};

/// In draw space.
struct PosedSegment {
    Tube tube;
    double startReach;
    double endReach;
};

/// Empty if the growth has not reached it.
inline std::optional<PosedSegment> posedSegment(const PlacedModel& instance, const PartFrame& frame,
                                                std::uint32_t index) {
    const Joint& tip = frame.part->joints[index];
    PosedSegment segment{tubeOf(*frame.part, index, instance.material.tubes),
                         frame.reach + frame.part->joints[tip.parent].reach, frame.reach + tip.reach};
    const GrowthFront& growth = instance.growth;
    if (!growth.reached(segment.startReach)) {
        return std::nullopt;
    }
    Tube& tube = segment.tube;
    for (auto [end, reach] : {std::pair{&tube.start, segment.startReach}, std::pair{&tube.end, segment.endReach}}) {
        *end = {instance.swayed(frame.place(end->position), reach), static_cast<float>(end->radius * instance.scale),
                frame.rotation * glm::dvec3(end->tangent) / instance.scale};
    }
    if (growth.complete()) {
        return segment;
    }
    if (const float extension = growth.extension(segment.startReach, segment.endReach); extension < 1) {
        tube.end = tube.at(extension);
        segment.endReach = glm::mix(segment.startReach, segment.endReach, double{extension});
    }
    tube.start.radius *= growth.thickness(segment.startReach);
    tube.end.radius *= growth.thickness(segment.endReach);
    return segment;
}

/// In draw space. Its axes are as long as its size, which is 0 if it has yet to unfold, or has fallen.
struct PosedShape {
    glm::vec3 origin;
    glm::mat3 axes;
    float size;
    MeshId mesh;
};

inline PosedShape posedShape(const PlacedModel& instance, const PartFrame& frame, std::uint32_t index) {
    const Shape& shape = frame.part->shapes[index];
    const double reach = frame.reach + shape.reach;
    const bool polygon = shape.mesh >= firstPolygonMesh;
    float size = shape.size * instance.growth.unfolded(reach);
    glm::mat3 axes = glm::mat3(frame.rotation) * glm::mat3_cast(shape.rotation);
    if (instance.palette.isFoliage(shape.mesh)) {
        FoliageSeed seed(frame.part->foliageIndex(index));
        seed = (instance.model.colorsAreLight ? seed.holdingLight(shape.color) : seed).varied(frame.variation);
        const float scale = instance.palette.foliage(shape.mesh, seed).scale;
        size *= polygon ? std::min(scale * 1.3F, 1.0F) : scale;
        if (instance.wind.blows() && (!polygon || shape.mesh >= firstOwnMesh)) {
            axes *= glm::mat3_cast(instance.wind.flutter(seed.flutter()));
        }
    }
    return {instance.swayed(frame.place(shape.position), reach), axes * size, size * static_cast<float>(instance.scale),
            shape.mesh};
}

} // namespace linden
