// What the turtle drew: a graph of parts, each a skeleton with shapes on it and placements of other parts. A grammar
// that repeats itself gives a few small parts placed many times; any other gives one large part.
#pragma once

#include "base/bulk_vector.hpp"
#include "base/shape_table.hpp"
#include "base/thing_id.hpp"

#include <glm/gtc/quaternion.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace linden {

inline constexpr std::uint32_t noJoint = (1U << 30U) - 1;

/// The share of its width that a tip of wood ends in.
inline constexpr float woodTipTaper = 0.35F;
/// Shapes whose `foliageIndex` differs only in so many of its lowest bits resemble each other.
inline constexpr unsigned foliageRunBits = 7;

enum class JointKind : std::uint32_t {
    /// A tube runs here from the parent.
    Segment,
    /// The turtle came here without drawing.
    Move,
    /// Not drawn: it stands for the segment in another part that carries the parent on, and has its width.
    Stub,
};

/// A point of the skeleton. Joints are in drawing order, so a parent comes first, and joint 0 is the part's origin.
struct Joint {
    glm::vec3 position;
    /// How far the turtle travelled from the part's origin, along the branch.
    float reach;
    float width;
    /// An index into the palette, which wraps; a fraction blends two colours.
    float color;
    std::uint32_t parent : 30;
    JointKind kind : 2;
    /// The child that carries the branch on, a Segment or a Stub; noJoint at a tip.
    std::uint32_t next;
};
static_assert(sizeof(Joint) == 32);

/// Names the mesh of a Shape: a ShapeId, or `firstPolygonMesh` plus an index into Model::polygons, or what `ownMesh`
/// returns.
using MeshId = std::uint32_t;
inline constexpr MeshId firstPolygonMesh = 1U << (8 * sizeof(ShapeId));

/// A shape from a file is placed as a polygon is, so its ids lie above theirs.
inline constexpr MeshId firstOwnMesh = 1U << 31U;

/// `index` is into Model::ownShapes.
constexpr MeshId ownMesh(std::uint32_t index, FoliageClass foliage) {
    return firstOwnMesh | static_cast<MeshId>(foliage) << 28U | index;
}
constexpr std::size_t ownIndexOf(MeshId mesh) {
    return mesh & ((1U << 28U) - 1);
}
constexpr FoliageClass ownFoliageOf(MeshId mesh) {
    return static_cast<FoliageClass>(mesh >> 28U & 3U);
}

struct OwnShape;

/// One instance of a mesh. A mesh's axes are the turtle's at the start: +Y is H, -X is L and +Z is U.
struct Shape {
    glm::vec3 position;
    /// A leaf's length, from `position` along H; a sphere's diameter, around `position`.
    float size;
    glm::quat rotation;
    float reach;
    float color;
    /// The joint that it grows from.
    std::uint32_t joint;
    MeshId mesh;
};

/// A filled polygon, within the unit sphere around its origin.
struct PolygonMesh {
    std::vector<glm::vec3> vertices;
    std::vector<std::uint32_t> triangles;
    float area = 0;
};

/// One use of a part inside another. Doubles keep the deepest parts in their places.
struct Placement {
    glm::dmat3 rotation{1};
    glm::dvec3 origin{0};
    /// Added to every reach and colour in the placed part.
    double reach = 0;
    float colorShift = 0;
    /// The joint that it grows from.
    std::uint32_t joint = 0;
    std::uint32_t part = 0;
    /// Its turn in the drawing order: how many of the placing part's joints and shapes come before it.
    std::uint32_t jointsBefore = 0;
    std::uint32_t shapesBefore = 0;
};

