#pragma once

#include "base/image.hpp"

#include <glm/gtc/type_precision.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace linden {

struct SurfaceVertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// From the top left of a texture.
    glm::vec2 uv;
    /// sRGB.
    glm::u8vec3 color;
    /// The texture that the colour multiplies, counted from 1 in SurfaceMesh::textures; 0 for none.
    std::uint8_t texture = 0;
};

inline glm::u8vec3 colorBytes(glm::vec3 color) {
    return glm::clamp(color, 0.0F, 1.0F) * 255.0F + 0.5F;
}

/// Triangles wind counterclockwise as seen from outside.
struct SurfaceMesh {
    std::vector<SurfaceVertex> vertices;
    std::vector<glm::u32vec3> triangles;
    /// They belong to the scene.
    std::vector<const Image*> textures;

    /// Adds it if it is new. Throws std::runtime_error past what a vertex can count.
    std::uint8_t textureNumber(const Image& image) {
        const std::size_t index = std::ranges::find(textures, &image) - textures.begin();
        if (index == UINT8_MAX) {
            throw std::runtime_error("a model may export at most 255 textures; use fewer, or export an OBJ");
        }
        if (index == textures.size()) {
            textures.push_back(&image);
        }
        return static_cast<std::uint8_t>(index + 1);
    }

    /// Leaves out one with two corners in one place. Its other edges cancel, so a closed surface stays closed.
    void addTriangle(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        const auto apart = [&](std::uint32_t i, std::uint32_t j) {
            return vertices[i].position != vertices[j].position;
        };
        if (apart(a, b) && apart(b, c) && apart(c, a)) {
            triangles.emplace_back(a, b, c);
        }
    }
};

/// Upper bounds, in doubles so that no estimate overflows.
struct MeshSize {
    double vertices = 0;
    double triangles = 0;

    void add(const MeshSize& other, double times = 1) {
        vertices += other.vertices * times;
        triangles += other.triangles * times;
    }
};

/// How closely a mesh follows its model. Lengths are in the model's units.
struct MeshTolerances {
    /// How far the surface may stray.
    double tolerance = 1;
    /// Shorter side branches are left out, and smaller leaves give way to fewer of this size.
    double smallest = 0;
    /// Above 0, everything is a closed shell of at least this thickness.
    double thickness = 0;
    /// Whether the user's images stay textures. Otherwise they colour the vertices.
    bool textured = false;

    [[nodiscard]] bool solid() const { return thickness > 0; }
};

} // namespace linden
