// Flat stand-ins for foliage: cards that each show a twig with its leaves, and billboards that show a whole plant.
#pragma once

#include "formats/export/asset/foliage_atlas.hpp"
#include "formats/export/asset/twig_groups.hpp"

namespace linden {

/// How much of the atlas one level of one plant may take.
struct AtlasShare {
    std::size_t pictures = 0;
    float cardTexels = 0;
    float billboardTexels = 0;
};

/// Adds at most `triangles` of cards for the pieces that are not `meshed`. A few typical twigs are painted, and each
/// twig is replaced by the one most like it, at that one's own size, so no leaf grows.
void addTwigCards(const Plant& plant, const std::vector<bool>& meshed, double triangles, AtlasShare share,
                  FoliageAtlas& atlas, SurfaceMesh& mesh, ExportJob& job);

inline constexpr int trianglesPerBillboardPlane = 4;
inline constexpr int maxBillboardPlanes = 3;

/// Upright planes that cross on the plant's axis. Each has a front and a back, so that both have normals that lean up.
SurfaceMesh billboardOf(const Plant& plant, int planes, float texels, FoliageAtlas& atlas);

/// Turns the triangles from `firstTriangle` on to face out of the crown, and bends the normals of the vertices from
/// `firstVertex` on that way, so that the crown shades as a volume. Their positions go from the plant's space to the
/// model's.
void shadeAsCrown(const Plant& plant, SurfaceMesh& mesh, std::size_t firstVertex, std::size_t firstTriangle);

} // namespace linden
