// The one texture that all of an asset's leaves, twig cards and billboards are cut from.
#pragma once

#include "formats/export/asset/asset.hpp"
#include "formats/export/asset/shape_forms.hpp"

namespace linden {

struct AtlasPatch {
    /// What the canvas shows.
    Rectangle shown;
    /// How many texels it would like. All shrink alike if the atlas has too few.
    float texels = 0;
    /// Any thread may call it. Without one, the patch is plain.
    std::function<void(Canvas&)> paint;
};

struct AtlasImages {
    Image color;
    Image normal;
};

class FoliageAtlas {
public:
    /// Each returns the number for SurfaceVertex::patch.
    std::uint16_t add(AtlasPatch patch);
    /// One to a material, so that each can have its own colour. Without a picture it is plain.
    std::uint16_t patchOf(const std::optional<LeafPicture>& picture, const Material& material);

    [[nodiscard]] bool hasPictures() const;

    /// Packs and paints the patches. The vertices come with their whole colour and with UVs within their patch. They
    /// leave with UVs in the atlas, and with the part of their colour that it does not hold.
    AtlasImages bake(const std::vector<SurfaceMesh*>& meshes, const ExportJob& job) const;

private:
    struct Known {
        std::optional<LeafPicture> picture;
        const Material* material;
        std::uint16_t patch;
    };

    std::vector<AtlasPatch> patches_;
    std::vector<Known> known_;
};

/// What multiplies `base` in linear light to give `color`. All three are sRGB.
glm::u8vec3 colorOver(glm::u8vec3 color, glm::u8vec3 base);
/// A normal map's texel, rounded to so many steps to each side, so that its PNG is small.
std::array<std::uint8_t, 4> normalTexel(glm::vec2 tilt, float steps);

} // namespace linden
