#include "turtle/turtle.hpp"

#include "base/lanes.hpp"
#include "model/shape_bounds.hpp"

namespace linden {
namespace {

/// Rounds away the noise that tells copies of one outline apart. Adding zero turns -0 into 0.
glm::vec3 snapped(const glm::dvec3& point) {
    constexpr double grid = 1 << 21U;
    return glm::vec3(glm::floor(point * grid + 0.5) / grid + 0.0);
}

} // namespace

std::uint32_t Turtle::jointHere() {
    if (!pen.anchor.detached) {
        return pen.anchor.joint;
    }
    return sketch_.addJoint(Joint{glm::vec3(pen.position), static_cast<float>(pen.reach),
                                  widthOf(pen, settings_, pen.step), pen.color, pen.anchor.joint, JointKind::Move,
                                  noJoint});
}

void Turtle::drawTwig(const Twig& twig) {
    const std::uint32_t start = pen.anchor.joint;
    const auto offset = static_cast<std::uint32_t>(sketch_.joints.size() - 1);
    const glm::dmat3 rotation = pen.rotation();
    const glm::dmat3 scaled = rotation * pen.step;
    const double step = std::abs(pen.step);
    // Each node is two pairs of doubles: x and y, then z and reach.
    const auto xy = [](const glm::dvec3& vector) { return Doubles{vector.x, vector.y}; };
    Doubles lowXy = minLanes(xy(tally.bounds.min), xy(pen.position));
    Doubles highXy = maxLanes(xy(tally.bounds.max), xy(pen.position));
    Doubles lowZ{std::min(tally.bounds.min.z, pen.position.z), 0};
    Doubles highZ{std::max(tally.bounds.max.z, pen.position.z), tally.reach};
    const Doubles originXy = xy(pen.position);
    const Doubles originZ{pen.position.z, pen.reach};
    const float width = pen.width;
    const float color = pen.color;
    Joint* place = sketch_.addJoints(twig.nodes.size());
    for (const Twig::Node& node : twig.nodes) {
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
    twig.leads.forEach(pen.anchor.onAxis, [&](Leads::Lead lead, bool onAxis) {
        sketch_.link(start, {pen.width, lead.joint + offset}, onAxis);
    });
    tally.bounds = {{lowXy[0], lowXy[1], lowZ[0]}, {highXy[0], highXy[1], highZ[0]}};
    tally.reach = highZ[1];
    tally.segments += twig.nodes.size();
    tally.length += step * static_cast<double>(twig.nodes.size());
    tally.branches |= twig.branches || inBranch();

    pen.position += scaled * twig.end.position;
    pen.reach += step * twig.end.reach;
    if (twig.end.anchor.joint != 0) {
        pen.anchor = {twig.end.anchor.joint + offset};
    }
    if (twig.turns) {
        pen.heading = rotation * twig.end.heading;
        pen.left = rotation * twig.end.left;
        pen.up = rotation * twig.end.up;
    }
}

void Turtle::deepen() {
    const std::size_t depth = saved_.size();
    if (depth == maxNesting) {
        throw OverLimit{};
    }
    saved_.resize(std::min(maxNesting, 2 * depth + 8));
    top_ = saved_.data() + depth;
}

std::uint32_t Turtle::startStroke(float width) {
    tally.bounds.add(pen.position);
    if (pen.anchor.placement != noPlacement) {
        sketch_.sequels[pen.anchor.placement].offer({width}, pen.anchor.onAxis);
    }
    return jointHere();
}

void Turtle::decorate(const Item& item, const double* arguments) {
    switch (item.action) {
    case Action::Move:
        moveWithoutDrawing(pen, lengthOf(pen, item, arguments));
        recordVertex();
        break;
    case Action::MoveOffPolygon:
        moveWithoutDrawing(pen, lengthOf(pen, item, arguments));
        break;
    case Action::OpenPolygon:
        if (polygons_.size() == maxNesting) {
            throw OverLimit{};
        }
        polygons_.push_back({pen.rotation(), pen.reach, pen.anchor.joint, vertices_.size()});
        break;
    case Action::Vertex:
        recordVertex();
        break;
    case Action::ClosePolygon:
        closePolygon();
        break;
    default:
        addShape(static_cast<ShapeKind>(item.variant), lengthOf(pen, item, arguments));
    }
}

void Turtle::addShape(ShapeKind kind, double size) {
    const auto mesh = static_cast<MeshId>(kind);
    const float stored = toStored(std::abs(size) * (isBall(mesh) ? 1 : settings_.leafSize));
    sketch_.addShape({glm::vec3(pen.position), stored, glm::quat_cast(glm::mat3(pen.rotation())),
                      static_cast<float>(pen.reach), pen.color, pen.anchor.joint, mesh});
    ++tally.shapes;
    tally.reach = std::max(tally.reach, pen.reach);
    const double radius = stored / 2.0;
    const glm::dvec3 centre = pen.position + pen.heading * (isBall(mesh) ? 0 : radius);
    tally.shapeBounds.add(Span{centre - radius, centre + radius});
}

void Turtle::recordVertex() {
    if (inPolygon()) {
        if (vertices_.size() >= outlines_.mostVertices()) {
            throw OverLimit{};
        }
        vertices_.push_back(pen.position);
    }
}

void Turtle::closePolygon() {
    if (!inPolygon()) {
        return;
    }
    const OpenPolygon open = polygons_.back();
    polygons_.pop_back();
    const auto corners = std::span(vertices_).subspan(open.firstVertex);
    tally.polygons += corners.size() >= 3 ? 1 : 0;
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
        sketch_.addShape({glm::vec3(corners.front()), toStored(size), glm::quat_cast(glm::mat3(open.rotation)),
                          static_cast<float>(open.reach), pen.color, open.joint, outlines_.add(outline_)});
        tally.reach = std::max(tally.reach, open.reach);
        for (const glm::dvec3& corner : corners) {
            tally.shapeBounds.add(corner);
        }
    }
    vertices_.resize(open.firstVertex);
}

} // namespace linden
