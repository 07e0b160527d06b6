#include "scene/scene.hpp"

#include "base/degrees.hpp"

#include <algorithm>

namespace linden {

glm::dmat3 Planting::worldFromModel() const {
    const SinCos angle = sinCosDegrees(turn);
    return glm::dmat3{{angle.cos, 0, -angle.sin}, {0, 1, 0}, {angle.sin, 0, angle.cos}} * scale;
}

Planting Undergrowth::planting(std::size_t index) const {
    const Plant& plant = plants[index];
    const float brightness = 0.86F + 0.26F * static_cast<float>(plant.random >> 16U & 255U) / 255;
    const float warmth = static_cast<float>(plant.random >> 24U) / 127.5F - 1;
    return {plant.specimen, glm::dvec3(plant.position) * radius, (plant.random & 0xffffU) * (360.0 / 65536),
            plant.scale, brightness * glm::vec3{1 + 0.07F * warmth, 1, 1 - 0.06F * warmth}};
}

bool Scene::drawnInLines() const {
    const bool unlitLook = look.name == LookName::Paper || look.name == LookName::Dark;
    return unlitLook && !forest && adult().specimens.front().model->flat;
}

double footOf(const Model& model) {
    if (!model.extent) {
        return 0;
    }
    const Box& box = *model.extent;
    const bool rooted = model.branches && box.min.y <= 0 && -box.min.y < 0.25 * box.max.y;
    const double thickness = model.stats.segments > 0 ? std::min(model.width, longestSide(box)) : 0;
    // Slightly lower, so that what lies flat on the ground shows above it.
    return rooted ? 0 : box.min.y - std::max(thickness / 2, 1e-4 * longestSide(box));
}

} // namespace linden
