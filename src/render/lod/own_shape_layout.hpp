// A scene's own shapes lie in one table on the GPU, from which the vertex shader pulls runs of triangles. So two
// template meshes draw them all, in the same batches as any other primitive.
#pragma once

#include "model/own_shape.hpp"
#include "scene/scene.hpp"

#include <memory>
#include <unordered_map>
#include <vector>

namespace linden {

/// Each shape has a texel for each triangle of each level, and then two for each vertex.
class OwnShapeLayout {
public:
    OwnShapeLayout() = default;
    explicit OwnShapeLayout(const Scene& scene);

    /// Each once, in the table's order.
    [[nodiscard]] const std::vector<std::shared_ptr<const OwnShape>>& shapes() const { return shapes_; }
    [[nodiscard]] std::size_t texels() const { return texels_; }
    /// Where each of the model's shapes starts.
    [[nodiscard]] std::vector<std::uint32_t> firstTexelsOf(const Model& model) const;
    /// Each once, in the order of their layers.
    [[nodiscard]] const std::vector<const Image*>& textures() const { return textures_; }
    [[nodiscard]] std::uint32_t layerOf(const Image& texture) const { return layers_.at(&texture); }

private:
    std::vector<std::shared_ptr<const OwnShape>> shapes_;
    std::unordered_map<const OwnShape*, std::uint32_t> firstTexels_;
    std::vector<const Image*> textures_;
    std::unordered_map<const Image*, std::uint32_t> layers_;
    std::size_t texels_ = 0;
};

/// Where a level's triangles start, from the shape's first texel.
std::size_t levelTexel(const OwnShape& shape, std::size_t level);

} // namespace linden
