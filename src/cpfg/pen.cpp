#include "cpfg/pen.hpp"

#include "cpfg/sheets.hpp"

#include <utility>

namespace linden::cpfg {
namespace {

/// A round span is drawn as Linden's own tubes if it is no wider than this share of its length.
constexpr double slenderSpan = 0.5;
constexpr int leastRoundSides = 6;

/// Maps the box around `all` in X and Y to the whole of a texture.
void mapFlat(SheetMesh& mesh, std::span<const glm::vec3> all) {
    glm::vec2 low{HUGE_VALF};
    glm::vec2 high{-HUGE_VALF};
    for (const glm::vec2 point : all) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    mesh.uvs.clear();
    for (const glm::vec2 point : mesh.points) {
        mesh.uvs.push_back((point - low) / glm::max(high - low, 1e-20F));
    }
}

} // namespace

void DrawingPen::setDepth(std::size_t depth) {
    depth_ = static_cast<std::uint32_t>(depth);
    leastDepth_ = std::min(leastDepth_, depth_);
}

Mark& DrawingPen::add(MarkKind kind, const TurtleFrame& frame, std::uint32_t anchor) {
    // With its joints in the Model. A deque needs no room to grow.
    job_.keep((sizeof(Mark) + 4 * sizeof(Joint)) / 3);
    const std::uint32_t least = std::exchange(leastDepth_, depth_);
    return drawing_.marks.emplace_back(Mark{kind, frame.texture, frame.color, frame.color, anchor, origin, depth_,
                                            least, static_cast<float>(frame.reach), frame.position});
}

std::uint32_t DrawingPen::addLine(const TurtleFrame& from, const glm::dvec3& end, double endWidth,
                                  std::uint32_t anchor) {
    Mark& line = add(MarkKind::Line, from, anchor);
    line.size = static_cast<float>(std::abs(from.width));
    line.end = end;
    line.endWidth = static_cast<float>(std::abs(endWidth));
    if (from.texture != 0) {
        line.textureRepeats = static_cast<float>(glm::fract(from.textureRepeats));
        line.rotation = glm::quat_cast(glm::mat3(from.axes()));
    }
    return lastMark();
}

std::uint32_t DrawingPen::addSheet(SheetMesh mesh) {
    job_.keep(mesh.bytes());
    drawing_.sheets.push_back(std::move(mesh));
    return static_cast<std::uint32_t>(drawing_.sheets.size() - 1);
}

void DrawingPen::segment(CpfgTurtleState& turtle, double length) {
    const glm::dvec3 end = turtle.position + turtle.heading * length;
    ModelStats& stats = drawing_.stats;
    ++stats.segments;
    stats.length += std::abs(length);
    const Box before = stats.bounds.value_or(Box{end, end});
    stats.bounds =
        Box{glm::min(before.min, glm::min(turtle.position, end)), glm::max(before.max, glm::max(turtle.position, end))};
    if (length != 0) {
        openLine_ = turtle.anchor = addLine(turtle, end, turtle.width, turtle.anchor);
    }
}

void DrawingPen::endLine(const TurtleFrame& turtle) {
    if (openLine_ != noMark && view_.tapered && view_.lineStyle != LineStyle::Pixels) {
        drawing_.marks[openLine_].endWidth = static_cast<float>(std::abs(turtle.width));
    }
    openLine_ = noMark;
}

void DrawingPen::sphere(const CpfgTurtleState& turtle, double diameter) {
    ++drawing_.stats.shapes;
    if (diameter != 0) {
        add(MarkKind::Sphere, turtle, turtle.anchor).size = static_cast<float>(std::abs(diameter));
    }
}

void DrawingPen::disc(const CpfgTurtleState& turtle, double diameter, std::optional<double> rim, bool facing) {
    ++drawing_.stats.shapes;
    if (diameter == 0) {
        return;
    }
    const double outer = std::abs(diameter) + std::abs(rim.value_or(0));
    const auto hole = static_cast<float>(rim ? std::max(1 - 2 * std::abs(*rim) / outer, 0.0) : 0);
    if (!discSheets_.contains(hole)) {
        discSheets_[hole] = addSheet(discMesh(hole));
    }
    Mark& mark = add(MarkKind::Sheet, turtle, turtle.anchor);
    mark.texture = 0;
    mark.size = static_cast<float>(outer);
    mark.sheet = discSheets_[hole];
    mark.rotation = facing ? mark.rotation : glm::quat_cast(glm::mat3(turtle.axes()));
}

void DrawingPen::coverWithTexture(SheetMesh& mesh, const SurfaceShape& shape) const {
    std::vector<glm::vec3> all;
    for (const SurfaceShape::Piece& piece : shape.pieces) {
        all.insert(all.end(), piece.mesh.points.begin(), piece.mesh.points.end());
    }
    job_.spend(all.size());
    mapFlat(mesh, all);
    // cpfg's X is the turtle's left.
    for (glm::vec2& uv : mesh.uvs) {
        uv.x = 1 - uv.x;
    }
}

void DrawingPen::surface(const CpfgTurtleState& turtle, const SurfaceShape& shape, const glm::dvec3& scale) {
    ++drawing_.stats.shapes;
    if (scale.x * scale.y * scale.z == 0) {
        return;
    }
    const double size = std::max({std::abs(scale.x), std::abs(scale.y), std::abs(scale.z)});
    const glm::vec3 proportions = scale / size;
    const int texture = shape.texture != 0 ? view_.usableTexture(shape.texture) : turtle.texture;
    const bool whole = texture != 0 && view_.textures[texture - 1].perSurface;
    for (const SurfaceShape::Piece& piece : shape.pieces) {
        const auto [entry, isNew] =
            surfaceSheets_.try_emplace({&piece, {proportions.x, proportions.y, proportions.z}, whole});
        if (isNew) {
            SheetMesh mesh = piece.mesh;
            if (whole) {
                coverWithTexture(mesh, shape);
            }
            const glm::vec3 p = proportions;
            for (std::size_t i = 0; i < mesh.points.size(); ++i) {
                mesh.points[i] *= p;
                mesh.normals[i] *= glm::vec3{p.y * p.z, p.z * p.x, p.x * p.y};
            }
            entry->second = addSheet(std::move(mesh));
        }
        Mark& mark = add(MarkKind::Sheet, turtle, turtle.anchor);
        mark.texture = texture;
        mark.size = static_cast<float>(size);
        mark.rotation = glm::quat_cast(glm::mat3(turtle.axes()));
        mark.sheet = entry->second;
        mark.piece = &piece;
    }
}

void DrawingPen::patch(const CpfgTurtleState& turtle, PatchPoints points, PatchBasis basis, glm::ivec2 steps) {
    ++drawing_.stats.shapes;
    job_.spend(10'000);
    TurtleFrame corner = turtle;
    corner.position = points[0];
    for (glm::dvec3& point : points) {
        point -= corner.position;
    }
    SheetMesh mesh;
    addPatch(mesh, points, basis, steps);
    add(MarkKind::Sheet, corner, turtle.anchor).sheet = addSheet(std::move(mesh));
}

void DrawingPen::span(CpfgTurtleState& turtle, const SweptSpan& swept) {
    ++drawing_.stats.shapes;
    const TurtleFrame& from = swept.sections.front();
    const TurtleFrame& to = swept.sections.back();
    const double widest = std::ranges::max(swept.sections, {}, &TurtleFrame::width).width;
    const bool plainTube = from.contour == nullptr && to.contour == nullptr && from.texture == 0 &&
                           from.sides >= leastRoundSides &&
                           widest <= slenderSpan * glm::distance(from.position, to.position);
    if (view_.lineStyle == LineStyle::Cylinder && !plainTube) {
        Mark& mark = add(MarkKind::Sheet, from, turtle.anchor);
        mark.sheet = addSheet(mesher_.meshOf(swept, job_));
        mark.laterColor = turtle.color;
        return;
    }
    for (std::size_t i = 1; i < swept.sections.size(); ++i) {
        turtle.anchor =
            addLine(swept.sections[i - 1], swept.sections[i].position, swept.sections[i].width, turtle.anchor);
        drawing_.marks.back().color = from.color;
        drawing_.marks.back().laterColor = turtle.color;
    }
}

void DrawingPen::addVertex(const CpfgTurtleState& turtle) {
    OpenOutline& polygon = polygons_.back();
    if (polygon.points.empty()) {
        polygon.frame = turtle;
        polygon.anchor = turtle.anchor;
    }
    const glm::vec3 point = (turtle.position - polygon.frame.position) * polygon.frame.axes();
    if (polygon.points.empty() || point != polygon.points.back()) {
        job_.keep(sizeof(point));
        polygon.points.push_back(point);
    }
}

void DrawingPen::closePolygon() {
    ++drawing_.stats.polygons;
    OpenOutline polygon = std::move(polygons_.back());
    polygons_.pop_back();
    std::vector<glm::vec3>& points = polygon.points;
    if (points.size() > 2 && glm::length(points.back()) <= 1e-5F * glm::length(points[points.size() - 2])) {
        points.pop_back();
    }
    if (points.size() >= 3) {
        // Cutting it into triangles may take time in proportion to the square.
        job_.spend(points.size() * points.size() / 64);
        SheetMesh mesh{std::move(points)};
        if (polygon.frame.texture != 0) {
            mapFlat(mesh, mesh.points);
        }
        Mark& mark = add(MarkKind::Sheet, polygon.frame, polygon.anchor);
        mark.rotation = glm::quat_cast(glm::mat3(polygon.frame.axes()));
        mark.sheet = addSheet(std::move(mesh));
    }
}

void DrawingPen::finish(const TurtleFrame& turtle) {
    endLine(turtle);
    drawing_.stats.end = turtle.position;
}

} // namespace linden::cpfg
