#include "scene/crown_shade.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {

CrownShade::CrownShade(const Scene& scene, glm::dvec2 corner, double side, int cells)
    : cells_(cells), shades_(static_cast<std::size_t>(cells) * cells) {
    /// Layers of foliage over the middle of a crown.
    constexpr double crownLayers = 2.2;
    /// Trees may be packed without limit, so a crown's cells are bounded to bound the work.
    const double mostRadius = 1 + 4000 / std::sqrt(static_cast<double>(scene.plantings.size() + 1));
    const double cell = side / cells;
    for (const Planting& tree : scene.plantings) {
        const Box box = scene.specimens[tree.specimen].model->box();
        const double crown = 0.3 * (box.max.x - box.min.x + box.max.z - box.min.z) * tree.scale / cell;
        // A crown that is smaller than a cell is spread thinly over it.
        const double radius = std::clamp(crown, 1.0, mostRadius);
        const double layers = crownLayers * std::min(crown * crown, 1.0);
        const glm::dvec2 middle = (glm::dvec2{tree.position.x, tree.position.z} - corner) / cell - 0.5;
        const glm::ivec2 first = glm::clamp(glm::ceil(middle - radius), 0.0, 1.0 * cells);
        const glm::ivec2 last = glm::clamp(glm::floor(middle + radius), -1.0, cells - 1.0);
        for (int z = first.y; z <= last.y; ++z) {
            for (int x = first.x; x <= last.x; ++x) {
                const glm::dvec2 offset = (glm::dvec2(x, z) - middle) / radius;
                shades_[static_cast<std::size_t>(z) * cells + x] +=
                    static_cast<float>(layers * std::max(1 - glm::dot(offset, offset), 0.0));
            }
        }
    }
    for (float& shade : shades_) {
        shade = 1 - std::exp(-shade);
    }
}

} // namespace linden
