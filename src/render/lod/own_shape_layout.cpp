#include "render/lod/own_shape_layout.hpp"

#include <algorithm>

namespace linden {

OwnShapeLayout::OwnShapeLayout(const Scene& scene) {
    for (const Specimen& specimen : scene.specimens) {
        for (const auto& shape : specimen.model->ownShapes) {
            if (std::ranges::find(shapes_, shape) == shapes_.end()) {
                shapes_.push_back(shape);
                firstTexels_.push_back(static_cast<std::uint32_t>(texels_));
                texels_ += levelTexel(*shape, shape->levels.size()) + 2 * shape->vertices.size();
            }
        }
    }
}

std::vector<std::uint32_t> OwnShapeLayout::firstTexelsOf(const Model& model) const {
    std::vector<std::uint32_t> firsts;
    firsts.reserve(model.ownShapes.size());
    for (const auto& shape : model.ownShapes) {
        firsts.push_back(firstTexels_.at(std::ranges::find(shapes_, shape) - shapes_.begin()));
    }
    return firsts;
}

std::size_t levelTexel(const OwnShape& shape, std::size_t level) {
    std::size_t texel = 0;
    for (std::size_t finer = 0; finer < level; ++finer) {
        texel += shape.levels[finer].triangles.size() / 3;
    }
    return texel;
}

} // namespace linden
