#pragma once

#include "render/gl/objects.hpp"
#include "render/lod/primitive.hpp"

#include <optional>

namespace linden {

/// Each primitive's template mesh, repeated so that one instance draws a whole batch of records. An instance of a
/// few vertices would leave most of a GPU's lanes idle, and cost a software renderer twice the time.
class PrimitiveMeshes {
public:
    /// The most records in a batch: a power of two.
    static std::uint32_t capacityOf(Primitive primitive);

    /// Binds its vertex array, with the attributes 0 and 1 set. It is made at the first call.
    void bind(Primitive primitive);
    /// Draws that many instances of the first `copies` of the bound primitive.
    static void draw(Primitive primitive, std::uint32_t copies, std::size_t instances);
    [[nodiscard]] int glObjectCount() const;

private:
    struct Buffers {
        VertexArray layout;
        Buffer vertices;
        Buffer indices;
    };

    static Buffers upload(Primitive primitive);

    std::vector<std::optional<Buffers>> buffers_{primitives().size()};
};

} // namespace linden
