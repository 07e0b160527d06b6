#pragma once

#include "render/gl/objects.hpp"
#include "render/select/draw_list.hpp"
#include "scene/shape_mesh.hpp"

#include <span>

namespace linden {

/// Meshes that share one pair of buffers, read through the vertex attributes 0 to 2.
class MeshBuffers {
public:
    struct Range {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    /// Replaces what it held. Returns where each mesh's indices lie.
    std::vector<Range> upload(std::span<const Mesh> meshes);
    void bind() const { glBindVertexArray(layout_.name()); }

private:
    VertexArray layout_;
    Buffer vertices_;
    Buffer indices_;
};

/// Every mesh that does not come from a model.
class MeshLibrary {
public:
    MeshLibrary();

    [[nodiscard]] const MeshBuffers& buffers() const { return buffers_; }
    [[nodiscard]] MeshBuffers::Range outline(std::size_t outline) const { return ranges_.at(outline); }
    [[nodiscard]] MeshBuffers::Range cylinder(std::size_t roundness, std::size_t capped) const {
        return ranges_.at(firstCylinder_ + 2 * roundness + capped);
    }
    [[nodiscard]] MeshBuffers::Range shape(std::size_t kind, std::size_t detail) const {
        return ranges_.at(firstShape_ + 2 * kind + detail);
    }

private:
    MeshBuffers buffers_;
    std::vector<MeshBuffers::Range> ranges_;
    std::size_t firstCylinder_ = 0;
    std::size_t firstShape_ = 0;
};

} // namespace linden
