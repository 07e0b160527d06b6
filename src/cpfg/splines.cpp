#include "cpfg/splines.hpp"

#include "cpfg/fields.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <array>
#include <cmath>

namespace linden::cpfg {
namespace {

constexpr int maxControlPoints = 10'000;
constexpr int maxSplineSamples = 100'000;
constexpr int maxRepeats = 10;

/// Also for what is not a number.
double withinUnit(double x) {
    return x > 0 ? std::min(x, 1.0) : 0;
}

/// De Boor's algorithm, with evenly spaced knots that are repeated at both ends.
glm::dvec3 clampedBSpline(std::span<const glm::dvec3> points, double t) {
    const int spans = static_cast<int>(points.size()) - 3;
    const double u = t * spans;
    const int span = std::min(static_cast<int>(u), spans - 1);
    const auto knot = [&](int index) { return std::clamp(index - 3, 0, spans); };
    std::array<glm::dvec3, 4> blend{points[span], points[span + 1], points[span + 2], points[span + 3]};
    for (int level = 1; level <= 3; ++level) {
        for (int i = 3; i >= level; --i) {
            const int from = knot(span + i);
            blend[i] = glm::mix(blend[i - 1], blend[i], (u - from) / (knot(span + i + 4 - level) - from));
        }
    }
    return blend[3];
}

/// Passes over the lines of a header up to the one that starts with `label`.
void skipToLabel(FieldReader& in, std::string_view label) {
    while (!in.done() && !FieldReader(in).accept(label)) {
        in.line();
    }
    in.expect(label);
}

/// A line of coordinates, perhaps followed by how often the point is repeated.
void readControlPoint(CpfgJob& job, FieldReader& in, int dimensions, std::vector<glm::dvec3>& points) {
    const TextPlace start = in.place();
    FieldReader line(job, in.line(), start);
    glm::dvec3 point{0};
    for (int axis = 0; axis < dimensions; ++axis) {
        point[axis] = static_cast<float>(line.number());
    }
    points.insert(points.end(), line.done() ? 1 : line.count(0, maxRepeats, "repeats"), point);
}

void requireFourPoints(FieldReader& in, const std::vector<glm::dvec3>& points) {
    if (points.size() < 4) {
        in.fail("a spline needs at least 4 points");
    }
}

SplineFunction readOneFunction(CpfgJob& job, FieldReader& in, int samples) {
    SplineFunction function;
    if (!in.accept("range:")) {
        in.expect("fver");
        skipToLabel(in, "name:");
        function.name = FieldReader(job, in.line(), {}).word();
        in.expect("samples:");
        samples = toInt(in.number());
    }
    skipToLabel(in, "points:");
    for (int left = in.count(1, maxControlPoints, "points"); left > 0; --left) {
        readControlPoint(job, in, 2, function.points);
    }
    requireFourPoints(in, function.points);
    std::vector<double> values(samples > 2 ? std::min(samples, maxSplineSamples) : 0);
    job.spend(200 * values.size());
    job.keep(values.size() * sizeof(double) + function.points.size() * sizeof(glm::dvec3));
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = function.at(static_cast<double>(i) / static_cast<double>(values.size() - 1));
    }
    function.samples = std::move(values);
    return function;
}

void closeLoop(std::vector<glm::dvec3>& points) {
    for (std::size_t i = 0; i < 3; ++i) {
        points.push_back(glm::dvec3(points[i]));
    }
}

void measureWithinLimits(CpfgJob& job, SpaceCurve& curve, int samples) {
    samples = std::clamp(samples, 2, maxSplineSamples);
    job.spend(std::uint64_t{20} * samples);
    job.keep(samples * sizeof(double) + curve.points.size() * sizeof(glm::dvec3));
    curve.measure(samples);
}

} // namespace

glm::dvec4 bSplineWeights(double t) {
    const double s = 1 - t;
    return glm::dvec4{s * s * s, (3 * t - 6) * t * t + 4, (3 * s - 6) * s * s + 4, t * t * t} / 6.0;
}

