#include "turtle/turtle.hpp"

#include "base/lanes.hpp"
#include "model/own_shape.hpp"

namespace linden {
namespace {

/// Rounds away the noise that tells copies of one outline apart. Adding zero turns -0 into 0.
glm::vec3 snapped(const glm::dvec3& point) {
    constexpr double grid = 1 << 21U; // Cells to a unit, which is the outline's size.
    return glm::vec3(glm::floor(point * grid + 0.5) / grid + 0.0);
}

} // namespace

std::uint32_t Turtle::jointHere() {
    if (!state.anchor.detached) {
        return state.anchor.joint;
    }
    return part_.addJoint(Joint{glm::vec3(state.position), static_cast<float>(state.reach),
                                widthOf(state, settings_, state.step), state.color, state.anchor.joint, JointKind::Move,
                                noJoint});
}

LINDEN_ALSO_FOR_AVX2 void Turtle::drawPrebuilt(const PrebuiltSuccessor& prebuilt) {
    const std::uint32_t start = state.anchor.joint;
    const auto offset = static_cast<std::uint32_t>(part_.joints.size() - 1);
    Joint* place = part_.addJoints(prebuilt.nodes.size());
    // The columns of the turtle's rotation, times the step. The last lane turns a node's reach into the model's.
    const double step = std::abs(state.step);
    const auto column = [](Halves axis, double factor, double last) {
        return Halves{axis.xy * factor, Doubles{axis.zw[0] * factor, last}};
    };
    const Halves byX = column(state.halvesOf(&TurtleState::left), -state.step, 0);
    const Halves byY = column(state.halvesOf(&TurtleState::heading), state.step, 0);
    const Halves byZ = column(state.halvesOf(&TurtleState::up), state.step, step);
    const Halves origin = state.halvesOf(&TurtleState::position);
    const auto placed = [&](const PrebuiltSuccessor::Point& at) {
        return Halves{origin.xy + (byX.xy * at.x + byY.xy * at.y + byZ.xy * at.z),
                      origin.zw + (byX.zw * at.x + byY.zw * at.y + byZ.zw * at.zAndReach)};
    };
    Halves low{minLanes(loadLanes<Doubles>(&totals.bounds.min), origin.xy),
               Doubles{std::min(totals.bounds.min.z, origin.zw[0]), 0}};
    Halves high{maxLanes(loadLanes<Doubles>(&totals.bounds.max), origin.xy),
                Doubles{std::max(totals.bounds.max.z, origin.zw[0]), totals.reach}};
    const Words look{std::bit_cast<std::uint32_t>(state.width), std::bit_cast<std::uint32_t>(state.color)};
    const Words offsets = Words{} + offset;
    const Words starts = Words{} + start;
    Halves end = origin;
    for (const PrebuiltSuccessor::Node& node : prebuilt.nodes) {
        end = placed(node.point);
        storeSegment(place++, end, look + node.links + (offsets & node.offsetMask) + (starts & node.startMask));
        low = {minLanes(low.xy, end.xy), minLanes(low.zw, end.zw)};
        high = {maxLanes(high.xy, end.xy), maxLanes(high.zw, end.zw)};
    }
    std::memcpy(&totals.bounds.min.x, &low.xy, sizeof low.xy);
    std::memcpy(&totals.bounds.max.x, &high.xy, sizeof high.xy);
    totals.bounds.min.z = low.zw[0];
    totals.bounds.max.z = high.zw[0];
    totals.reach = high.zw[1];
    totals.segments += prebuilt.nodes.size();
    totals.length += step * prebuilt.length;
    totals.branches |= prebuilt.branches || inBranch();
    state.set(&TurtleState::position, prebuilt.endsAtLastNode ? end : placed(prebuilt.endPoint));

    if (const auto& side = prebuilt.continuations.side) {
        part_.link(start, {state.width, side->joint + offset}, false);
    }
    if (const auto& axial = prebuilt.continuations.axial) {
        part_.link(start, {state.width, axial->joint + offset}, state.anchor.onAxis);
    }
    if (prebuilt.end.anchor.joint != 0) {
        state.attachTo(prebuilt.end.anchor.joint + offset);
    }
    if (prebuilt.turns) {
        const glm::dmat3 rotation = state.rotation();
        state.heading = rotation * prebuilt.end.heading;
        state.left = rotation * prebuilt.end.left;
        state.up = rotation * prebuilt.end.up;
    }
}

/// Only the heading bears on it, so nothing need be saved, and no tropism worked out.
[[gnu::always_inline]] inline void Turtle::drawTwig(const Item& turn, double length) {
    const Halves heading = state.halvesOf(&TurtleState::heading);
    const Halves toward = state.halvesOf(turn.action == Action::Yaw ? &TurtleState::left : &TurtleState::up);
    const auto [sin, cos] = turn.turn;
    const Halves turned{heading.xy * cos + toward.xy * sin, Doubles{heading.zw[0] * cos + toward.zw[0] * sin, 0}};
    addSegment(state.anchor.joint, state.ahead(turned, length), length, widthOf(state, settings_, length), false);
    totals.branches = true;
}

void Turtle::drawEach(const Program& program, const Application& applied) {
    double scratch[maxArguments];
    const std::span<const Item> successor = applied.production->successor;
    for (const Item* item = successor.data(); item != successor.data() + successor.size(); ++item) {
        if (item->opensTwig && !state.anchor.detached && state.anchor.joint != 0 && !inPolygon() &&
            top_ != saved_.data() + saved_.size()) {
            drawTwig(item[1], lengthOf(state, item[2], argumentsOf(program, item[2], applied.bindings, scratch)));
            item += item->branchLength;
        } else {
            (*this)(*item, argumentsOf(program, *item, applied.bindings, scratch));
        }
    }
}

void Turtle::growStack() {
    const std::size_t depth = saved_.size();
    if (depth == maxNesting) {
        throw OverLimit{};
    }
    saved_.resize(std::min(maxNesting, 2 * depth + 8));
    top_ = saved_.data() + depth;
}

std::uint32_t Turtle::startRun(float width) {
    totals.bounds.add(state.position);
    if (state.anchor.placement != noPlacement) {
        part_.afterPlacements[state.anchor.placement].offer({width}, state.anchor.onAxis);
    }
    return jointHere();
}

void Turtle::moveOrAddShape(const Item& item, const double* arguments) {
    switch (item.action) {
    case Action::Move:
        state.moveWithoutDrawing(lengthOf(state, item, arguments));
        recordVertex();
        break;
    case Action::MoveOffPolygon:
        state.moveWithoutDrawing(lengthOf(state, item, arguments));
        break;
    case Action::OpenPolygon:
        if (polygons_.size() == maxNesting) {
            throw OverLimit{};
        }
        polygons_.push_back({state.rotation(), state.reach, state.anchor.joint, vertices_.size()});
        break;
    case Action::Vertex:
        recordVertex();
        break;
    case Action::ClosePolygon:
        closePolygon();
        break;
    default:
        addShape(item.shape, lengthOf(state, item, arguments));
    }
}

void Turtle::addOwnShape(std::uint8_t index, double size) {
    const TurtleShape& own = settings_.ownShapes[index];
    if (!own.definition.mesh) {
        throw ModelError(own.definition.location, "this shape's file has not been loaded");
    }
    const OwnShape& mesh = *own.definition.mesh;
    const float stored = toStored(std::abs(size) * own.scale / mesh.longestSide);
    const glm::dmat3 rotation = state.rotation();
    part_.addShape({glm::vec3(state.position), stored, glm::quat_cast(glm::mat3(rotation)),
                    static_cast<float>(state.reach), state.color, state.anchor.joint, ownMesh(index, own.foliage)});
    ++totals.shapes;
    totals.reach = std::max(totals.reach, state.reach);
    for (const glm::vec3& point : mesh.extremes) {
        totals.shapeBounds.add(state.position + rotation * glm::dvec3(point) * double{stored});
    }
}

void Turtle::addShape(ShapeId shape, double size) {
    if (shape >= firstOwnShape) {
        addOwnShape(shape - firstOwnShape, size);
        return;
    }
    const bool round = shapeTable()[shape].round();
    const float stored = toStored(std::abs(size) * (round ? 1 : settings_.leafSize));
    part_.addShape({glm::vec3(state.position), stored, glm::quat_cast(glm::mat3(state.rotation())),
                    static_cast<float>(state.reach), state.color, state.anchor.joint, shape});
    ++totals.shapes;
    totals.reach = std::max(totals.reach, state.reach);
    const double radius = stored / 2.0;
    const glm::dvec3 centre = state.position + state.heading * (round ? 0 : radius);
    totals.shapeBounds.add(BoundsBuilder{centre - radius, centre + radius});
}

void Turtle::recordVertex() {
    if (inPolygon()) {
        if (vertices_.size() >= polygonPool_.maxVertices()) {
            throw OverLimit{};
        }
        vertices_.push_back(state.position);
    }
}

void Turtle::closePolygon() {
    if (!inPolygon()) {
        return;
    }
    const OpenPolygon open = polygons_.back();
    polygons_.pop_back();
    const auto corners = std::span(vertices_).subspan(open.firstVertex);
    totals.polygons += corners.size() >= 3 ? 1 : 0;
    double size = 0;
    for (const glm::dvec3& corner : corners) {
        size = std::max(size, glm::distance(corner, corners.front()));
    }
    outline_.clear();
    for (std::size_t index = 0; index < corners.size() && size > 0; ++index) {
        // In the turtle's own axes and at unit size, a leaf is the same wherever it grows.
        const glm::vec3 vertex = snapped((corners[index] - corners.front()) * open.rotation / size);
        if (outline_.empty() || vertex != outline_.back()) {
            outline_.push_back(vertex);
        }
    }
    if (outline_.size() > 1 && outline_.back() == outline_.front()) {
        outline_.pop_back();
    }
    if (outline_.size() >= 3) {
        part_.addShape({glm::vec3(corners.front()), toStored(size), glm::quat_cast(glm::mat3(open.rotation)),
                        static_cast<float>(open.reach), state.color, open.joint, polygonPool_.add(outline_)});
        totals.reach = std::max(totals.reach, open.reach);
        for (const glm::dvec3& corner : corners) {
            totals.shapeBounds.add(corner);
        }
    }
    vertices_.resize(open.firstVertex);
}

} // namespace linden
