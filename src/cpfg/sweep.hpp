// Generalised cylinders: a contour swept along a spline through the turtle's control points.
#pragma once

#include "cpfg/turtle_frame.hpp"

namespace linden::cpfg {

struct Sweep {
    bool bSpline = false;
    bool closed = false;
    /// `F` and `f` add control points.
    bool followsMoves = true;
    int slices = 4;
    /// The last control points, of which a B-spline needs three, and the first ones, which close a loop.
    std::vector<TurtleFrame> recent;
    std::vector<TurtleFrame> first;
    /// Where the last span ended.
    std::optional<TurtleFrame> reached;
};

/// The cross-sections of one span, from its start to its end. Each has its own width.
struct SweptSpan {
    std::vector<TurtleFrame> sections;
    /// For each, how far the span's first contour has turned into its last.
    std::vector<double> blends;
};

/// Returns the span that the point completes; it has no sections if there is none, or if it has no length.
SweptSpan addControlPoint(Sweep& sweep, TurtleFrame point, int slices, const ViewFile& view);

/// Makes the surfaces of spans, and keeps the contours that it has sampled.
class SpanMesher {
public:
    /// Its points are relative to the start of the span.
    SheetMesh meshOf(const SweptSpan& span, CpfgJob& job);

private:
    const std::vector<glm::dvec3>& outlineOf(const ContourCurve* contour, int sides, CpfgJob& job);

    std::map<std::pair<const ContourCurve*, int>, std::vector<glm::dvec3>> outlines_;
};

} // namespace linden::cpfg