glm::dvec4 bezierWeights(double t) {
    const double s = 1 - t;
    return {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
}

double SplineFunction::at(double x) const {
    x = withinUnit(x);
    if (!samples.empty()) {
        const double place = x * static_cast<double>(samples.size() - 1);
        const std::size_t below = std::min(static_cast<std::size_t>(place), samples.size() - 2);
        return glm::mix(samples[below], samples[below + 1], place - static_cast<double>(below));
    }
    // cpfg stops halving this early, and models' lengths depend on it.
    constexpr double tolerance = 0.001;
    constexpr int maxHalvings = 40;
    glm::dvec3 point{0};
    double t = 0.5;
    for (int halving = 0; halving < maxHalvings && !points.empty(); ++halving) {
        point = clampedBSpline(points, t);
        if (std::abs(point.x - x) <= tolerance) {
            break;
        }
        t += std::ldexp(point.x > x ? -0.25 : 0.25, -halving);
    }
    return point.y;
}

glm::dvec3 SpaceCurve::atParameter(double t) const {
    if (basis == Basis::Clamped) {
        return clampedBSpline(points, t);
    }
    const std::size_t stride = basis == Basis::Bezier ? 3 : 1;
    const std::size_t spans = (points.size() - 4) / stride + 1;
    const double place = t * static_cast<double>(spans);
    const std::size_t span = std::min(static_cast<std::size_t>(place), spans - 1);
    const glm::dvec4 w = (basis == Basis::Bezier ? bezierWeights : bSplineWeights)(place - static_cast<double>(span));
    const glm::dvec3* p = &points[span * stride];
    return p[0] * w[0] + p[1] * w[1] + p[2] * w[2] + p[3] * w[3];
}

void SpaceCurve::measure(int samples) {
    lengths = {0};
    glm::dvec3 last = atParameter(0);
    for (int i = 1; i < samples; ++i) {
        const glm::dvec3 point = atParameter(i / (samples - 1.0));
        lengths.push_back(lengths.back() + glm::distance(last, point));
        last = point;
    }
}

glm::dvec3 SpaceCurve::at(double share) const {
    const double length = withinUnit(share) * lengths.back();
    const auto above = std::upper_bound(lengths.begin() + 1, lengths.end() - 1, length);
    const double within = *above > above[-1] ? (length - above[-1]) / (*above - above[-1]) : 0;
    const auto below = static_cast<double>(above - lengths.begin() - 1);
    return atParameter(withinUnit((below + within) / static_cast<double>(lengths.size() - 1)));
}

std::vector<glm::dvec3> ContourCurve::outline(int sides) const {
    // A closed contour is turned to start on the X axis.
    const glm::dvec3 start = curve.at(0);
    const double turn = closed && std::hypot(start.x, start.y) > 3e-5 ? std::atan2(start.y, start.x) : 0;
    const double cos = std::cos(turn);
    const double sin = std::sin(turn);
    std::vector<glm::dvec3> points;
    for (int i = 0; i <= sides; ++i) {
        const glm::dvec3 point = curve.at(static_cast<double>(i) / sides);
        points.emplace_back(point.x * cos + point.y * sin, point.y * cos - point.x * sin, point.z);
    }
    return points;
}

SplineFunction readFunction(CpfgJob& job, FileId file, int samples) {
    FieldReader in(job, file);
    return readOneFunction(job, in, samples);
}

std::vector<SplineFunction> readFunctionSet(CpfgJob& job, FileId file) {
    FieldReader in(job, file);
    in.expect("funcgalleryver");
    skipToLabel(in, "items:");
    std::vector<SplineFunction> functions;
    for (int left = in.count(0, 1000, "functions"); left > 0; --left) {
        functions.push_back(readOneFunction(job, in, 0));
    }
    return functions;
}

SpaceCurve readCurve(CpfgJob& job, FileId file, int samples) {
    FieldReader in(job, file);
    skipToLabel(in, "points:");
    SpaceCurve curve{.points = {}};
    int dimensions = 2;
    std::string_view type;
    for (int left = in.count(1, maxControlPoints, "points"); left > 0;) {
        if (in.accept("dimension:") || in.accept("dim:")) {
            dimensions = std::min(in.count(2, 4, "dimensions"), 3);
        } else if (in.accept("type:")) {
            type = in.word();
        } else if (in.accept("range:")) {
            in.line();
        } else {
            readControlPoint(job, in, dimensions, curve.points);
            --left;
        }
    }
    std::vector<glm::dvec3>& points = curve.points;
    if (type == "bezier-surface") {
        job.fail({file}, "this file holds a surface, and 'curve:' can only read a curve");
    }
    if (type == "bspline-closed" && points.size() >= 3) {
        closeLoop(points);
    } else if (type == "bspline-phantom" && points.size() >= 2) {
        points.insert(points.begin(), 2.0 * points[0] - points[1]);
        points.push_back(2.0 * points.back() - points[points.size() - 2]);
    } else if (type == "bezier" || type == "bspline-endpoint") {
        curve.basis = type == "bezier" ? SpaceCurve::Basis::Bezier : SpaceCurve::Basis::Clamped;
    }
    requireFourPoints(in, points);
    measureWithinLimits(job, curve, samples);
    return curve;
}

ContourCurve readContour(CpfgJob& job, FileId file) {
    FieldReader in(job, file);
    ContourCurve contour{{.points = {}}};
    std::vector<glm::dvec3>& points = contour.curve.points;
    if (in.accept("cver")) {
        skipToLabel(in, "points:");
        const int count = in.count(1, maxControlPoints, "points");
        skipToLabel(in, "type:");
        contour.closed = !in.word().starts_with('o');
        while (!in.done() && !FieldReader(in).maybeNumber()) {
            in.line();
        }
        for (int i = 0; i < count; ++i) {
            readControlPoint(job, in, 3, points);
        }
    } else {
        const int count = in.count(1, maxControlPoints, "points");
        const int dimensions = in.count(2, 3, "dimensions");
        contour.closed = in.word() == "closed";
        for (int i = 0; i < count; ++i) {
            points.push_back(dimensions == 3 ? in.point() : glm::dvec3{in.number(), in.number(), 0});
        }
    }
    if (contour.closed && points.size() >= 3) {
        closeLoop(points);
    }
    requireFourPoints(in, points);
    constexpr int samplesPerSpan = 10;
    measureWithinLimits(job, contour.curve, samplesPerSpan * (static_cast<int>(points.size()) - 3) + 1);
    return contour;
}

} // namespace linden::cpfg