/// A node of the bounding volume hierarchy (BVH): enough about a run of things to cull them, or to draw one splat for
/// them.
struct Cluster {
    /// A sphere around all that is drawn, tube widths included. The radius is negative if nothing is.
    glm::vec3 centre{0};
    float radius = -1;
    /// The mean area that tubes and shapes show from a random direction, ignoring overlap, over the square of the
    /// radius: a ratio stays within a float's range at any scale.
    float tubeCover = 0;
    float shapeCover = 0;
    /// Those of the member with the most area.
    float tubeColor = 0;
    float shapeColor = 0;
    MeshId shapeMesh = 0;
    /// The mean, by area.
    float reach = 0;
    /// The least reach of anything in it: where a segment starts, not where it ends.
    float firstReach = 0;
};

/// A hierarchy over a list. Things drawn one after another lie close together, so it needs no sorting: cluster `i` of
/// level 0 covers `fanOut` items from `i * fanOut`, each higher level covers the one below likewise, and the last
/// level has one cluster. An empty list has no levels.
struct ClusterTree {
    static constexpr std::size_t fanOut = 8;
    std::vector<BulkVector<Cluster>> levels;
};

struct Part {
    BulkVector<Joint> joints;
    BulkVector<Shape> shapes;
    std::vector<Placement> placements;

    ClusterTree jointClusters;
    ClusterTree shapeClusters;
    ClusterTree placementClusters;
    Cluster whole;

    /// One for each joint and each shape, if the route kept track of ancestry.
    std::vector<ThingId> jointIds;
    std::vector<ThingId> shapeIds;
    /// One for each shape, in a model that grows by step, where a shape's place in the list does not last.
    std::vector<std::uint32_t> foliageIndices;

    /// What a shape's random tint, size and flutter follow from.
    [[nodiscard]] std::uint32_t foliageIndex(std::uint32_t shape) const {
        return shape < foliageIndices.size() ? foliageIndices[shape] : shape;
    }
};

struct Box {
    glm::dvec3 min{0};
    glm::dvec3 max{0};
};

inline double longestSide(const Box& box) {
    const glm::dvec3 sides = box.max - box.min;
    return std::max({sides.x, sides.y, sides.z});
}

inline glm::dvec3 middleOf(const Box& box) {
    return (box.min + box.max) / 2.0;
}

/// Totals over the whole model, each placement counted.
struct ModelStats {
    int iterations = 0;
    /// The share of one more step.
    double iterationFraction = 0;
    std::uint64_t seed = 0;
    std::uint64_t modules = 0;
    std::uint64_t segments = 0;
    std::uint64_t shapes = 0;
    std::uint64_t polygons = 0;
    double length = 0;
    /// Over the segments' end points.
    std::optional<Box> bounds;
    glm::dvec3 end{0};
};

struct Model {
    /// A part places only earlier parts. The last is the whole model.
    std::vector<Part> parts;
    std::vector<PolygonMesh> polygons;
    std::vector<std::shared_ptr<const OwnShape>> ownShapes;
    ModelStats stats;

    /// Around the segments' end points, the shapes and the polygons; empty if nothing is drawn.
    std::optional<Box> extent;
    /// The greatest reach of anything drawn.
    double reach = 0;
    /// The turtle's width at the start: the file's, or the one chosen to suit the model.
    double width = 0;
    /// All of it lies in the XY plane, and it has no built-in shape.
    bool flat = false;
    /// Some segment is drawn inside brackets.
    bool branches = false;
    /// The grammar has a `'`.
    bool setsColors = false;
    /// The colour of each joint and shape is the light that it senses, from 0 to 1.
    bool colorsAreLight = false;
    /// Its growth is played through its iterations: it looks around, decomposes, or ends in part of a step.
    bool ages = false;
    /// Two, in a model that morphs: its one part at the start and at the end. See model/keyframes.hpp.
    std::vector<Part> keyframes;

    [[nodiscard]] const Part& root() const { return parts.back(); }
    /// The extent, or a point if there is none; and its longest side, or 1 for a point.
    [[nodiscard]] Box box() const { return extent.value_or(Box{}); }
    [[nodiscard]] double size() const { return longestSide(box()) > 0 ? longestSide(box()) : 1; }
};

} // namespace linden
