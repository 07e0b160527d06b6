#include "bench/usual_viewer.hpp"

#include "model/walk.hpp"
#include "render/gl/attributes.hpp"
#include "render/select/lens.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include <array>
#include <vector>

namespace linden::bench {
namespace {

constexpr GLuint sides = 12;

constexpr const char* vertexShader = R"(#version 330 core
uniform mat4 clipFromWorld;
layout(location = 0) in vec4 start;
layout(location = 1) in vec4 end;
out vec3 normal;
void main() {
    vec3 axis = normalize(end.xyz - start.xyz);
    vec3 side = normalize(cross(axis, vec3(0.28, 0.1, 0.95)));
    float angle = float(gl_VertexID >> 1) * 6.2831853 / 12.0;
    normal = side * cos(angle) + cross(axis, side) * sin(angle);
    vec4 ring = (gl_VertexID & 1) == 0 ? start : end;
    gl_Position = clipFromWorld * vec4(ring.xyz + normal * ring.w, 1.0);
})";

constexpr const char* fragmentShader = R"(#version 330 core
in vec3 normal;
out vec4 color;
void main() {
    color = vec4(vec3(0.3 + 0.7 * max(dot(normalize(normal), vec3(0.6, 0.6, 0.5)), 0.0)), 1.0);
})";

} // namespace

UsualViewer::UsualViewer(const Model& model) : program_(glCreateProgram()) {
    for (const auto& [stage, source] :
         {std::pair{GL_VERTEX_SHADER, vertexShader}, {GL_FRAGMENT_SHADER, fragmentShader}}) {
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &source, nullptr);
        glCompileShader(shader);
        glAttachShader(program_, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program_);

    std::vector<glm::vec4> ends;
    forEachSegment(model, [&](const WorldSegment& segment) {
        ends.emplace_back(segment.from, segment.width / 2);
        ends.emplace_back(segment.to, segment.endWidth / 2);
    });
    count_ = static_cast<GLsizei>(ends.size() / 2);
    std::vector<GLuint> indices;
    for (GLuint side = 0; side < sides; ++side) {
        const GLuint next = (side + 1) % sides;
        indices.insert(indices.end(), {2 * side, 2 * next, 2 * next + 1, 2 * side, 2 * next + 1, 2 * side + 1});
    }
    glBindVertexArray(layout_.name());
    glBindBuffer(GL_ARRAY_BUFFER, segments_.name());
    glBufferData(GL_ARRAY_BUFFER, std::ssize(ends) * 16, ends.data(), GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::ssize(indices) * 4, indices.data(), GL_STATIC_DRAW);
    pointAttributes(std::array<Attribute, 2>{{{4}, {4}}}, 0, 32, 0, 1);
}

UsualViewer::~UsualViewer() {
    glDeleteProgram(program_);
}

void UsualViewer::draw(const Shot& shot) {
    const Lens lens = cameraLens(shot.camera, shot.size, {{0, 0}, shot.size});
    const double size = longestSide(shot.scene->extent) * lens.scale;
    const glm::mat4 clipFromWorld = glm::translate(
        glm::scale(glm::dmat4(lens.clipFromDraw({size / 1000, size * 10}, {0, 0})), glm::dvec3(lens.scale)),
        -lens.origin);
    target_.bind(shot.size);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_BACK);
    glUseProgram(program_);
    glUniformMatrix4fv(glGetUniformLocation(program_, "clipFromWorld"), 1, GL_FALSE, &clipFromWorld[0].x);
    glBindVertexArray(layout_.name());
    glDrawElementsInstanced(GL_TRIANGLES, 6 * sides, GL_UNSIGNED_INT, nullptr, count_);
    glFinish();
    checkGl();
}

} // namespace linden::bench
