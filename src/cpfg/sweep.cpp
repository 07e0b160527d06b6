#include "cpfg/sweep.hpp"

namespace linden::cpfg {
namespace {

constexpr double shortestSpan = 1e-5;

template <class Vector>
struct HermiteCurve {
    Vector start;
    Vector startTangent;
    Vector end;
    Vector endTangent;

    [[nodiscard]] Vector at(double t) const {
        const double s = 1 - t;
        return start + (end - start) * (t * t * (3 - 2 * t)) + (startTangent * s - endTangent * t) * (s * t);
    }
    [[nodiscard]] Vector slopeAt(double t) const {
        const double s = 1 - t;
        return (end - start) * (6 * s * t) + startTangent * (s * (1 - 3 * t)) + endTangent * (t * (3 * t - 2));
    }
};

void aimAlong(TurtleFrame& frame, const glm::dvec3& tangent) {
    if (glm::length(tangent) > 1e-7) {
        const glm::dvec3 before = frame.heading;
        frame.heading = glm::normalize(tangent);
        frame.carryUp(before, frame.up);
    }
}

/// Where a B-spline passes the middle one of three control points.
TurtleFrame knotOf(const TurtleFrame& before, TurtleFrame middle, const TurtleFrame& after) {
    middle.position = (before.position + 4.0 * middle.position + after.position) / 6.0;
    aimAlong(middle, after.position - before.position);
    return middle;
}

/// The radius, in y, against the parameter of the span, in x.
HermiteCurve<glm::dvec2> profileOf(const TurtleFrame& from, const TurtleFrame& to, double chord) {
    const auto tangent = [&](glm::dvec2 given) {
        given.y *= to.scalesRadiusTangents ? chord : 1;
        return given != glm::dvec2{0} ? given : glm::dvec2{1, (to.width - from.width) / 2};
    };
    return {{0, from.width / 2}, tangent(from.radiusTangents[1]), {1, to.width / 2}, tangent(to.radiusTangents[0])};
}

SweptSpan sliceSpan(const TurtleFrame& from, const TurtleFrame& to, const HermiteCurve<glm::dvec3>& path, int slices,
                    const ViewFile& view) {
    TurtleFrame untwisted = to;
    untwisted.carryUp(from.heading, from.up);
    const double twist = std::atan2(glm::dot(to.up, untwisted.left), glm::dot(to.up, untwisted.up));
    const HermiteCurve<glm::dvec2> profile = profileOf(from, to, glm::distance(from.position, to.position));

    SweptSpan span{{from}, {0}};
    for (int slice = 1; slice <= slices; ++slice) {
        const glm::dvec2 place = profile.at(static_cast<double>(slice) / slices);
        TurtleFrame section = to;
        if (slice < slices) {
            section.position = path.at(place.x);
            section.width = 2 * place.y;
            aimAlong(section, path.slopeAt(place.x));
            section.carryUp(from.heading, from.up);
            turnToward(section.up, section.left, {std::sin(twist * place.x), std::cos(twist * place.x)});
        }
        const TurtleFrame& last = span.sections.back();
        const double length = glm::distance(last.position, section.position);
        section.reach = glm::mix(from.reach, to.reach, static_cast<double>(slice) / slices);
        section.textureRepeats = last.textureRepeats + textureAdvance(view, from.texture, section.width, length);
        span.sections.push_back(section);
        span.blends.push_back(place.x);
    }
    return span;
}

} // namespace

SweptSpan addControlPoint(Sweep& sweep, TurtleFrame point, int slices, const ViewFile& view) {
    const std::size_t needed = sweep.bSpline ? 3 : 1;
    if (sweep.closed && sweep.first.size() < needed) {
        sweep.first.push_back(point);
    }
    std::vector<TurtleFrame>& recent = sweep.recent;
    if (recent.size() < needed) {
        recent.push_back(point);
        return {};
    }
    const TurtleFrame from =
        sweep.reached.value_or(sweep.bSpline ? knotOf(recent[0], recent[1], recent[2]) : recent[0]);
    TurtleFrame to = sweep.bSpline ? knotOf(recent[1], recent[2], point) : point;
    if (!view.twistsCylinders) {
        to.carryUp(from.heading, from.up);
    }
    const double chord = glm::distance(from.position, to.position);
    HermiteCurve<glm::dvec3> path{from.position, from.heading * (chord * from.tangents[1]), to.position,
                                  to.heading * (chord * to.tangents[0])};
    if (sweep.bSpline) {
        path.startTangent = (recent[2].position - recent[0].position) / 2.0;
        path.endTangent = (point.position - recent[1].position) / 2.0;
    }
    SweptSpan span = chord >= shortestSpan ? sliceSpan(from, to, path, slices, view) : SweptSpan{};
    sweep.reached = span.sections.empty() ? to : span.sections.back();
    recent.erase(recent.begin());
    recent.push_back(point);
    return span;
}

const std::vector<glm::dvec3>& SpanMesher::outlineOf(const ContourCurve* contour, int sides, CpfgJob& job) {
    std::vector<glm::dvec3>& outline = outlines_[{contour, sides}];
    if (outline.empty()) {
        job.keep(sides * sizeof(glm::dvec3));
        for (int side = 0; side <= sides && contour == nullptr; ++side) {
            const SinCos angle = sinCosDegrees(360.0 * side / sides);
            outline.emplace_back(angle.cos, angle.sin, 0);
        }
        outline = contour != nullptr ? contour->outline(sides) : outline;
    }
    return outline;
}

SheetMesh SpanMesher::meshOf(const SweptSpan& span, CpfgJob& job) {
    const TurtleFrame& from = span.sections.front();
    const TurtleFrame& to = span.sections.back();
    const std::vector<glm::dvec3>& first = outlineOf(from.contour, from.sides, job);
    const std::vector<glm::dvec3>& last = outlineOf(to.contour, from.sides, job);
    const std::size_t rows = span.sections.size();
    const std::size_t columns = first.size();
    job.spend(30 * rows * columns);

    std::vector<glm::dvec3> points;
    points.reserve(rows * columns);
    SheetMesh mesh;
    mesh.points.reserve(rows * columns);
    mesh.normals.reserve(rows * columns);
    mesh.uvs.reserve(rows * columns);
    mesh.triangles.reserve(6 * rows * columns);
    for (std::size_t row = 0; row < rows; ++row) {
        const TurtleFrame& section = span.sections[row];
        const glm::dmat3 axes = glm::dmat3{section.up, -section.left, section.heading} * (section.width / 2);
        for (std::size_t column = 0; column < columns; ++column) {
            points.push_back(section.position - from.position +
                             axes * glm::mix(first[column], last[column], span.blends[row]));
            mesh.uvs.emplace_back(1 - static_cast<double>(column) / from.sides,
                                  section.textureRepeats - std::floor(from.textureRepeats));
        }
    }
    const bool closed = from.contour == nullptr || from.contour->closed;
    for (std::size_t index = 0; index < points.size(); ++index) {
        const std::size_t row = index / columns;
        const std::size_t column = index % columns;
        const std::size_t before = column > 0 ? index - 1 : index + (closed ? columns - 2 : 0);
        const std::size_t after = column + 1 < columns ? index + 1 : index - (closed ? columns - 2 : 0);
        const glm::dvec3 along =
            points[row + 1 < rows ? index + columns : index] - points[row > 0 ? index - columns : index];
        const glm::dvec3 normal = glm::cross(points[after] - points[before], along);
        mesh.points.emplace_back(points[index]);
        mesh.normals.emplace_back(glm::length(normal) > 0 ? glm::normalize(normal) : normal);
    }
    mesh.joinGrid(rows, columns);
    return mesh;
}

} // namespace linden::cpfg
