// What an asset takes of the land around the trees: the nearest small plants, and a square of ground.
#pragma once

#include "formats/export/asset/asset_materials.hpp"

namespace linden {

/// Indices for Scene::plant of at most so many small plants, from around the middle.
std::vector<std::size_t> chooseUndergrowth(const Scene& scene, double most);

/// A level ground with nothing on it but trees is left to the engine.
bool exportsGround(const Scene& scene);

/// The ground under the placements, in at most so many triangles, and at least two. The placements are moved up or down
/// to stand on it as they stood on the true one.
AssetPart groundUnder(std::vector<AssetPlacement>& placements, const Scene& scene, double triangles,
                      AssetMaterials& materials);

} // namespace linden
