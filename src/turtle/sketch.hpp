// A part while it is being drawn.
#pragma once

#include "turtle/outlines.hpp"
#include "turtle/pen.hpp"

#include <glm/common.hpp>

#include <optional>
#include <vector>

namespace linden {

/// A box that starts empty.
struct Span {
    glm::dvec3 min{HUGE_VAL};
    glm::dvec3 max{-HUGE_VAL};

    void add(const glm::dvec3& point) {
        min = glm::min(min, point);
        max = glm::max(max, point);
    }
    void add(const Span& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
    [[nodiscard]] std::optional<Box> box() const {
        return min.x <= max.x ? std::optional(Box{min, max}) : std::nullopt;
    }
};

/// Totals over what has been drawn.
struct Tally {
    std::uint64_t modules = 0;
    std::uint64_t segments = 0;
    std::uint64_t shapes = 0;
    std::uint64_t polygons = 0;
    double length = 0;
    double reach = 0;
    bool branches = false;
    /// Around the segments, and around the shapes and polygons. They do not hold where parts are shared.
    Span bounds;
    Span shapeBounds;

    /// Throws OverLimit if a count grows too large.
    void add(const Tally& other);
};

/// The segments that start at one point and could carry on a branch that ends there: the widest of those in
/// brackets, and the one outside them.
struct Leads {
    struct Lead {
        float width = 0;
        std::uint32_t joint = 0;
    };
    std::optional<Lead> side;
    std::optional<Lead> axial;

    void offer(Lead lead, bool onAxis) {
        if (onAxis) {
            axial = lead;
        } else if (!side || std::abs(lead.width) >= std::abs(side->width)) {
            side = lead;
        }
    }

    /// Calls `visit(lead, onAxis)` in drawing order, as seen from a point that is or is not on its own axis.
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

class Sketch {
public:
    BulkVector<Joint> joints;
    BulkVector<Shape> shapes;
    std::vector<Placement> placements;
    /// For each placement, what starts where it ends.
    std::vector<Leads> sequels;
    /// What starts at the origin.
    Leads leads;

    /// It throws OverLimit rather than hold more than `mostBytes`.
    explicit Sketch(std::uint64_t mostBytes);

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
    Joint* addJoints(std::size_t count) {
        if (joints.size() + count > joints.capacity()) [[unlikely]] {
            makeRoom(count, 0);
        }
        joints.resize(joints.size() + count);
        return &*(joints.end() - static_cast<std::ptrdiff_t>(count));
    }
    void addShape(const Shape& shape);
    void addStub(std::uint32_t parent, float width, bool onAxis);

    /// Lets the child carry the parent on if it is the widest so far. A child outside brackets may be a third thinner.
    void link(std::uint32_t parent, Leads::Lead child, bool onAxis) {
        if (parent == 0) [[unlikely]] {
            leads.offer(child, onAxis);
        }
        std::uint32_t& next = joints[parent].next;
        if (next == noJoint || std::abs(child.width) * (onAxis ? 1.5F : 1.0F) >= std::abs(joints[next].width)) {
            next = child.joint;
        }
    }

    /// Room for another sketch. Gaps may be filled on several threads, for as long as this one does not move in memory.
    struct Gap {
        /// The joint that the other's origin becomes, and what its other indices grow by.
        std::uint32_t origin = 0;
        std::uint32_t offset = 0;
        Joint* joints = nullptr;
        Shape* shapes = nullptr;
        Leads leads;

        [[nodiscard]] std::uint32_t jointOf(std::uint32_t index) const { return index == 0 ? origin : index + offset; }
        void fill(const Sketch& other) const;
    };
    /// Whether `makeGap` would move nothing.
    [[nodiscard]] bool hasRoomFor(const Sketch& other) const;
    Gap makeGap(const Sketch& other, std::uint32_t origin);
    /// In the order of the gaps, once all before it are filled.
    void linkFilled(const Gap& gap, bool onAxis);

    /// Adds a sketch that has no placements, with its origin at `joint`. Returns what its joints' indices grew by.
    std::uint32_t append(const Sketch& other, std::uint32_t joint, bool onAxis);

    Part toPart() &&;

private:
    void makeRoom(std::size_t moreJoints, std::size_t moreShapes);

    std::uint64_t mostBytes_;
};

/// What a route hands over to be finished into a Model.
struct Drawing {
    std::vector<Part> parts;
    Outlines outlines;
    Tally tally;
    glm::dvec3 end{0};
    bool shared = false;
};

} // namespace linden
