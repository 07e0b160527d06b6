#pragma once

#include <glm/gtc/type_precision.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace linden {

struct SurfaceVertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// From the top left of a texture.
    glm::vec2 uv;
    /// sRGB.
    glm::u8vec3 color;
    /// Its sway weight and phase, as `windOf` packs them. A sweep leaves the share of the model's reach in the first.
    glm::u16vec2 wind{0};
    /// Until the foliage atlas is packed, the patch of it that `uv` lies in.
    std::uint16_t patch = 0;
};

/// From 0 to 1.
inline std::uint16_t fractionBits(float fraction) {
    return static_cast<std::uint16_t>(std::lrint((fraction > 0 ? std::min(fraction, 1.0F) : 0) * UINT16_MAX));
}

inline glm::u8vec3 colorBytes(glm::vec3 color) {
    return glm::clamp(color, 0.0F, 1.0F) * 255.0F + 0.5F;
}

/// Triangles wind counterclockwise as seen from outside.
struct SurfaceMesh {
    std::vector<SurfaceVertex> vertices;
    std::vector<glm::u32vec3> triangles;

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
    /// A tube's cross-section may stray only this share of the tolerance.
    double roundness = 1;

    [[nodiscard]] bool solid() const { return thickness > 0; }
};

} // namespace linden
