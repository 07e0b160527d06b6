#pragma once

#include "growth/limits.hpp"
#include "growth/rules.hpp"
#include "growth/work_meter.hpp"
#include "turtle/prebuilt_successors.hpp"

#include <vector>

namespace linden {

/// The turtle interpretation of a word: call it with each module in turn, and it draws them into a part.
class Turtle {
public:
    TurtleState state;
    /// All but `modules`, which the caller counts.
    DrawTotals totals;
    /// If null, every successor is drawn module by module.
    const PrebuiltSuccessors* prebuiltSuccessors = nullptr;

    Turtle(const TurtleSettings& settings, const TurtleState& start, PartBuilder& part, PolygonPool& polygonPool)
        : state(start), settings_(settings), part_(part), polygonPool_(polygonPool) {}
    Turtle(const Turtle&) = delete;
    Turtle& operator=(const Turtle&) = delete;

    [[gnu::always_inline]] void operator()(const Item& item, const double* arguments) {
        switch (item.action) {
        case Action::Draw:
        case Action::DrawOffPolygon:
            draw(lengthOf(state, item, arguments));
            if (!polygons_.empty() && item.action == Action::Draw) [[unlikely]] {
                recordVertex();
            }
            break;
        case Action::Push:
            push();
            break;
        case Action::Pop:
            if (inBranch()) {
                state = *--top_;
            }
            break;
        case Action::Move:
        case Action::MoveOffPolygon:
        case Action::OpenPolygon:
        case Action::Vertex:
        case Action::ClosePolygon:
        case Action::Shape:
            moveOrAddShape(item, arguments);
            break;
        default:
            steer(state, item, arguments);
        }
    }

    /// Draws a successor of the last step, which has no meanings.
    [[gnu::always_inline]] void drawWhole(const Program& program, const Application& applied) {
        const PrebuiltSuccessor* prebuilt =
            prebuiltSuccessors != nullptr ? prebuiltSuccessors->find(*applied.production) : nullptr;
        if (prebuilt != nullptr && !state.anchor.detached && !inPolygon()) {
            drawPrebuilt(*prebuilt);
        } else {
            drawEach(program, applied);
        }
    }

    [[nodiscard]] bool inBranch() const { return top_ != saved_.data(); }
    [[nodiscard]] bool inPolygon() const { return !polygons_.empty(); }

    /// A joint where the turtle stands, for segments to start from.
    std::uint32_t jointHere();

private:
    struct OpenPolygon {
        glm::dmat3 rotation;
        double reach;
        std::uint32_t joint;
        std::size_t firstVertex;
    };

    /// Adds the segment from `parent` to that position and reach, and returns its joint.
    [[gnu::always_inline]] std::uint32_t addSegment(std::uint32_t parent, Halves end, double length, float width,
                                                    bool onAxis) {
        const auto joint = static_cast<std::uint32_t>(part_.joints.size());
        storeSegment(
            part_.addJoints(1), end,
            Words{std::bit_cast<std::uint32_t>(width), std::bit_cast<std::uint32_t>(state.color), parent, noJoint});
        part_.link(parent, {width, joint}, onAxis);
        ++totals.segments;
        totals.length += std::abs(length);
        totals.reach = std::max(totals.reach, end.zw[1]);
        totals.bounds.add(end.xy, end.zw[0]);
        return joint;
    }

    [[gnu::always_inline]] void draw(double length) {
        const float width = widthOf(state, settings_, length);
        std::uint32_t parent = state.anchor.joint;
        if (state.anchor.detached || parent == 0) [[unlikely]] {
            parent = startRun(width);
        }
        const Halves end = state.ahead(state.halvesOf(&TurtleState::heading), length);
        state.set(&TurtleState::position, end);
        state.attachTo(addSegment(parent, end, length, width, state.anchor.onAxis));
        totals.branches |= inBranch();
        if (settings_.tropism) {
            applyTropism(state, *settings_.tropism);
        }
    }

    [[gnu::always_inline]] void push() {
        if (top_ == saved_.data() + saved_.size()) [[unlikely]] {
            growStack();
        }
        *top_++ = state;
        state.anchor.onAxis = false;
    }

    void drawPrebuilt(const PrebuiltSuccessor& prebuilt);
    void drawEach(const Program& program, const Application& applied);
    void drawTwig(const Item& turn, double length);
    void growStack();
    std::uint32_t startRun(float width);
    void moveOrAddShape(const Item& item, const double* arguments);
    void addShape(ShapeId shape, double size);
    void addOwnShape(std::uint8_t index, double size);
    void recordVertex();
    void closePolygon();

    const TurtleSettings& settings_;
    PartBuilder& part_;
    PolygonPool& polygonPool_;
    /// Those below `top_` wait for their `]`.
    std::vector<TurtleState> saved_;
    TurtleState* top_ = nullptr;
    std::vector<OpenPolygon> polygons_;
    /// Those of all open polygons, the innermost last.
    std::vector<glm::dvec3> vertices_;
    std::vector<glm::vec3> outline_;
};

} // namespace linden
