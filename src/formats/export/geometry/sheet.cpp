#include "formats/export/geometry/sheet.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <map>

namespace linden {
namespace {

using Corner = std::array<float, 3>;

Corner cornerOf(const Mesh& mesh, std::size_t index) {
    const glm::vec3 position = mesh.vertices[mesh.triangles[index]].position;
    return {position.x, position.y, position.z};
}

/// The triangle's normal, with a length of twice its area.
glm::vec3 areaNormal(const Mesh& mesh, std::size_t first) {
    const auto corner = [&](std::size_t i) { return mesh.vertices[mesh.triangles[first + i]].position; };
    return glm::cross(corner(1) - corner(0), corner(2) - corner(0));
}

/// Returns the way that the sheet faces, or zero if it has no area. Where an outline crosses itself, the lobes that
/// face backward are turned over; a slight fold is left, since turning it would tear it from its neighbours.
glm::vec3 faceOneWay(Mesh& sheet) {
    glm::vec3 front{0};
    glm::vec3 net{0};
    for (std::size_t i = 0; i < sheet.triangles.size(); i += 3) {
        const glm::vec3 normal = areaNormal(sheet, i);
        front += glm::dot(normal, front) < 0 ? -normal : normal;
        net += normal;
    }
    if (glm::length(net) > 0.9F * glm::length(front)) {
        return glm::normalize(net);
    }
    for (std::size_t i = 0; i < sheet.triangles.size(); i += 3) {
        if (glm::dot(areaNormal(sheet, i), front) < 0) {
            std::swap(sheet.triangles[i], sheet.triangles[i + 1]);
        }
    }
    return glm::length(front) > 0 ? glm::normalize(front) : glm::vec3{0};
}

} // namespace

std::vector<std::vector<glm::vec3>> boundaryLoops(const Mesh& sheet) {
    // An inner edge is run along once each way, and cancels.
    std::map<std::pair<Corner, Corner>, int> surplus;
    for (std::size_t i = 0; i < sheet.triangles.size(); ++i) {
        const Corner from = cornerOf(sheet, i);
        const Corner to = cornerOf(sheet, i % 3 == 2 ? i - 2 : i + 1);
        ++surplus[{from, to}];
        --surplus[{to, from}];
    }
    std::multimap<Corner, Corner> edges;
    for (const auto& [edge, count] : surplus) {
        for (int i = 0; i < count; ++i) {
            edges.insert(edge);
        }
    }
    std::vector<std::vector<glm::vec3>> outlines;
    while (!edges.empty()) {
        std::vector<glm::vec3>& outline = outlines.emplace_back();
        for (auto edge = edges.begin(); edge != edges.end();) {
            const auto [from, to] = *edge;
            outline.emplace_back(from[0], from[1], from[2]);
            edges.erase(edge);
            edge = edges.find(to);
        }
    }
    return outlines;
}

Mesh solidify(Mesh sheet) {
    const glm::vec3 front = faceOneWay(sheet);
    if (front == glm::vec3{0}) {
        return {};
    }
    // Moving every vertex the same way cannot tear the sheet, but a slanting face needs more of it.
    float steepest = 1;
    for (std::size_t i = 0; i < sheet.triangles.size(); i += 3) {
        const glm::vec3 normal = areaNormal(sheet, i);
        if (const float area = glm::length(normal); area > 1e-6F) {
            steepest = std::min(steepest, std::abs(glm::dot(normal, front)) / area);
        }
    }
    const glm::vec3 up = front / std::max(steepest, 0.5F);

    Mesh solid;
    const auto add = [&](glm::vec3 position, float side) {
        solid.triangles.push_back(static_cast<std::uint32_t>(solid.vertices.size()));
        solid.vertices.push_back({position, up * side});
    };
    for (const std::uint32_t index : sheet.triangles) {
        add(sheet.vertices[index].position, 1);
    }
    std::for_each(sheet.triangles.rbegin(), sheet.triangles.rend(),
                  [&](std::uint32_t index) { add(sheet.vertices[index].position, -1); });
    for (const std::vector<glm::vec3>& outline : boundaryLoops(sheet)) {
        for (std::size_t i = 0; i < outline.size(); ++i) {
            const glm::vec3 next = outline[(i + 1) % outline.size()];
            for (const auto& [position, side] : std::array<std::pair<glm::vec3, float>, 6>{
                     {{outline[i], 1}, {outline[i], -1}, {next, -1}, {outline[i], 1}, {next, -1}, {next, 1}}}) {
                add(position, side);
            }
        }
    }
    return solid;
}

} // namespace linden
