// The primitives that chunks are made of, and their records as the vertex shaders read them, a texel of 16 bytes at a
// time. Positions are in the space of the chunk's part, in radii of that part; reaches are in the model's units.
#pragma once

#include "scene/shape_mesh.hpp"

#include <glm/gtc/type_precision.hpp>

#include <array>
#include <cstdint>
#include <span>

namespace linden {

inline constexpr std::array<int, 5> cylinderSides{5, 8, 14, 28, 64};

inline constexpr std::uint32_t longRunTriangles = 40;
inline constexpr std::uint32_t shortRunTriangles = 5;

/// Names a template mesh and the shaders that draw it.
enum class Primitive : std::uint16_t {
    /// The first of two for each number of sides, the roundest first: open, then capped.
    Cylinder,
    /// The same again, for wood that swells into roots or a collar.
    SwollenCylinder = Cylinder + 2 * cylinderSides.size(),
    PolygonTriangle = SwollenCylinder + 2 * cylinderSides.size(),
    /// A quad that faces the viewer and is shaded round, for a thin tube.
    Ribbon,
    LeafQuad,
    LeafTriangle,
    /// A square of a few pixels, for whatever is too small to have an outline.
    Splat,
    /// A line of a flat figure, with round ends.
    Stroke,
    /// Foliage with an outline in its map: a whole spray, flat-shaded and with its relief; one leaf, coarse and fine;
    /// and one shoot, on crossed cards.
    FlatSprayCard,
    SprayCard,
    BladeCard,
    BladeMesh,
    ShootCards,
    ShootNeedles,
    SprayTwig,
    /// Runs of the triangles of a shape from a file: up to `longRunTriangles`, and up to `shortRunTriangles`.
    OwnLongRun,
    OwnShortRun,
    /// The first of two for each ShapeId: coarse, then fine.
    Shape,
};

/// All of them, in drawing order: what hides the most comes first, and a flat figure's lines lie over its polygons.
std::span<const Primitive> primitives();

constexpr bool isCylinder(Primitive primitive) {
    return primitive < Primitive::PolygonTriangle;
}

constexpr bool isSwollen(Primitive primitive) {
    return primitive >= Primitive::SwollenCylinder && isCylinder(primitive);
}

/// Whether leaf.vert draws it.
constexpr bool isFoliage(Primitive primitive) {
    return primitive >= Primitive::FlatSprayCard && primitive <= Primitive::SprayTwig;
}

constexpr bool isSprayCard(Primitive primitive) {
    return primitive == Primitive::FlatSprayCard || primitive == Primitive::SprayCard;
}

constexpr bool isCutOut(Primitive primitive) {
    return primitive >= Primitive::FlatSprayCard && primitive <= Primitive::ShootCards;
}

/// How large bark's maps are. From `Near` on, its ridges hide and shade one another.
enum class BarkDetail : std::uint8_t { Far, Middle, Near };

constexpr bool isOwnShape(Primitive primitive) {
    return primitive == Primitive::OwnLongRun || primitive == Primitive::OwnShortRun;
}

/// A cylinder's capped form. Any other primitive stays as it is.
constexpr Primitive withCaps(Primitive primitive) {
    return isCylinder(primitive) ? static_cast<Primitive>(static_cast<unsigned>(primitive) | 1U) : primitive;
}

/// `roundness` is an index into `cylinderSides`.
constexpr Primitive cylinderPrimitive(std::size_t roundness, bool capped) {
    return static_cast<Primitive>(2 * (cylinderSides.size() - 1 - roundness) + (capped ? 1 : 0));
}

constexpr Primitive swollenPrimitive(std::size_t roundness, bool capped) {
    return static_cast<Primitive>(static_cast<int>(Primitive::SwollenCylinder) +
                                  static_cast<int>(cylinderPrimitive(roundness, capped)));
}

constexpr Primitive shapePrimitive(ShapeId shape, MeshDetail detail) {
    return static_cast<Primitive>(static_cast<int>(Primitive::Shape) + 2 * shape + static_cast<int>(detail));
}

/// A splat's is one vertex with no triangles.
const Mesh& templateMesh(Primitive primitive);
/// A splat counts as one.
std::size_t trianglesOf(Primitive primitive);
/// The length of its record.
std::size_t texelsOf(Primitive primitive);

/// How a thing takes the light. The numbers are those of surfaces.glsl.
enum class Surface : std::uint8_t { Matte, Leaf, Glossy, Grass };

/// Where a primitive's colour and size come from, as material.glsl unpacks it.
struct MaterialRef {
    /// The bits of a FoliageSeed, or for `None` of the turtle's colour index.
    std::uint32_t value = 0;
    FoliageClass foliage = FoliageClass::None;
    Surface surface = Surface::Matte;
    /// A polygon shrinks less with the season than a built-in leaf does.
    bool polygon = false;

