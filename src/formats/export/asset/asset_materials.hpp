// The materials of a textured asset, made as they are asked for, and their textures, made at the end.
#pragma once

#include "formats/export/asset/foliage_atlas.hpp"

namespace linden {

class AssetMaterials {
public:
    explicit AssetMaterials(Asset& asset) : asset_(asset) {}

    FoliageAtlas atlas;

    // Each returns an index into Asset::materials.
    std::size_t ofTubes(const Material& material);
    std::size_t ofShape(const ShapeSurface& surface);
    std::size_t ofCards();
    std::size_t ofBillboards();
    std::size_t ofGround(Image colors);

    /// Moves the colour that each material's vertices share into its textures.
    void bakeTextures(const ExportJob& job);

private:
    /// The first of a name has it as it is, and the others a number after it.
    std::size_t add(const SurfaceMaterial& kind);
    std::size_t shared(const SurfaceMaterial& kind);
    int addTexture(std::size_t material, std::string_view role, Image image, bool repeats);
    [[nodiscard]] std::vector<SurfaceMesh*> meshesOf(std::size_t material) const;
    void bakeBark(std::size_t index, const Material& material);

    Asset& asset_;
    std::map<std::string_view, int> nameCounts_;
    std::map<std::string_view, std::size_t> shared_;
    std::map<std::pair<const Image*, bool>, std::size_t> imageMaterials_;
    std::map<std::size_t, const Material*> barks_;
};

} // namespace linden
