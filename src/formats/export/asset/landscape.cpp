#include "formats/export/asset/landscape.hpp"

#include "scene/ground_mesh.hpp"

#include <numeric>

namespace linden {
namespace {

/// Each is a node, and editors slow down with many more.
constexpr double maxSmallPlants = 30'000;
constexpr double maxGroundCells = 512;

/// One texel to each vertex.
Image groundColorMap(const Scene& scene, glm::dvec2 corner, double side, int texels) {
    Image image{texels, texels};
    const double texel = side / texels;
    for (const GroundVertex& vertex : groundMeshOf(scene, corner + texel / 2, side - texel, texels - 1).vertices) {
        const glm::u8vec3 color = colorBytes(vertex.color);
        image.rgba.insert(image.rgba.end(), {color.r, color.g, color.b, 255});
    }
    return image;
}

/// `place` is in cells. Each is split along the diagonal from its lowest corner.
double heightOnMesh(const GroundMesh& ground, int cells, glm::dvec2 place) {
    const glm::ivec2 cell = glm::clamp(glm::ivec2(place), 0, cells - 1);
    const glm::dvec2 within = place - glm::dvec2(cell);
    const auto height = [&](int x, int z) {
        return ground.vertices[(cell.y + z) * (cells + 1) + cell.x + x].position.y;
    };
    const double beside = within.x > within.y ? height(1, 0) : height(0, 1);
    return height(0, 0) + std::max(within.x, within.y) * (beside - height(0, 0)) +
           std::min(within.x, within.y) * (height(1, 1) - beside);
}

} // namespace

std::vector<std::size_t> chooseUndergrowth(const Scene& scene, double most) {
    std::vector<std::size_t> chosen(scene.plantCount() - scene.plantings.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    const auto count = static_cast<std::ptrdiff_t>(
        std::clamp(most, 0.0, std::min(maxSmallPlants, static_cast<double>(chosen.size()))));
    std::ranges::nth_element(chosen, chosen.begin() + count, {}, [&](std::size_t index) {
        const glm::vec3 place = scene.undergrowth->plants[index].position;
        return std::pair{place.x * place.x + place.z * place.z, index};
    });
    chosen.resize(count);
    std::ranges::sort(chosen);
    for (std::size_t& index : chosen) {
        index += scene.plantings.size();
    }
    return chosen;
}

bool exportsGround(const Scene& scene) {
    return scene.look.outdoors() && (scene.ground.field() || scene.undergrowth);
}

AssetPart groundUnder(std::vector<AssetPlacement>& placements, const Scene& scene, double triangles,
                      AssetMaterials& materials) {
    double half = 0;
    for (const AssetPlacement& placement : placements) {
        half = std::max({half, std::abs(placement.planting.position.x), std::abs(placement.planting.position.z)});
    }
    half = std::max(half + scene.specimenSize, 3 * scene.specimenSize);
    const glm::dvec2 corner{-half};
    const double side = 2 * half;
    const double wanted = scene.ground.field() ? std::ceil(side / scene.ground.cellSide()) : 1;
    const auto cells = static_cast<int>(std::clamp(std::min(wanted, std::sqrt(triangles / 2)), 1.0, maxGroundCells));
    const GroundMesh ground = groundMeshOf(scene, corner, side, cells);
    for (AssetPlacement& placement : placements) {
        glm::dvec3& position = placement.planting.position;
        position.y += heightOnMesh(ground, cells, (glm::dvec2{position.x, position.z} - corner) * (cells / side)) -
                      scene.ground.heightAt(position);
    }
    AssetPart part{.material = materials.ofGround(
                       groundColorMap(scene, corner, side, side > 60 * scene.specimenSize ? 1024 : 512))};
    for (const GroundVertex& vertex : ground.vertices) {
        part.mesh.vertices.push_back({vertex.position, glm::normalize(vertex.normal),
                                      (glm::dvec2{vertex.position.x, vertex.position.z} - corner) / side,
                                      glm::u8vec3{255}});
    }
    for (std::size_t i = 0; i < ground.triangles.size(); i += 3) {
        part.mesh.triangles.emplace_back(ground.triangles[i], ground.triangles[i + 1], ground.triangles[i + 2]);
    }
    return part;
}

} // namespace linden
