#pragma once

#include <glad/gl.h>

#include <cstddef>
#include <span>

namespace linden {

/// One member of a tightly packed record.
struct Attribute {
    GLint count = 1;
    GLenum type = GL_FLOAT;
    bool normalized = false;
};

/// OpenGL takes a place in a buffer as a pointer.
inline const void* bufferOffset(std::size_t bytes) {
    return reinterpret_cast<const void*>(bytes); // NOLINT(performance-no-int-to-ptr)
}

/// Feeds the locations from `first` on out of the bound array buffer, and turns the later ones off.
inline void pointAttributes(std::span<const Attribute> layout, GLuint first, std::size_t stride, std::size_t offset,
                            GLuint divisor) {
    GLuint location = first;
    for (const Attribute& attribute : layout) {
        glEnableVertexAttribArray(location);
        glVertexAttribPointer(location, attribute.count, attribute.type, attribute.normalized ? GL_TRUE : GL_FALSE,
                              static_cast<GLsizei>(stride), bufferOffset(offset));
        glVertexAttribDivisor(location++, divisor);
        offset += static_cast<std::size_t>(attribute.count) * (attribute.type == GL_FLOAT ? 4 : 1);
    }
    for (; location < 16; ++location) {
        glDisableVertexAttribArray(location);
    }
}

} // namespace linden
