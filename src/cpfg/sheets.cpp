#include "cpfg/sheets.hpp"

#include "base/degrees.hpp"
#include "model/triangulate.hpp"

namespace linden::cpfg {
namespace {

constexpr int tubeSides = 24;

glm::vec3 doubleAreaOf(const PolygonMesh& mesh, std::span<const std::uint32_t> corners) {
    const glm::vec3 apex = mesh.vertices[corners[0]];
    return glm::cross(mesh.vertices[corners[1]] - apex, mesh.vertices[corners[2]] - apex);
}

} // namespace

SheetMesh discMesh(float hole) {
    constexpr int sides = 32;
    SheetMesh mesh;
    for (const float radius : {0.5F, hole / 2}) {
        for (int side = 0; side < sides + (hole > 0 ? 1 : 0) && radius > 0; ++side) {
            const SinCos angle = sinCosDegrees(360.0 * side / sides);
            mesh.points.emplace_back(radius * angle.cos, radius * angle.sin, 0);
        }
    }
    if (hole > 0) {
        mesh.joinGrid(2, sides + 1);
    }
    return mesh;
}

SheetMesh frustumMesh(glm::vec2 widths, bool flat, glm::vec2 textureRepeats) {
    SheetMesh mesh;
    if (flat) {
        mesh.points = {{-widths.x / 2, 0, 0}, {widths.x / 2, 0, 0}, {-widths.y / 2, 1, 0}, {widths.y / 2, 1, 0}};
        mesh.joinGrid(2, 2);
        return mesh;
    }
    const auto addRing = [&](int end, float width, std::optional<glm::vec3> normal) {
        for (int side = 0; side <= tubeSides; ++side) {
            const SinCos angle = sinCosDegrees(360.0 * side / tubeSides);
            const glm::vec3 outward(angle.sin, 0, angle.cos);
            mesh.points.push_back(outward * (width / 2) + glm::vec3(0, end, 0));
            mesh.normals.push_back(normal.value_or(outward + glm::vec3{0, (widths.x - widths.y) / 2, 0}));
            mesh.uvs.emplace_back(static_cast<float>(side) / tubeSides, textureRepeats[end]);
        }
    };
    addRing(0, 0, glm::vec3{0, -1, 0});
    addRing(0, widths.x, glm::vec3{0, -1, 0});
    mesh.joinGrid(2, tubeSides + 1);
    addRing(0, widths.x, std::nullopt);
    addRing(1, widths.y, std::nullopt);
    mesh.joinGrid(2, tubeSides + 1);
    addRing(1, widths.y, glm::vec3{0, 1, 0});
    addRing(1, 0, glm::vec3{0, 1, 0});
    mesh.joinGrid(2, tubeSides + 1);
    return mesh;
}

double radiusOf(const SheetMesh& sheet) {
    double radius = 1e-30;
    for (const glm::dvec3 point : sheet.points) {
        radius = std::max(radius, glm::length(point));
    }
    return radius;
}

PolygonMesh polygonOf(const SheetMesh& sheet, double radius, const std::stop_token& stop) {
    PolygonMesh mesh;
    mesh.vertices.reserve(sheet.points.size());
    mesh.triangles.reserve(sheet.triangles.size());
    for (const glm::dvec3 point : sheet.points) {
        mesh.vertices.emplace_back(point / radius);
    }
    if (sheet.triangles.empty()) {
        triangulate(mesh, stop);
    }
    for (std::size_t i = 0; i < sheet.triangles.size(); i += 3) {
        const auto corners = std::span(sheet.triangles).subspan(i, 3);
        if (const float area = glm::length(doubleAreaOf(mesh, corners)) / 2; area > 0) {
            mesh.triangles.insert(mesh.triangles.end(), corners.begin(), corners.end());
            mesh.area += area;
        }
    }
    return mesh;
}

std::shared_ptr<const OwnShape> ownShapeFrom(PolygonMesh polygon, const SheetMesh& sheet,
                                             std::shared_ptr<const Image> texture, Color tint) {
    std::vector<glm::vec3> faceNormals(polygon.vertices.size());
    for (std::size_t i = 0; i < polygon.triangles.size(); i += 3) {
        const auto corners = std::span(polygon.triangles).subspan(i, 3);
        const glm::vec3 normal = doubleAreaOf(polygon, corners);
        std::ranges::for_each(corners, [&](std::uint32_t corner) { faceNormals[corner] += normal; });
    }
    auto shape = std::make_shared<OwnShape>();
    shape->vertices.reserve(polygon.vertices.size());
    for (std::size_t i = 0; i < polygon.vertices.size(); ++i) {
        // The renderer tells front from back by the winding, so a normal must agree with that.
        const bool given = !sheet.normals.empty() && sheet.normals[i] != glm::vec3{0};
        glm::dvec3 normal = given ? sheet.normals[i] : faceNormals[i];
        normal *= glm::dot(normal, glm::dvec3(faceNormals[i])) < 0 ? -1 : 1;
        shape->vertices.push_back({polygon.vertices[i],
                                   glm::length(normal) > 0 ? glm::normalize(normal) : glm::dvec3{0, 0, 1},
                                   texture ? glm::vec2{sheet.uvs[i].x, 1 - sheet.uvs[i].y} : glm::vec2{0},
                                   {tint.red, tint.green, tint.blue},
                                   texture ? std::uint8_t{0} : noTexture});
    }
    shape->levels.push_back({std::move(polygon.triangles)});
    shape->colored = texture != nullptr;
    if (texture) {
        shape->textures.push_back(std::move(texture));
    }
    measureOwnShape(*shape, shape->colored ? 64 : 0);
    return shape;
}

} // namespace linden::cpfg
