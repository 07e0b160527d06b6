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

void Turtle::drawPrebuilt(const PrebuiltSuccessor& prebuilt) {
    const std::uint32_t start = state.anchor.joint;
    const auto offset = static_cast<std::uint32_t>(part_.joints.size() - 1);
    const glm::dmat3 rotation = state.rotation();
    const glm::dmat3 scaled = rotation * state.step;
    const double step = std::abs(state.step);
    // Each node is two pairs of doubles: x and y, then z and reach.
    const auto xy = [](const glm::dvec3& vector) { return Doubles{vector.x, vector.y}; };
    Doubles lowXy = minLanes(xy(totals.bounds.min), xy(state.position));
    Doubles highXy = maxLanes(xy(totals.bounds.max), xy(state.position));
    Doubles lowZ{std::min(totals.bounds.min.z, state.position.z), 0};
    Doubles highZ{std::max(totals.bounds.max.z, state.position.z), totals.reach};
    const Doubles originXy = xy(state.position);
    const Doubles originZ{state.position.z, state.reach};
    const float width = state.width;
    const float color = state.color;
    Joint* place = part_.addJoints(prebuilt.nodes.size());
    for (const PrebuiltSuccessor::Node& node : prebuilt.nodes) {
        const glm::dvec3& at = node.position;
        const Doubles first = originXy + (xy(scaled[0]) * at.x + xy(scaled[1]) * at.y + xy(scaled[2]) * at.z);
        const Doubles second = originZ + (Doubles{scaled[0].z, 0} * at.x + Doubles{scaled[1].z, 0} * at.y +
                                          Doubles{scaled[2].z, step} * Doubles{at.z, node.reach});
        *place++ = Joint{{first[0], first[1], second[0]},
                         static_cast<float>(second[1]),
                         width,
                         color,
                         node.parent == 0 ? start : node.parent + offset,
                         JointKind::Segment,
                         std::min(node.next + offset, noJoint)};
        lowXy = minLanes(lowXy, first);
        highXy = maxLanes(highXy, first);
        lowZ = minLanes(lowZ, second);
        highZ = maxLanes(highZ, second);
    }
    prebuilt.continuations.forEach(state.anchor.onAxis, [&](Continuations::Candidate candidate, bool onAxis) {
        part_.link(start, {state.width, candidate.joint + offset}, onAxis);
    });
    totals.bounds = {{lowXy[0], lowXy[1], lowZ[0]}, {highXy[0], highXy[1], highZ[0]}};
    totals.reach = highZ[1];
    totals.segments += prebuilt.nodes.size();
    totals.length += step * static_cast<double>(prebuilt.nodes.size());
    totals.branches |= prebuilt.branches || inBranch();

    state.position += scaled * prebuilt.end.position;
    state.reach += step * prebuilt.end.reach;
    if (prebuilt.end.anchor.joint != 0) {
        state.anchor = {prebuilt.end.anchor.joint + offset};
    }
    if (prebuilt.turns) {
        state.heading = rotation * prebuilt.end.heading;
        state.left = rotation * prebuilt.end.left;
        state.up = rotation * prebuilt.end.up;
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
