// The cubic B-splines that a view file names: functions, curves in space, and contours.
#pragma once

#include "cpfg/job.hpp"

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <span>

namespace linden::cpfg {

/// The weights of four control points, `t` of the way through a span.
glm::dvec4 bSplineWeights(double t);
glm::dvec4 bezierWeights(double t);

struct SplineFunction {
    std::string name;
    /// With none, the function is 0.
    std::vector<glm::dvec3> points;
    /// Evenly spaced values to join by straight lines, if the file asks for that.
    std::vector<double> samples;

    [[nodiscard]] double at(double x) const;
};

struct SpaceCurve {
    enum class Basis : std::uint8_t { Uniform, Clamped, Bezier };

    Basis basis = Basis::Uniform;
    std::vector<glm::dvec3> points{4, glm::dvec3{0}};
    /// The arc length up to evenly spaced values of the parameter.
    std::vector<double> lengths{0, 0};

    /// The point at a share of its length.
    [[nodiscard]] glm::dvec3 at(double share) const;
    [[nodiscard]] glm::dvec3 atParameter(double t) const;
    void measure(int samples);
};

/// The cross-section of a generalised cylinder.
struct ContourCurve {
    SpaceCurve curve;
    bool closed = true;

    /// `sides + 1` points, evenly spaced along it.
    [[nodiscard]] std::vector<glm::dvec3> outline(int sides) const;
};

/// These throw ModelError for a damaged file.
SplineFunction readFunction(CpfgJob& job, FileId file, int samples);
std::vector<SplineFunction> readFunctionSet(CpfgJob& job, FileId file);
SpaceCurve readCurve(CpfgJob& job, FileId file, int samples);
ContourCurve readContour(CpfgJob& job, FileId file);

} // namespace linden::cpfg
