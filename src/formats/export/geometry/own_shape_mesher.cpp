#include "formats/export/geometry/own_shape_mesher.hpp"

#include "formats/export/geometry/sheet.hpp"

#include <unordered_map>

namespace linden {
namespace {

Mesh meshOfLevel(const OwnShape& shape, std::size_t level) {
    Mesh mesh;
    for (const std::uint32_t index : shape.levels[level].triangles) {
        mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
        mesh.vertices.push_back({shape.vertices[index].position, shape.vertices[index].normal});
    }
    return mesh;
}

} // namespace

const SurfaceMesh& OwnShapeMesher::patternOf(const OwnShape& shape, std::size_t level) {
    const auto [entry, isNew] = patterns_.try_emplace({&shape, level});
    SurfaceMesh& pattern = entry->second;
    if (!isNew) {
        return pattern;
    }
    std::vector<std::uint32_t> corners;
    if (tolerances_.solid() && !shape.closed) {
        const Mesh shell = solidify(meshOfLevel(shape, level));
        for (const MeshVertex& vertex : shell.vertices) {
            pattern.vertices.push_back({vertex.position, vertex.normal, {}, colorBytes(shape.meanColor)});
        }
        corners = shell.triangles;
    } else {
        std::unordered_map<std::uint32_t, std::uint32_t> kept;
        for (const std::uint32_t index : shape.levels[level].triangles) {
            const auto [place, added] = kept.try_emplace(index, pattern.vertices.size());
            if (const OwnVertex& vertex = shape.vertices[index]; added) {
                const glm::vec4 color = shape.colorAt(vertex);
                pattern.vertices.push_back({vertex.position, vertex.normal, vertex.uv,
                                            colorBytes(color.a < 0.5F ? shape.meanColor : glm::vec3(color))});
            }
            corners.push_back(place->second);
        }
    }
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        pattern.triangles.emplace_back(corners[i], corners[i + 1], corners[i + 2]);
    }
    return pattern;
}

MeshSize OwnShapeMesher::append(const OwnShape& shape, const SkeletonShape& placed, SurfaceMesh* mesh) {
    const double size = shape.closed ? std::max(placed.size, tolerances_.thickness / shape.longestSide) : placed.size;
    const SurfaceMesh& pattern = patternOf(shape, shape.levelWithin(static_cast<float>(tolerances_.tolerance / size)));
    if (mesh != nullptr) {
        const auto first = static_cast<std::uint32_t>(mesh->vertices.size());
        const double offset = shape.closed ? 0 : tolerances_.thickness / 2;
        for (const SurfaceVertex& vertex : pattern.vertices) {
            const glm::dvec3 local = glm::dvec3(vertex.position) * size + glm::dvec3(vertex.normal) * offset;
            mesh->vertices.push_back({placed.origin + placed.rotation * local,
                                      glm::normalize(placed.rotation * glm::dvec3(vertex.normal)), vertex.uv,
                                      shape.colored ? vertex.color : colorBytes(placed.color)});
        }
        for (const glm::u32vec3& triangle : pattern.triangles) {
            mesh->addTriangle(first + triangle.x, first + triangle.y, first + triangle.z);
        }
    }
    return {static_cast<double>(pattern.vertices.size()), static_cast<double>(pattern.triangles.size())};
}

std::vector<std::vector<glm::vec3>> silhouetteOf(const OwnShape& shape, float tolerance,
                                                 const std::function<glm::dvec2(glm::vec3)>& onPaper) {
    Mesh mesh = meshOfLevel(shape, shape.levelWithin(tolerance));
    std::vector<std::uint32_t> kept;
    for (std::uint32_t i = 0; i < mesh.vertices.size(); i += 3) {
        const glm::dvec2 first = onPaper(mesh.vertices[i].position);
        const glm::dvec2 u = onPaper(mesh.vertices[i + 1].position) - first;
        const glm::dvec2 v = onPaper(mesh.vertices[i + 2].position) - first;
        // A closed surface covers the same with the faces that wind either way.
        if (u.x * v.y > u.y * v.x) {
            kept.insert(kept.end(), {i, i + 1, i + 2});
        } else if (!shape.closed) {
            kept.insert(kept.end(), {i, i + 2, i + 1});
        }
    }
    mesh.triangles = std::move(kept);
    return boundaryLoops(mesh);
}

} // namespace linden
