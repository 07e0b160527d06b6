#pragma once

#include "language/turtle_state.hpp"
#include "turtle/polygon_pool.hpp"

#include <glm/common.hpp>

#include <bit>
#include <optional>
#include <vector>

namespace linden {

/// An axis-aligned bounding box that starts empty.
struct BoundsBuilder {
    glm::dvec3 min{HUGE_VAL};
    glm::dvec3 max{-HUGE_VAL};

    void add(const glm::dvec3& point) { add(Doubles{point.x, point.y}, point.z); }
    [[gnu::always_inline]] void add(Doubles xy, double z) {
        const Doubles low = minLanes(xy, loadLanes<Doubles>(&min));
        const Doubles high = maxLanes(xy, loadLanes<Doubles>(&max));
        std::memcpy(&min.x, &low, sizeof low);
        std::memcpy(&max.x, &high, sizeof high);
        min.z = std::min(min.z, z);
        max.z = std::max(max.z, z);
    }
    void add(const BoundsBuilder& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
    [[nodiscard]] std::optional<Box> box() const {
        return min.x <= max.x ? std::optional(Box{min, max}) : std::nullopt;
    }
};

/// Totals over what has been drawn.
struct DrawTotals {
    std::uint64_t modules = 0;
    std::uint64_t segments = 0;
    std::uint64_t shapes = 0;
    std::uint64_t polygons = 0;
    double length = 0;
    double reach = 0;
    bool branches = false;
    /// Around the segments, and around the shapes and polygons. They do not hold where parts are shared.
    BoundsBuilder bounds;
    BoundsBuilder shapeBounds;

    /// Throws OverLimit if a count grows too large.
    void add(const DrawTotals& other);
};

/// The segments that start at one point and could continue a branch that ends there: the widest of those in
/// brackets, and the one outside them.
struct Continuations {
    struct Candidate {
        float width = 0;
        std::uint32_t joint = 0;
    };
    std::optional<Candidate> side;
    std::optional<Candidate> axial;

    void offer(Candidate candidate, bool onAxis) {
        if (onAxis) {
            axial = candidate;
        } else if (!side || std::abs(candidate.width) >= std::abs(side->width)) {
            side = candidate;
        }
    }

    /// Calls `visit(candidate, onAxis)` in drawing order, as seen from a point that is or is not on its own axis.
    template <class Visit>
    void forEach(bool onAxis, Visit visit) const {
        if (side) {
            visit(*side, false);
        }
        if (axial) {
            visit(*axial, onAxis);
        }
    }

    [[nodiscard]] bool empty() const { return !side && !axial; }
};

/// `resize` is otherwise a call that takes as long as drawing a segment.
[[gnu::flatten]] inline void extendWithinCapacity(BulkVector<Joint>& joints, std::size_t count) {
    for (; count > 0; --count) {
        if (joints.size() == joints.capacity()) {
            __builtin_unreachable();
        }
        joints.emplace_back();
    }
}

/// Writes a Joint in two stores. `links` holds the bits of its width and colour, then its parent and its `next`.
[[gnu::always_inline]] inline void storeSegment(Joint* place, Halves positionAndReach, Words links) {
    static_assert(std::endian::native == std::endian::little && JointKind::Segment == JointKind{} &&
                  offsetof(Joint, width) == 16 && offsetof(Joint, next) == 28);
    const Lanes first = toLanes(positionAndReach.xy, positionAndReach.zw);
    std::memcpy(static_cast<void*>(place), &first, sizeof first);
    std::memcpy(&place->width, &links, sizeof links);
}

/// A Part while it is being drawn. Joint 0 is its origin.
class PartBuilder {
public:
    BulkVector<Joint> joints;
    BulkVector<Shape> shapes;
    std::vector<Placement> placements;
    /// For each placement, what starts where it ends.
    std::vector<Continuations> afterPlacements;
    /// What starts at the origin.
    Continuations continuations;

    /// It throws OverLimit rather than hold more than `maxBytes`.
    explicit PartBuilder(std::uint64_t maxBytes);

    /// Keeps the memory.
    void clear();
    void reserve(double jointCount, double shapeCount);

    std::uint32_t addJoint(const Joint& joint) {
        if (joints.size() == joints.capacity()) [[unlikely]] {
            makeRoom(1, 0);
        }
        joints.push_back(joint);
        return static_cast<std::uint32_t>(joints.size() - 1);
    }
    /// Returns the first of `count` new joints, which are unset.
    [[gnu::always_inline]] Joint* addJoints(std::size_t count) {
        if (count > joints.capacity() - joints.size()) [[unlikely]] {
            makeRoom(count, 0);
        }
        Joint* const first = std::to_address(joints.end());
        extendWithinCapacity(joints, count);
        return first;
    }
    void addShape(const Shape& shape);
    void addStub(std::uint32_t parent, float width, bool onAxis);

    /// Makes the child the parent's continuation if it is the widest so far.
    [[gnu::always_inline]] void link(std::uint32_t parent, Continuations::Candidate child, bool onAxis) {
        if (parent == 0) [[unlikely]] {
            continuations.offer(child, onAxis);
        }
        std::uint32_t& next = joints[parent].next;
        if (next == noJoint ||
            std::abs(child.width) * (onAxis ? axisPreference : 1.0F) >= std::abs(joints[next].width)) {
            next = child.joint;
        }
    }

    /// Space for a copy of another part. Several may be filled in parallel, while this part does not move in memory.
    struct Reservation {
        /// The joint that the other's origin becomes, and what its other indices grow by.
        std::uint32_t origin = 0;
        std::uint32_t offset = 0;
        Joint* joints = nullptr;
        Shape* shapes = nullptr;
        Continuations continuations;

        [[nodiscard]] std::uint32_t jointOf(std::uint32_t index) const { return index == 0 ? origin : index + offset; }
        void fill(const PartBuilder& other) const;
    };
    /// Whether `reserveFor` would move nothing.
    [[nodiscard]] bool hasRoomFor(const PartBuilder& other) const;
    Reservation reserveFor(const PartBuilder& other, std::uint32_t origin);
    /// In the order of the reservations, once all before it are filled.
    void linkFilled(const Reservation& reservation, bool onAxis);

    /// Adds a part that has no placements, with its origin at `joint`. Returns what its joints' indices grew by.
    std::uint32_t append(const PartBuilder& other, std::uint32_t joint, bool onAxis);

    Part toPart() &&;

private:
    /// A child outside brackets continues its parent unless another is more than this many times as wide.
    static constexpr float axisPreference = 1.5F;

    void makeRoom(std::size_t moreJoints, std::size_t moreShapes);

    std::uint64_t maxBytes_;
};

/// What a route hands over to be finished into a Model.
struct TurtleOutput {
    std::vector<Part> parts;
    PolygonPool polygonPool;
    DrawTotals totals;
    glm::dvec3 end{0};
    bool shared = false;
    /// After a partial step: how much of each joint's segment is there.
    std::vector<float> presences;
};

/// What a turtle draws into, for a model or a slice of one that is stored as a single part.
struct GeometryBuffer {
    PartBuilder part;
    PolygonPool polygonPool;
    DrawTotals totals;

    explicit GeometryBuffer(std::uint64_t maxBytes) : part(maxBytes), polygonPool(maxBytes) {}

    [[nodiscard]] std::uint64_t bytes() const {
        return part.joints.size() * sizeof(Joint) + part.shapes.size() * sizeof(Shape) + polygonPool.bytes();
    }

    void clear() {
        part.clear();
        polygonPool.clear();
        totals = {};
    }
};

} // namespace linden
