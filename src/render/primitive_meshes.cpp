#include "render/primitive_meshes.hpp"

#include "render/gl/attributes.hpp"
#include "render/gl/target.hpp"

#include <algorithm>
#include <bit>

namespace linden {
namespace {

struct RepeatedVertex {
    glm::vec3 position;
    /// Which copy it belongs to.
    float slot;
    glm::vec3 normal;
};

} // namespace

std::uint32_t PrimitiveMeshes::capacityOf(Primitive primitive) {
    constexpr std::size_t mostVertices = 8192;
    // A flat figure's batches are all of one size, which keeps them in drawing order, so that size must be small.
    const std::size_t mostCopies = primitive == Primitive::Stroke ? 64 : 2048;
    // A growing cylinder is drawn with the capped mesh.
    return std::bit_floor(std::min(mostVertices / templateMesh(withCaps(primitive)).vertices.size(), mostCopies));
}

PrimitiveMeshes::Buffers PrimitiveMeshes::upload(Primitive primitive) {
    const Mesh& mesh = templateMesh(primitive);
    std::vector<RepeatedVertex> vertices;
    std::vector<std::uint16_t> indices;
    for (std::uint32_t slot = 0; slot < capacityOf(primitive); ++slot) {
        for (const std::uint32_t index : mesh.triangles) {
            indices.push_back(static_cast<std::uint16_t>(vertices.size() + index));
        }
        for (const MeshVertex& vertex : mesh.vertices) {
            vertices.push_back({vertex.position, static_cast<float>(slot), vertex.normal});
        }
    }
    Buffers buffers;
    glBindVertexArray(buffers.layout.name());
    glBindBuffer(GL_ARRAY_BUFFER, buffers.vertices.name());
    glBufferData(GL_ARRAY_BUFFER, std::ssize(std::as_bytes(std::span(vertices))), vertices.data(), GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers.indices.name());
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::ssize(std::as_bytes(std::span(indices))), indices.data(),
                 GL_STATIC_DRAW);
    checkGl();
    pointAttributes(std::array{4, 3}, 0, sizeof(RepeatedVertex), 0, 0);
    return buffers;
}

void PrimitiveMeshes::bind(Primitive primitive) {
    std::optional<Buffers>& buffers = buffers_.at(static_cast<std::size_t>(primitive));
    if (!buffers) {
        buffers = upload(primitive);
    }
    glBindVertexArray(buffers->layout.name());
}

int PrimitiveMeshes::glObjectCount() const {
    return 3 * static_cast<int>(std::ranges::count_if(buffers_, [](const auto& each) { return each.has_value(); }));
}

void PrimitiveMeshes::draw(Primitive primitive, std::uint32_t copies, std::size_t instances) {
    if (primitive == Primitive::Splat) {
        glDrawArraysInstanced(GL_POINTS, 0, static_cast<GLsizei>(copies), static_cast<GLsizei>(instances));
    } else {
        glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(copies * templateMesh(primitive).triangles.size()),
                                GL_UNSIGNED_SHORT, nullptr, static_cast<GLsizei>(instances));
    }
}

} // namespace linden
