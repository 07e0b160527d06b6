#pragma once

#include "render/gl/attributes.hpp"
#include "render/gl/objects.hpp"
#include "render/gl/target.hpp"

#include <glm/vec4.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace linden {

/// Draws one template for each of a list of patches. The template is only indices: a vertex shader makes its points
/// from `gl_VertexID` and from the patch, which is attribute 0.
class PatchBuffer {
public:
    /// The template is `copies` of `triangles`, each of which has so many `vertices`.
    PatchBuffer(std::span<const std::uint16_t> triangles, int vertices, int copies)
        : indexCount_(static_cast<GLsizei>(triangles.size()) * copies) {
        std::vector<std::uint16_t> indices;
        for (int copy = 0; copy < copies; ++copy) {
            for (const std::uint16_t index : triangles) {
                indices.push_back(static_cast<std::uint16_t>(copy * vertices + index));
            }
        }
        glBindVertexArray(layout_.name());
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::ssize(std::as_bytes(std::span(indices))), indices.data(),
                     GL_STATIC_DRAW);
        glBindVertexArray(0);
    }

    void assign(std::span<const glm::vec4> patches) {
        if (upload(std::as_bytes(patches), patches.size())) {
            pointAttributes(std::array{4}, 0, sizeof(glm::vec4), 0, 1);
        }
    }
    /// For patches of one word, or of a vector of them.
    template <class Words>
    void assignWords(const std::vector<Words>& patches) {
        if (upload(std::as_bytes(std::span(patches)), patches.size())) {
            glEnableVertexAttribArray(0);
            constexpr std::size_t wordBytes = sizeof(GLuint);
            glVertexAttribIPointer(0, sizeof(Words) / wordBytes, GL_UNSIGNED_INT, 0, nullptr);
            glVertexAttribDivisor(0, 1);
        }
    }
    void clear() { count_ = 0; }
    [[nodiscard]] bool empty() const { return count_ == 0; }

    /// With the program in use, and the depth test.
    void draw() const {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_LESS);
        glDisable(GL_CULL_FACE);
        glBindVertexArray(layout_.name());
        glDrawElementsInstanced(GL_TRIANGLES, indexCount_, GL_UNSIGNED_SHORT, nullptr, count_);
        glFlush();
    }

private:
    bool upload(std::span<const std::byte> bytes, std::size_t count) {
        count_ = 0;
        if (count > 0) {
            glBindVertexArray(layout_.name());
            glBindBuffer(GL_ARRAY_BUFFER, patches_.name());
            glBufferData(GL_ARRAY_BUFFER, std::ssize(bytes), bytes.data(), GL_STREAM_DRAW);
            checkGl();
            count_ = static_cast<GLsizei>(count);
        }
        return count > 0;
    }

    VertexArray layout_;
    Buffer indices_;
    Buffer patches_;
    GLsizei indexCount_;
    GLsizei count_ = 0;
};

} // namespace linden
