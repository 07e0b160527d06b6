// Chooses the level of detail (LOD): which nodes a view draws as chunks, and how finely. It culls what is out of the
// frustum or hidden, and stops at nodes of hundreds or thousands of things, so that it takes a frame little time.
#pragma once

#include "render/lod/lod_tree.hpp"
#include "render/picking/highlight.hpp"
#include "render/prepared_scene.hpp"
#include "render/view/view.hpp"

#include <cmath>
#include <stop_token>

namespace linden {

struct LodSettings {
    /// The side of a splat, in pixels. Anything that shows less than twice its area has no outline of its own.
    float splatPixels = 1;
    /// Divides a size on screen before a mesh is chosen for it, so a larger value gives plainer meshes.
    float outlinePixels = 1;
    /// The triangle budget. A view that would pass it gets larger splats.
    double mostTriangles = 4e6;
    /// What lies behind so many layers of other things is left out, and what is partly hidden is coarser. At 0 nothing
    /// counts as hidden.
    float opaqueLayers = 9;
    /// The most by which a partly hidden splat is enlarged. One that is too large sticks out of what hides it.
    float mostHiddenGrowth = 4;
    /// Once so many segments and shapes are baked, a nearby level of detail stands in for the rest, where there is one.
    double mostBakedThings = HUGE_VAL;
    /// A dense node is split until its radius is this many cells of the occlusion grid.
    float denseNodeCells = 1;
    /// For a slow renderer: neighbours change their level at different distances, so that few are baked at once, and
    /// all that is partly hidden is coarser, even where some of it is not.
    bool economical = false;
    /// A plant of a large scene is an impostor while a pixel of that is smaller than this many splats.
    float impostorZoom = 1;
};

/// With splats so many times as large. Meshes get coarser faster, since a plain outline is a smaller loss than none.
LodSettings coarsened(LodSettings settings, float factor);

/// One use of a part, as placement.glsl reads it.
struct PlacementRecord {
    /// In draw space. The axes are as long as the part's radius.
    glm::vec3 origin;
    /// Measured from the growth front, while there is one.
    float reach;
    glm::vec3 xAxis;
    float colorShift;
    glm::vec3 yAxis;
    /// The bits of a whole number: 01, which keeps it a normal float, then the plant, then 5 bits of variation, then 2
    /// of HighlightRole.
    float tags;
};

struct SelectedChunk {
    /// Marks a placement that is a planting's index, and so needs no record.
    static constexpr std::uint32_t plantingFlag = 1U << 19U;

    const LodTree* tree = nullptr;
    LodNode* node = nullptr;
    LodLevel level;
    std::uint32_t placement = 0;
    /// Null until it is baked.
    Chunk* chunk = nullptr;
};

struct LodSelection {
    /// Roughly from front to back; a flat figure's in drawing order.
    std::vector<SelectedChunk> chunks;
    std::vector<PlacementRecord> placements;
    /// As impostor.vert reads them, from front to back. They do not count among the `triangles`.
    std::vector<glm::uvec2> impostors;
    /// The distance at which the undergrowth's impostors have faded out.
    float undergrowthReach = 0;
    DepthRange depths;
    /// An estimate, where chunks are not baked.
    double triangles = 0;
    /// As asked, or larger if that took too many triangles.
    float splatPixels = 1;
};

/// `trees` has one for each specimen. `highlight` may be null. Throws Cancelled.
LodSelection selectLod(const PreparedScene& prepared, std::span<LodTree* const> trees, const View& view,
                       LodSettings settings, const Highlight* highlight = nullptr, const std::stop_token& stop = {});

} // namespace linden
