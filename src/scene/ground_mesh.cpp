#include "scene/ground_mesh.hpp"

#include "scene/crown_shade.hpp"
#include "scene/ground_colors.hpp"

#include <glm/gtc/color_space.hpp>

#include <cassert>

namespace linden {

GroundMesh groundMeshOf(const Scene& scene, glm::dvec2 corner, double side, int cells) {
    assert(cells > 0 && cells < 65535 && side > 0);
    const double cell = side / cells;
    const CrownShade shade(scene, corner - cell / 2, side + cell, cells + 1);
    const GroundColors colors = groundColorsOf(scene);
    GroundMesh mesh;
    for (int z = 0; z <= cells; ++z) {
        for (int x = 0; x <= cells; ++x) {
            glm::dvec3 position{corner.x + x * cell, 0, corner.y + z * cell};
            position.y = scene.ground.heightAt(position);
            const glm::vec3 normal = scene.ground.normalAt(position);
            mesh.vertices.push_back(
                {position, normal, glm::convertLinearToSRGB(colors.meanAt(shade.at(x, z), normal.y))});
            if (x < cells && z < cells) {
                const auto row = static_cast<std::uint32_t>(cells + 1);
                const auto here = static_cast<std::uint32_t>(z) * row + x;
                mesh.triangles.insert(mesh.triangles.end(),
                                      {here, here + row, here + row + 1, here, here + row + 1, here + 1});
            }
        }
    }
    return mesh;
}

} // namespace linden
