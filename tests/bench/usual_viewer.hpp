#pragma once

#include "render/gl/target.hpp"
#include "render/renderer.hpp"

namespace linden::bench {

/// The baseline: every segment a 12-sided instanced cylinder, uploaded once and drawn in one pass with no shadows.
class UsualViewer {
public:
    explicit UsualViewer(const Model& model);
    ~UsualViewer();
    UsualViewer(const UsualViewer&) = delete;
    UsualViewer& operator=(const UsualViewer&) = delete;

    void draw(const Shot& shot);

private:
    Target target_{{GL_RGBA8, GL_DEPTH_COMPONENT24}};
    VertexArray layout_;
    Buffer segments_;
    Buffer indices_;
    GLuint program_;
    GLsizei count_ = 0;
};

} // namespace linden::bench
