#pragma once

#include "growth/limits.hpp"
#include "growth/work_meter.hpp"
#include "turtle/twigs.hpp"

#include <vector>

namespace linden {

/// Draws modules into a sketch.
class Turtle {
public:
    Pen pen;
    /// All but `modules`, which whoever feeds it counts.
    Tally tally;
    /// Without them, every successor is drawn module by module.
    const Twigs* twigs = nullptr;

    Turtle(const TurtleSettings& settings, const Pen& start, Sketch& sketch, Outlines& outlines)
        : pen(start), settings_(settings), sketch_(sketch), outlines_(outlines) {}
    Turtle(const Turtle&) = delete;
    Turtle& operator=(const Turtle&) = delete;

    [[gnu::always_inline]] void operator()(const Item& item, const double* arguments) {
        switch (item.action) {
        case Action::Draw:
        case Action::DrawOffPolygon:
            draw(lengthOf(pen, item, arguments));
            if (!polygons_.empty() && item.action == Action::Draw) [[unlikely]] {
                recordVertex();
            }
            break;
        case Action::Push:
            push();
            break;
        case Action::Pop:
            if (inBranch()) {
                pen = *--top_;
            }
            break;
        case Action::Move:
        case Action::MoveOffPolygon:
        case Action::OpenPolygon:
        case Action::Vertex:
        case Action::ClosePolygon:
        case Action::Shape:
            decorate(item, arguments);
            break;
        default:
            steer(pen, item, arguments);
        }
    }

    bool drawsAtOnce(const Production& rule) {
        const Twig* twig = twigs != nullptr ? twigs->find(rule) : nullptr;
        if (twig == nullptr || pen.anchor.detached || inPolygon()) {
            return false;
        }
        drawTwig(*twig);
        return true;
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

    [[gnu::always_inline]] void draw(double length) {
        const float width = widthOf(pen, settings_, length);
        std::uint32_t parent = pen.anchor.joint;
        if (pen.anchor.detached || parent == 0) [[unlikely]] {
            parent = startStroke(width);
        }
        advance(pen, length);
        const std::uint32_t joint = sketch_.addJoint(Joint{glm::vec3(pen.position), static_cast<float>(pen.reach),
                                                           width, pen.color, parent, JointKind::Segment, noJoint});
        sketch_.link(parent, {width, joint}, pen.anchor.onAxis);
        pen.anchor = {joint};
        ++tally.segments;
        tally.length += std::abs(length);
        tally.reach = std::max(tally.reach, pen.reach);
        tally.branches |= inBranch();
        tally.bounds.add(pen.position);
        if (settings_.tropism) {
            bend(pen, *settings_.tropism);
        }
    }

    void push() {
        if (top_ == saved_.data() + saved_.size()) [[unlikely]] {
            deepen();
        }
        *top_++ = pen;
        pen.anchor.onAxis = false;
    }

    void drawTwig(const Twig& twig);
    void deepen();
    std::uint32_t startStroke(float width);
    void decorate(const Item& item, const double* arguments);
    void addShape(ShapeKind kind, double size);
    void recordVertex();
    void closePolygon();

    const TurtleSettings& settings_;
    Sketch& sketch_;
    Outlines& outlines_;
    /// Those below `top_` wait for their `]`.
    std::vector<Pen> saved_;
    Pen* top_ = nullptr;
    std::vector<OpenPolygon> polygons_;
    /// Those of all open polygons, the innermost last.
    std::vector<glm::dvec3> vertices_;
    std::vector<glm::vec3> outline_;
};

} // namespace linden
