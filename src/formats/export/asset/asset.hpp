// A scene as a game engine takes it: textured meshes with levels of detail, and the places where they stand.
#pragma once

#include "base/image.hpp"
#include "formats/export/geometry/scene_mesh.hpp"

namespace linden {

struct AssetTexture {
    /// Unique in its asset, and fit for a file's name.
    std::string name;
    Image image;
    bool repeats = false;
};

inline constexpr int noMap = -1;
/// That of foliage. It is below a half, so that what is thin outlasts the averaging in an engine's mipmaps.
inline constexpr float alphaCutoff = 0.375F;

/// The colour to draw is the colour map's times the vertex's, in linear light.
struct AssetMaterial {
    std::string name;
    double roughness = 1;
    bool twoSided = false;
    /// The colour map has holes where its alpha is under this.
    std::optional<float> cutoff;
    /// Indices into Asset::textures.
    int colorMap = noMap;
    int normalMap = noMap;
    int roughnessMap = noMap;
};

struct AssetPart {
    SurfaceMesh mesh;
    std::size_t material = 0;
};

/// No part is empty.
using AssetLevel = std::vector<AssetPart>;

struct AssetModel {
    std::string name;
    /// From the finest. A model that shows nothing has none.
    std::vector<AssetLevel> levels;
};

struct AssetPlacement {
    std::string name;
    /// Its specimen is an index into Asset::models. In a textured asset no part of its tint is over 1.
    Planting planting;
};

struct Asset {
    /// If not, its vertices carry no wind.
    bool textured = false;
    std::vector<AssetTexture> textures;
    std::vector<AssetMaterial> materials;
    std::vector<AssetModel> models;
    std::vector<AssetPlacement> placements;
    /// Small plants that there was no room for.
    std::size_t plantsLeftOut = 0;

    /// Over the placements.
    [[nodiscard]] std::vector<MeshSize> sizeByLevel() const;
    /// As in "9,000, 3,000 and 12 triangles".
    [[nodiscard]] std::string contents() const;
};

/// Refuses a scene that is too large or empty, and takes the job's progress to `until`.
Asset texturedAsset(ExportJob& job, const MeshCost& cost, double until);
/// The same, with vertex colours alone.
Asset plainAsset(ExportJob& job, const MeshCost& cost, double until);

/// As PNG files.
std::vector<std::string> encodeTextures(const Asset& asset, const ExportJob& job);

} // namespace linden
