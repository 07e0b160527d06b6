#include "cpfg/surfaces.hpp"

#include "cpfg/fields.hpp"
#include "cpfg/splines.hpp"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>

namespace linden::cpfg {
namespace {

constexpr int usualPatchSteps = 5;
constexpr int maxPatchSteps = 10;
constexpr std::size_t maxPiecesOfSurface = 256;
constexpr double largestSurface = 1e15;

glm::dvec4 weightsOf(PatchBasis basis, double t) {
    if (basis != PatchBasis::Cardinal) {
        return basis == PatchBasis::Bezier ? bezierWeights(t) : bSplineWeights(t);
    }
    const double s = 1 - t;
    return glm::dvec4{-t * s * s, (3 * t - 5) * t * t + 2, (3 * s - 5) * s * s + 2, -s * t * t} / 2.0;
}

glm::dvec3 patchPoint(const PatchPoints& points, PatchBasis basis, double s, double t) {
    const glm::dvec4 down = weightsOf(basis, s);
    const glm::dvec4 across = weightsOf(basis, t);
    glm::dvec3 sum{0};
    for (int i = 0; i < 16; ++i) {
        sum += points[i] * (down[i / 4] * across[i % 4]);
    }
    return sum;
}

glm::dvec3 labelledPoint(FieldReader& in, std::string_view label) {
    in.expect(label);
    in.accept("POINT");
    glm::dvec3 point{0};
    for (int axis = 0; axis < 3; ++axis) {
        in.expect(std::string_view("X:Y:Z:").substr(2 * axis, 2));
        point[axis] = in.number();
    }
    return point;
}

double labelledNumber(FieldReader& in, std::string_view label) {
    in.expect(label);
    return in.number();
}

/// From the file's space to the turtle's frame, after the contact point is taken off.
glm::dmat3 readSurfaceFrame(FieldReader& in, double size) {
    const glm::dvec3 heading = glm::normalize(labelledPoint(in, "HEADING"));
    const glm::dvec3 left = glm::cross(heading, glm::normalize(labelledPoint(in, "UP")));
    const double scale = size / labelledNumber(in, "SIZE:");
    if (!std::isfinite(glm::length(left) * scale)) {
        in.fail("the HEADING, UP and SIZE of a surface must not be 0");
    }
    const glm::dmat3 halfTurn{{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}};
    return halfTurn * glm::dmat3{left, heading, glm::cross(left, heading)} * scale;
}

glm::dvec3 withinRange(FieldReader& in, const glm::dvec3& point) {
    if (!(glm::length(point) < largestSurface)) {
        in.fail("this surface is too large to draw");
    }
    return point;
}

} // namespace

void SheetMesh::joinGrid(std::size_t rows, std::size_t columns) {
    const std::size_t first = points.size() - rows * columns;
    for (std::size_t row = 0; row + 1 < rows; ++row) {
        for (std::size_t column = 0; column + 1 < columns; ++column) {
            const auto near = static_cast<std::uint32_t>(first + row * columns + column);
            const auto far = static_cast<std::uint32_t>(near + columns);
            triangles.insert(triangles.end(), {near, near + 1, far + 1, near, far + 1, far});
        }
    }
}

std::uint64_t SheetMesh::bytes() const {
    return sizeof(SheetMesh) + points.size() * (2 * sizeof(glm::vec3) + sizeof(glm::vec2)) +
           triangles.size() * sizeof(std::uint32_t);
}

void addPatch(SheetMesh& mesh, const PatchPoints& points, PatchBasis basis, glm::ivec2 steps) {
    for (int axis = 0; axis < 2; ++axis) {
        steps[axis] = steps[axis] > 0 ? std::min(steps[axis], maxPatchSteps) : usualPatchSteps;
    }
    for (int row = 0; row <= steps.x; ++row) {
        for (int column = 0; column <= steps.y; ++column) {
            const glm::dvec2 at = glm::dvec2(row, column) / glm::dvec2(steps);
            // The normal is taken a little way in, since an edge may shrink to a point.
            const glm::dvec2 inner = at * 0.98 + 0.01;
            const auto near = [&](double s, double t) { return patchPoint(points, basis, inner.x + s, inner.y + t); };
            const glm::dvec3 middle = near(0, 0);
            const glm::dvec3 normal = glm::cross(near(0, 1e-3) - middle, near(1e-3, 0) - middle);
            mesh.points.emplace_back(patchPoint(points, basis, at.x, at.y));
            mesh.normals.emplace_back(glm::length(normal) > 0 ? glm::normalize(normal) : normal);
            mesh.uvs.emplace_back(at);
        }
    }
    mesh.joinGrid(steps.x + 1, steps.y + 1);
}

SurfaceShape readSurface(CpfgJob& job, FileId file, double size, glm::ivec2 steps) {
    FieldReader in(job, file);
    in.point();
    in.point();
    if (in.accept("PRECISION")) {
        const int along = toInt(labelledNumber(in, "S:"));
        labelledNumber(in, "T:");
        // cpfg takes S for both.
        steps = steps.x != 0 ? steps : glm::ivec2{along};
    }
    const glm::dvec3 contact = labelledPoint(in, "CONTACT");
    const glm::dvec3 end = labelledPoint(in, "END");
    const glm::dmat3 frame = readSurfaceFrame(in, size);
    SurfaceShape surface{.end = withinRange(in, frame * (end - contact))};
    while (in.word(), !in.done()) {
        SurfaceShape::Piece piece;
        // The side that cpfg shows toward the viewer is its bottom.
        for (const std::string_view side : {"TOP", "BOTTOM"}) {
            in.expect(side);
            piece.color = toInt(labelledNumber(in, "COLOR:"));
            piece.diffuse = labelledNumber(in, "DIFFUSE:");
        }
        for (const std::string_view neighbour : {"AL:", "A:", "AR:", "L:", "R:", "BL:", "B:", "BR:"}) {
            in.expect(neighbour);
            in.word();
        }
        PatchPoints points;
        for (glm::dvec3& point : points) {
            point = withinRange(in, frame * (in.point() - contact));
        }
        if (surface.pieces.empty() || surface.pieces.back().color != piece.color ||
            surface.pieces.back().diffuse != piece.diffuse) {
            surface.pieces.push_back(std::move(piece));
        }
        if (surface.pieces.size() > maxPiecesOfSurface) {
            in.fail("this surface has too many patches of different colours");
        }
        SheetMesh& mesh = surface.pieces.back().mesh;
        const std::uint64_t before = mesh.bytes();
        addPatch(mesh, points, PatchBasis::Bezier, steps);
        job.keep(mesh.bytes() - before);
        job.spend(2 * (mesh.bytes() - before));
    }
    if (surface.pieces.empty()) {
        in.fail("this surface has no patch");
    }
    return surface;
}

SurfaceShape readTriangles(CpfgJob& job, FileId file, double size) {
    SheetMesh mesh;
    for (FieldReader in(job, file); !in.done();) {
        if (!in.word().starts_with("triangle")) {
            continue;
        }
        for (int corner = 0; corner < 3; ++corner) {
            const TextPlace start = in.place();
            FieldReader line(job, in.line(), start);
            // A position, then perhaps a normal and a place in the texture.
            std::array<double, 8> values{};
            for (std::size_t i = 0; i < values.size() && (i < 3 || !line.done()); ++i) {
                values[i] = line.number();
                line.accept(",");
            }
            mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.points.size()));
            mesh.points.emplace_back(withinRange(in, glm::dvec3{-values[0], values[1], -values[2]} * size));
            mesh.normals.emplace_back(-values[3], values[4], -values[5]);
            mesh.uvs.emplace_back(values[6], values[7]);
        }
    }
    job.keep(mesh.bytes());
    if (mesh.points.empty()) {
        job.fail({file}, "this file has no line 'triangle'");
    }
    return {{{.mesh = std::move(mesh)}}};
}

} // namespace linden::cpfg
