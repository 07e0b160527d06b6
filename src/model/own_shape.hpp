// The mesh of a `shape NAME = FILE` line, which scene/files makes, or of a surface of a cpfg model.
#pragma once

#include "base/image.hpp"
#include "model/model.hpp"

#include <glm/gtc/type_precision.hpp>

#include <cstdint>
#include <vector>

namespace linden {

inline constexpr std::uint8_t noTexture = 255;

struct OwnVertex {
    glm::vec3 position{0};
    glm::vec3 normal{0};
    /// From the top left of the texture, which repeats.
    glm::vec2 uv{0};
    /// sRGB. It multiplies the texture.
    glm::u8vec3 color{255};
    /// An index into OwnShape::textures.
    std::uint8_t texture = noTexture;
};

/// Like a polygon, it lies within the unit sphere around its origin, and all its lengths are in that sphere's radius.
struct OwnShape {
    /// A level of detail.
    struct Level {
        std::vector<std::uint32_t> triangles;
        /// How far it may stray from the file's surface.
        float error = 0;
    };

    std::vector<OwnVertex> vertices;
    /// The file's own triangles, then ever fewer. None is empty.
    std::vector<Level> levels;
    /// A pixel whose alpha is under a half is a hole. Shapes may share one.
    std::vector<std::shared_ptr<const Image>> textures;

    /// Whether the file gives colours. If not, the shape is coloured like a built-in one.
    bool colored = false;
    /// Whether it has an inside, and whether it is a sheet that light shines through.
    bool closed = false;
    bool thin = false;

    /// Of its bounding box.
    float longestSide = 1;
    /// A sphere that fits it more closely than the unit one.
    glm::vec3 centre{0};
    float radius = 1;
    /// Its farthest vertices in 26 directions, which stand for it in a bounding box.
    std::vector<glm::vec3> extremes;
    /// The mean area that it shows from a random direction, and the mean colour of that.
    float shownArea = 0;
    glm::vec3 meanColor{1};

    /// The index of the coarsest level that strays no further.
    [[nodiscard]] std::size_t levelWithin(float error) const;
    /// With the texture's nearest pixel, in sRGB from 0 to 1, and alpha.
    [[nodiscard]] glm::vec4 colorAt(const OwnVertex& vertex) const;
};

/// Fills in the bounds, `thin`, the area and the mean colour, the last two from about that many samples.
void measureOwnShape(OwnShape& shape, std::size_t samples);

/// Null for a built-in shape or a polygon.
inline const OwnShape* ownShapeOf(const Model& model, MeshId mesh) {
    return mesh >= firstOwnMesh ? model.ownShapes[ownIndexOf(mesh)].get() : nullptr;
}

} // namespace linden
