// What one view needs drawn, as instances in its draw space. The layouts match the vertex shaders' attributes.
#pragma once

#include "base/shape_kind.hpp"
#include "model/model.hpp"
#include "render/select/lens.hpp"

#include <glm/gtc/type_precision.hpp>

#include <array>
#include <vector>

namespace linden {

/// An sRGB colour, and how much of the sky reaches it.
using Paint = glm::u8vec4;

/// How a thing takes the light. The numbers are those of surfaces.glsl.
enum class Surface : std::uint8_t { Matte, Leaf, Glossy, Grass };

/// A flat piece: the points `origin + x * along + y * across` for the corners (x, y) of its outline.
struct Facet {
    glm::vec3 origin;
    glm::vec3 along;
    glm::vec3 across;
    /// A ribbon's width grows by this share from its middle to its end.
    float taper;
    Paint paint;
    /// At half its length it is the mean of a jumble of surfaces.
    glm::i8vec3 normal;
    Surface surface;
};

/// A ribbon faces the viewer and is shaded round: it stands for a thin tube.
enum class Outline : std::uint8_t { Triangle, Diamond, Ribbon };

struct Ring {
    glm::vec3 centre;
    float radius;
    glm::vec3 tangent;
    /// In the model's units, so that bark stays put as the view changes.
    float reach;
    /// The radius gained per unit of length.
    float slope;
    /// How strongly the ring is lobed, where a trunk spreads into roots.
    float flare;
    /// 1 for a round end, where the mesh has one, and 0 for a flat one.
    float cap;
    Paint paint;
};

struct Cylinder {
    Ring start;
    Ring end;
    float modelUnits;
    /// A layer of the bark texture; negative for a pipe.
    float bark;
};

inline constexpr std::array<int, 4> cylinderSides{5, 8, 14, 28};

struct MeshInstance {
    glm::vec3 origin;
    glm::mat3 axes;
    Paint paint;
    Surface surface;
};

/// A line of a flat figure, with round ends.
struct Stroke {
    glm::vec3 start;
    float startRadius;
    glm::vec3 end;
    float endRadius;
    Paint startPaint;
    Paint endPaint;
};

struct PolygonBatch {
    const PolygonMesh* mesh;
    std::vector<MeshInstance> instances;
};

struct DrawList {
    /// By Outline.
    std::array<std::vector<Facet>, 3> facets;
    /// By `cylinderSides`, then open or capped.
    std::array<std::array<std::vector<Cylinder>, 2>, cylinderSides.size()> cylinders;
    /// By ShapeKind, then by MeshDetail.
    std::array<std::array<std::vector<MeshInstance>, 2>, shapeNames.size()> shapes;
    std::vector<PolygonBatch> polygons;
    std::vector<Stroke> strokes;

    /// Roughly in triangles, and never under one for every 28 bytes, so that it bounds both time and memory.
    std::size_t cost = 0;
    DepthRange depths;
    /// The radius in pixels below which clusters became dots.
    float grain = 0;

    void append(const DrawList& other);
};

} // namespace linden
