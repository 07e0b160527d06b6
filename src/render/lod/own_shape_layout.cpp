#include "render/lod/own_shape_layout.hpp"

namespace linden {

OwnShapeLayout::OwnShapeLayout(const Scene& scene) {
    for (const Specimen& specimen : scene.specimens) {
        for (const auto& shape : specimen.model->ownShapes) {
            if (firstTexels_.try_emplace(shape.get(), static_cast<std::uint32_t>(texels_)).second) {
                shapes_.push_back(shape);
                texels_ += levelTexel(*shape, shape->levels.size()) + 2 * shape->vertices.size();
            }
            for (const auto& texture : shape->textures) {
                if (layers_.try_emplace(texture.get(), static_cast<std::uint32_t>(textures_.size())).second) {
                    textures_.push_back(texture.get());
                }
            }
        }
    }
}

std::vector<std::uint32_t> OwnShapeLayout::firstTexelsOf(const Model& model) const {
    std::vector<std::uint32_t> firsts;
    firsts.reserve(model.ownShapes.size());
    for (const auto& shape : model.ownShapes) {
        firsts.push_back(firstTexels_.at(shape.get()));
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
