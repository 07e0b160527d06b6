#pragma once

#include "cpfg/sweep.hpp"

namespace linden::cpfg {

/// Puts the turtle's marks into a drawing, and counts them.
class DrawingPen {
public:
    DrawingPen(CpfgJob& job, const ViewFile& view, CpfgDrawing& drawing) : job_(job), view_(view), drawing_(drawing) {}

    /// The module that is being drawn.
    std::uint32_t origin = 0;
    void setDepth(std::size_t depth);

    /// From where the turtle stands. It stays open to a change of width until `endLine`.
    void segment(CpfgTurtleState& turtle, double length);
    void endLine(const TurtleFrame& turtle);
    void sphere(const CpfgTurtleState& turtle, double diameter);
    /// A ring if it has a rim. It faces +Z, or lies in the turtle's H-L plane.
    void disc(const CpfgTurtleState& turtle, double diameter, std::optional<double> rim, bool facing);
    void surface(const CpfgTurtleState& turtle, const SurfaceShape& shape, const glm::dvec3& scale);
    void patch(const CpfgTurtleState& turtle, PatchPoints points, PatchBasis basis, glm::ivec2 steps);
    void span(CpfgTurtleState& turtle, const SweptSpan& swept);

    void openPolygon() {
        polygons_.emplace_back();
        job_.checkRoom(polygons_.size() * sizeof(OpenOutline));
    }
    [[nodiscard]] bool inPolygon() const { return !polygons_.empty(); }
    void addVertex(const CpfgTurtleState& turtle);
    void closePolygon();

    void finish(const TurtleFrame& turtle);

private:
    struct OpenOutline {
        /// At its first vertex, which gives it its colour.
        TurtleFrame frame;
        std::uint32_t anchor = noMark;
        std::vector<glm::vec3> points;
    };

    Mark& add(MarkKind kind, const TurtleFrame& frame, std::uint32_t anchor);
    std::uint32_t addLine(const TurtleFrame& from, const glm::dvec3& end, double endWidth, std::uint32_t anchor);
    std::uint32_t addSheet(SheetMesh mesh);
    [[nodiscard]] std::uint32_t lastMark() const { return static_cast<std::uint32_t>(drawing_.marks.size() - 1); }
    void coverWithTexture(SheetMesh& mesh, const SurfaceShape& shape) const;

    CpfgJob& job_;
    const ViewFile& view_;
    CpfgDrawing& drawing_;
    std::uint32_t depth_ = 0;
    std::uint32_t leastDepth_ = 0;
    std::uint32_t openLine_ = noMark;
    std::vector<OpenOutline> polygons_;
    SpanMesher mesher_;
    /// By the piece, its proportions and whether one texture covers it all; and by the hole of a disc.
    std::map<std::tuple<const SurfaceShape::Piece*, std::array<float, 3>, bool>, std::uint32_t> surfaceSheets_;
    std::map<float, std::uint32_t> discSheets_;
};

} // namespace linden::cpfg