    /// For the splats of a shape that has colours of its own. It is told by flags that nothing else has. `sample` is
    /// that of its FoliageSeed.
    static MaterialRef ofColor(glm::vec3 color, FoliageClass foliage, std::uint32_t sample) {
        const glm::uvec3 bytes = color * 255.0F + 0.5F;
        return {sample | bytes.r << 8U | bytes.g << 16U | bytes.b << 24U, foliage, Surface::Grass, true};
    }

    /// Five bits.
    [[nodiscard]] std::uint32_t flags() const {
        return static_cast<std::uint32_t>(foliage) | static_cast<std::uint32_t>(surface) << 2U | (polygon ? 16U : 0U);
    }
};

/// For ribbons and strokes. A stroke with no length is a dot that stands for a cluster.
struct SegmentRecord {
    glm::vec3 start;
    float startRadius;
    glm::vec3 end;
    float endRadius;
    float startReach;
    float endReach;
    float colorIndex;
    /// 0 but for a dot. That has its cluster's radius in `startRadius`, here the radius of a disc with the area of its
    /// lines, and in `endRadius` the same for its polygons.
    float linesRadius;
};

struct CylinderRecord {
    struct Ring {
        glm::vec3 centre;
        float radius;
        glm::vec3 tangent;
        float reach;
    };
    Ring start;
    Ring end;
    /// The radius gained per unit of length.
    float slope;
    float colorIndex;
    /// 1 for a round end, and 0 for a flat one.
    float startCap;
    float endCap;
};

/// With no collar, all but `cylinder` and `roots` stay as they are here.
struct SwollenRecord {
    /// Its slope is the parent's.
    CylinderRecord cylinder{};
    /// These are as in a Fork.
    CylinderRecord::Ring parent{{0, 0, 0}, 0, {0, 1, 0}, 0};
    float branchRadius = 0;
    float forkReach = 0;
    float collarLength = 0;
    float parentColorIndex = 0;
    glm::vec3 branchDirection{1, 0, 0};
    /// 1 if it has sides enough to show roots, and 0 for a plain flare.
    float roots = 0;
};

/// For shapes, leaf quads, leaf triangles and spray cards.
struct ShapeRecord {
    glm::vec3 origin;
    float size;
    /// A quaternion, with its real part last.
    glm::vec4 rotation;
    float reach;
    /// Scales the template's X axis.
    float width;
    std::uint32_t material;
    /// The material's; then 2 bits of `shadowSetback`. From bit 8, a leaf's variety in four times 6 bits, or from bit
    /// 16 a twig's colour.
    std::uint32_t flags;
};

/// One leaf, shoot or twig of a spray. A twig's radius over its length is the shape's `width`.
struct LeafRecord {
    ShapeRecord shape;
    /// In the shape's own space.
    glm::vec3 origin;
    float size;
    glm::vec4 rotation;
};

struct OwnShapeRecord {
    glm::vec3 origin;
    float size;
    glm::vec4 rotation;
    float reach;
    /// A texel of the OwnShapeLayout.
    std::uint32_t firstTriangle;
    std::uint32_t material;
    std::uint8_t flags;
    /// 1 if its vertices give the colour, and 0 if the material does.
    std::uint8_t colored;
    std::uint16_t triangles;
};

struct TriangleRecord {
    /// Of the polygon, which grows from there.
    glm::vec3 origin;
    float reach;
    /// The corners, from the origin.
    glm::vec3 first;
    std::uint32_t material;
    glm::vec3 second;
    std::uint32_t flags;
    glm::vec3 third;
    /// Of the polygon.
    float radius;
};

/// What a splat stands for, which decides its normal and how its area depends on the view. As in splat.vert.
enum class SplatSource : std::uint8_t { Tube, Sheet, TubeCluster, ShapeCluster };

struct SplatRecord {
    glm::vec3 centre;
    float reach;
    /// The upper halves of two floats: the square's side, and how far along `axis` each frame may move it.
    std::uint16_t side;
    std::uint16_t spread;
    std::uint32_t material;
    glm::i8vec3 axis;
    /// The material's, and above them the SplatSource.
    std::uint8_t flags;
    glm::i8vec3 normal;
    std::uint8_t unused;
};

} // namespace linden
