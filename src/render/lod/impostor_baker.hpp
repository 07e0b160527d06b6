// An impostor is a set of small pictures of a plant, from several directions. One quad with one of them stands for the
// plant where it is far away, and since a picture holds normals and depths it is lit and shadowed like the rest.
#pragma once

#include "render/ambient/sky_volume.hpp"
#include "scene/palette.hpp"
#include "scene/scene.hpp"

#include <vector>

namespace linden {

/// As impostor.frag reads it.
struct ImpostorPixel {
    /// In sRGB.
    glm::u8vec3 color{0};
    std::uint8_t coverage = 0;
    /// Of one of the things that it shows, chosen by area: to the right, and up.
    glm::u8vec2 normal{0};
    /// From the back of the plant's sphere to its front.
    std::uint8_t nearness = 0;
    /// From the lowest: a bit for a leaf, a bit for a sheet, and six for the share of the sky that reaches it.
    std::uint8_t flags = 0;
};
static_assert(sizeof(ImpostorPixel) == 8);

struct Impostor {
    /// As in impostor.vert.
    static constexpr int side = 64;
    static constexpr int azimuths = 6;
    static constexpr int elevations = 3;
    /// With its mipmaps, down to a side of 2.
    static constexpr int pixelsPerView = (4 * side * side - 4) / 3;

    /// The radius and half the height of an upright cylinder around the middle of the model, over its longest side.
    glm::vec2 bounds{0};
    /// By elevation, then azimuth, then mipmap level, then row from the bottom.
    std::vector<ImpostorPixel> pixels;
};

/// `foliage` is as SkyVolume::at takes it.
Impostor bakeImpostor(const Specimen& specimen, const Palette& palette, const SkyVolume& sky, float foliage);

} // namespace linden
