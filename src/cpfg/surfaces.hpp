// Bicubic patches and lists of triangles, which a model places with `~` or builds with `@P`.
#pragma once

#include "cpfg/job.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>

namespace linden::cpfg {

/// An open surface, in one colour.
struct SheetMesh {
    std::vector<glm::vec3> points;
    /// For each point. Normals may be missing, and need not be of unit length.
    std::vector<glm::vec3> normals;
    std::vector<glm::vec2> uvs;
    /// With none, the points are the outline of a polygon.
    std::vector<std::uint32_t> triangles;

    /// Joins the last `rows * columns` points into a grid.
    void joinGrid(std::size_t rows, std::size_t columns);
    [[nodiscard]] std::uint64_t bytes() const;
};

enum class PatchBasis : std::uint8_t { Bezier, BSpline, Cardinal };

/// Row by row.
using PatchPoints = std::array<glm::dvec3, 16>;

/// `steps` is along the columns and along the rows.
void addPatch(SheetMesh& mesh, const PatchPoints& points, PatchBasis basis, glm::ivec2 steps);

struct SurfaceShape {
    /// The patches of one colour, in a frame whose +Y is the turtle's H, +X its -L and +Z its U.
    struct Piece {
        /// 0 for the turtle's colour and the view's diffuse light.
        int color = 0;
        double diffuse = 0;
        SheetMesh mesh;
    };

    std::vector<Piece> pieces;
    /// Where it leaves the turtle.
    glm::dvec3 end{0};
    /// From 1; 0 for the turtle's.
    int texture = 0;
};

/// These throw ModelError for a damaged file. Steps of 0 leave the choice to the file.
SurfaceShape readSurface(CpfgJob& job, FileId file, double size, glm::ivec2 steps);
SurfaceShape readTriangles(CpfgJob& job, FileId file, double size);

} // namespace linden::cpfg
