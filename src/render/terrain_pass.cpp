#include "render/terrain_pass.hpp"

#include "render/view/box_culler.hpp"

#include <cmath>

namespace linden {
namespace {

/// As in terrain.vert.
constexpr int quadsAcrossPatch = 8;
constexpr double mostErrorPixels = 0.9;
/// Rough ground would be split without end, so no quad is made smaller than this.
constexpr double leastQuadPixels = 5;
/// The side of the smallest patch is a cell times two to this power.
constexpr int finestPatchLevel = -2;

/// With the skirt.
std::vector<std::uint16_t> terrainPatchTriangles() {
    constexpr int row = quadsAcrossPatch + 3;
    std::vector<std::uint16_t> triangles;
    for (int here = 0; here < row * (row - 1); ++here) {
        if (here % row < row - 1) {
            for (const int step : {0, row, row + 1, 0, row + 1, 1}) {
                triangles.push_back(static_cast<std::uint16_t>(here + step));
            }
        }
    }
    return triangles;
}

/// An orthographic view has no eye to keep above the ground, and when nearly level it would look through every hill
/// behind the viewer. There the land is cut away in front of the plants, as terrain.vert reads it.
glm::dvec4 cutOf(const Scene& scene, const View& view) {
    const glm::dvec3 back = view.worldFromView[2];
    const double steepness = glm::smoothstep(0.1, 0.5, back.y);
    if (!view.orthographic || steepness >= 1) {
        return {0, 0, 1, 0};
    }
    const glm::dvec3 toward = glm::normalize(glm::dvec3{back.x, 0, back.z + 1e-12});
    const double front = glm::dot(view.drawFromWorld(middleOf(scene.extent)), toward) +
                         0.6 * glm::dot(scene.extent.max - scene.extent.min, glm::abs(toward)) * view.scale;
    const double undergrowth =
        scene.undergrowth ? glm::dot(view.drawFromWorld({}), toward) + 1.1 * scene.undergrowth->radius * view.scale : 0;
    const double depth = (std::abs(scene.ground.highest() - view.origin.y) + scene.ground.relief()) * view.scale + 4;
    return {toward.x, toward.z, std::max({front, undergrowth, 0.0}) + 4 * steepness / (1 - steepness), depth};
}

struct TerrainWalk {
    const View& view;
    BoxCuller culler;
    /// In draw space, as all else here.
    Ground ground;
    double range;
    glm::dvec4 cut;
    /// As terrain.vert reads them, roughly from front to back.
    std::vector<glm::vec4> patches;
    DepthRange depths;

    void visit(glm::dvec2 corner, int level) {
        const double side = std::ldexp(ground.cellSide(), level);
        const double pastCut = glm::dot(corner + side / 2, glm::dvec2(cut)) - cut.z;
        if (cut.w > 0 && pastCut > side) {
            return;
        }
        glm::dvec2 heights = ground.heightsOver({corner.x, 0, corner.y}, side);
        heights.x -= pastCut > -side ? cut.w : 0;
        const glm::dvec3 half{side / 2, (heights.y - heights.x) / 2, side / 2};
        const glm::dvec3 middle = glm::dvec3{corner.x, heights.x, corner.y} + half;
        const double distance = distanceToBox(middle, half);
        if (!(distance < range) || culler.outside(middle, half)) {
            return;
        }
        const double pixel = (view.orthographic ? 1 : distance) / view.pixelsPerUnit();
        const double quad = side / quadsAcrossPatch;
        const double error = ground.field()->meshError(quad / ground.cellSide()) * ground.relief();
        if (level > finestPatchLevel && error > mostErrorPixels * pixel && quad > 2 * leastQuadPixels * pixel) {
            const unsigned nearest = (middle.x < 0 ? 1U : 0U) | (middle.z < 0 ? 2U : 0U);
            for (unsigned i = 0; i < 4; ++i) {
                visit(corner + glm::dvec2((i ^ nearest) & 1U, (i ^ nearest) >> 1U) * (side / 2), level - 1);
            }
            return;
        }
        patches.emplace_back(corner, quad, 0.3 * quad + 8 * error);
        const double depth = -glm::dot(middle, view.worldFromView[2]);
        const double extent = glm::dot(half, glm::abs(view.worldFromView[2]));
        depths.nearest =
            std::min(depths.nearest, view.orthographic ? depth - extent : std::max(depth - extent, 0.3 * distance));
        depths.farthest = std::max(depths.farthest, depth + extent);
    }
};

} // namespace

double terrainRange(const Scene& scene, const View& view) {
    const double away = glm::distance(view.origin, middleOf(scene.extent)) + (view.orthographic ? 1 / view.scale : 0);
    return std::max({2 * scene.ground.period(), 2 * longestSide(scene.extent), 40 * scene.specimenSize}) + 4 * away;
}

TerrainPass::TerrainPass(Shaders& shaders, const GroundMaps& maps)
    : shaders_(shaders), maps_(maps), patches_(terrainPatchTriangles(), 0, 1) {}

void TerrainPass::prepare(const Scene& scene, const View& view, DepthRange& depths) {
    clear();
    if (!scene.ground.field()) {
        return;
    }
    view_ = view;
    TerrainWalk walk{view,
                     BoxCuller(view),
                     scene.ground.inSpace(view.origin, view.scale),
                     terrainRange(scene, view) * view.scale,
                     cutOf(scene, view),
                     {},
                     depths};
    // The four patches around the eye reach past the range. Their corners are points of the field.
    const int level =
        static_cast<int>(std::clamp(std::ceil(std::log2(2 * walk.range / walk.ground.cellSide())), 0.0, 900.0));
    const double cells = std::ldexp(1, level);
    const glm::dvec2 eye = walk.ground.cellsAt({});
    const glm::dvec2 first = (glm::round(eye / cells) - 1.0) * cells - eye;
    for (unsigned i = 0; i < 4; ++i) {
        walk.visit((first + glm::dvec2(i & 1U, i >> 1U) * cells) * walk.ground.cellSide(), level);
    }
    depths = walk.depths;
    patches_.assign(walk.patches);
}

void TerrainPass::draw(const Scene& scene, const GeometrySample& sample) const {
    if (!patches_.empty()) {
        const Shader& program = shaders_.use("terrain.vert", "flat_shaded.frag", maps_.shaderDefine());
        setSampleUniforms(program, scene, view_, sample);
        maps_.bind(program, view_);
        program.set("cut", glm::vec4(cutOf(scene, view_)));
        patches_.draw();
    }
}

} // namespace linden
