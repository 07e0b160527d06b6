// One specimen as textured triangles, at a detail or within a budget.
#pragma once

#include "formats/export/asset/asset_materials.hpp"
#include "formats/export/asset/twig_cards.hpp"
#include "formats/export/geometry/branch_mesh.hpp"

namespace linden {

class PlantMesher {
public:
    /// `finest` is the resolution that it never goes beyond. It must outlive the baking of the textures.
    PlantMesher(const Skeleton& skeleton, double finest, AssetMaterials& materials, ExportJob& job);

    /// At the finest resolution.
    [[nodiscard]] const MeshSize& fullSize() const { return fullSize_; }
    /// The lowest budget that it can meet.
    double fewestTriangles();

    /// The best that has at most so many triangles, or else the coarsest. With too few for wood and cards it is a
    /// billboard.
    AssetLevel mesh(double triangles, AtlasShare share);
    AssetLevel billboard(double triangles, AtlasShare share);

private:
    /// What is meshed, and how finely. The rest goes on cards or is left out.
    struct Choice {
        MeshTolerances tolerances;
        /// For each piece; empty for all.
        std::vector<bool> meshed;
    };

    [[nodiscard]] Choice whole(double resolution) const;
    MeshSize count(const Choice& choice);
    MeshSize countShapes(const Choice& choice);
    AssetLevel build(const Choice& choice);
    void addShape(std::uint32_t piece, const Choice& choice, AssetLevel& level);
    /// Null if the choice leaves it out.
    const ShapeForm* formOf(std::uint32_t piece, const Choice& choice);
    void finishBranch(std::uint32_t first, std::span<SurfaceVertex> vertices) const;

    AssetLevel withCards(double triangles, AtlasShare share);
    void keepLargeShapes(Choice& choice, double triangles);
    void keepLimbs(Choice& choice, double triangles);

    Plant plant_;
    const Skeleton& skeleton_;
    double finest_;
    AssetMaterials& materials_;
    ExportJob& job_;
    /// It has twigs or leaves, which cards can stand for. A curve or a tiling has not.
    bool takesCards_;
    MeshSize fullSize_;
    std::map<const ShapeSurface*, std::uint16_t> patches_;
    /// By its number of planes.
    std::map<int, SurfaceMesh> billboards_;
};

} // namespace linden
