// Sorts the plants of a view by distance, a group at a time: the near ones go to the LOD selector, the far ones become
// impostors, and the farthest undergrowth is left out.
#pragma once

#include "render/lod/lod_selector.hpp"
#include "render/lod/occlusion_grid.hpp"
#include "render/view/frustum.hpp"

namespace linden {

class PlantWalk {
public:
    PlantWalk(const PreparedScene& prepared, const View& view, const LodSettings& settings);

    /// Those that may be in view and need their geometry, as Scene::plant counts them.
    [[nodiscard]] const std::vector<std::uint32_t>& nearPlants() const { return near_; }

    /// Adds the far plants, less those that `grid` hides behind all that the selection has. `grid` may be null.
    void addImpostors(LodSelection& selection, const OcclusionGrid* grid);

private:
    /// Slots that follow each other, all or some of which are impostors.
    struct FarRun {
        ProjectedPoint projected;
        float radius;
        float distance;
        std::uint32_t firstSlot;
        std::uint32_t count;
        /// Which of each group's plants.
        std::uint32_t members;
    };

    void visit(const PlantHierarchy& hierarchy, std::size_t level, std::uint32_t index);
    /// Lists the near ones among these slots, and returns a bit for each of the others.
    std::uint32_t sortMembers(const PlantHierarchy& hierarchy, std::uint32_t firstSlot, std::uint32_t count);
    [[nodiscard]] bool behindTerrain(const PlantGroup& group) const;
    /// Pixels to a unit of draw space.
    [[nodiscard]] float zoomAt(float distance) const;

    const PreparedScene& prepared_;
    const Scene& scene_;
    const View& view_;
    Frustum frustum_;
    LodSettings settings_;
    /// A plant of fewer pixels is an impostor.
    float impostorPixels_;
    /// In draw space; in an orthographic view, infinite or 0.
    float undergrowthReach_ = 0;
    std::vector<std::uint32_t> near_;
    std::vector<FarRun> far_;
};

} // namespace linden
