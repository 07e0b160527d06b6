#pragma once

#include "model/model.hpp"
#include "scene/blobs.hpp"

#include <glm/vec2.hpp>

#include <span>
#include <vector>

namespace linden {

/// How much of the sky reaches each place in a model, through a coarse fog made from its own tubes and shapes. This is
/// the ambient occlusion that gives a crown its depth, and it costs nothing per pixel.
class SkyVolume {
public:
    /// Cells along the model's longest side.
    static constexpr int resolution = 28;

    SkyVolume(const Model& model, std::span<const Blob> blobs);

    /// `point` is measured from the model's middle, in lengths of its longest side. `foliage` is 0 for the bare model.
    [[nodiscard]] float at(glm::vec3 point, float foliage) const;

private:
    [[nodiscard]] std::size_t indexOf(glm::ivec3 cell) const {
        return (static_cast<std::size_t>(cell.z) * size_.y + cell.y) * size_.x + cell.x;
    }
    void shine(glm::ivec3 toward, float share, const std::vector<glm::vec2>& clearness);
    void blur(int axis);

    glm::ivec3 size_{2};
    glm::vec3 middle_{0};
    /// Bare, and with the shapes.
    std::vector<glm::vec2> light_;
};

} // namespace linden
