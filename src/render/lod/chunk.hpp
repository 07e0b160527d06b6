#pragma once

#include "render/lod/primitive.hpp"

#include <cmath>
#include <cstdint>
#include <vector>

namespace linden {

/// A level of detail (LOD), measured in radii of the part that it applies to.
struct LodLevel {
    /// The side of a splat is the square root of two to this power.
    int splatExponent = 0;
    /// By how many such steps meshes are finer than that. A slow renderer gives up fine meshes before it enlarges its
    /// splats, so its bias is negative.
    int outlineBias = 0;

    bool operator==(const LodLevel&) const = default;

    [[nodiscard]] float splatSide() const { return std::exp2(0.5F * static_cast<float>(splatExponent)); }
    /// The length that counts as one pixel where a mesh is chosen.
    [[nodiscard]] float pixel() const { return std::exp2(0.5F * static_cast<float>(splatExponent - outlineBias)); }
};

/// Records of one primitive that follow each other in a chunk.
struct PrimitiveRun {
    Primitive primitive = Primitive::Splat;
    /// Chooses its maps: a cylinder's BarkDetail, or the ShapeId of foliage.
    std::uint8_t variant = 0;
    /// A frame draws one record in this many, and the following frames draw the others.
    std::uint32_t stride = 1;
    /// How many a frame draws.
    std::uint32_t count = 0;
    /// From the start of the chunk.
    std::uint32_t firstTexel = 0;
    /// Each record comes twice, once for each keyframe of a model that morphs.
    bool paired = false;
};

/// The primitives of one node of a model's hierarchy at one level of detail. It does not depend on the view, the wind,
/// the growth or any colour, so it is uploaded once.
struct Chunk {
    LodLevel level;
    std::vector<PrimitiveRun> runs;
    /// How many one frame draws of it.
    std::size_t triangles = 0;
    /// Empty once uploaded.
    std::vector<glm::uvec4> texels;

    /// Its place in the ChunkPool.
    std::size_t poolOffset = 0;
    std::size_t poolTexels = 0;
    std::uint64_t lastUse = 0;
};

} // namespace linden
