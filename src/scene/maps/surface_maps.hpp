// The textures of bark and foliage. They are made on the processor, the same on every run, so that the renderer and the
// exporters share them. As in glTF, (u, v) = (0, 0) is the top left corner of an image.
#pragma once

#include "base/image.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <memory>
#include <vector>

namespace linden {

/// Two images of one size.
struct SurfaceMaps {
    /// The colour to draw is the Palette's, times this over `neutral`, all in sRGB. Alpha is coverage, to be tested
    /// against a half, and colours go on past the outline.
    Image color;
    /// Red and green are the normal's parts toward the image's right and its top, with a half for 0, as in glTF. Blue
    /// is the height, with 1 for the outermost, and alpha the roughness.
    Image relief;
    /// The mean of `color` over what it covers, so that a thing keeps its colour when it is too small to show the map.
    glm::vec3 neutral{0.5F};
    /// The mean of its alpha.
    float coverage = 1;
};

/// One texel, before it is rounded to bytes.
struct SurfacePoint {
    /// A factor, of about 1.
    glm::vec3 color{1};
    float height = 1;
    float roughness = 0.8F;
    float coverage = 1;
    /// Added to the normal that follows from the heights.
    glm::vec2 tilt{0};
};

/// Row by row, from the top.
struct SurfaceGrid {
    explicit SurfaceGrid(glm::ivec2 gridSize, const SurfacePoint& all = {})
        : size(gridSize), points(static_cast<std::size_t>(size.x) * size.y, all) {}

    SurfacePoint& at(int x, int y) { return points[y * size.x + x]; }
    [[nodiscard]] const SurfacePoint& at(int x, int y) const { return points[y * size.x + x]; }

    glm::ivec2 size;
    std::vector<SurfacePoint> points;
};

/// `depth` is what a height of 1 stands for, in widths and in heights of the grid. The grid's edges wrap.
SurfaceMaps mapsOf(const SurfaceGrid& grid, glm::vec2 depth);

/// What a user's image amounts to from afar.
struct ImageMean {
    /// In sRGB, weighted by alpha.
    glm::vec3 color{0.5F};
    float coverage = 1;
    /// It has no colours of its own, and takes the material's.
    bool grey = false;
};

/// Remembered while the image lives. With `opaque`, alpha counts for nothing.
ImageMean meanOf(const std::shared_ptr<const Image>& image, bool opaque);

/// A user's image, reduced until no side is over `longestSide`. Its relief takes lighter for higher.
SurfaceMaps mapsOfImage(const std::shared_ptr<const Image>& image, int longestSide, float depth, bool opaque);

/// With half the sides, rounded down. With `byAlpha`, what is transparent adds nothing to the colour.
Image halved(const Image& image, bool byAlpha);

/// Gives each transparent texel the colour of a smaller level, so that filtering draws no fringe.
void bleedColors(Image& image);

/// All the levels of a mipmap, the image first. With `cutOut`, each level's alpha is scaled so that the share of it
/// which passes the test is its coverage (Castaño, "Computing alpha mipmaps", 2010), or thin things would fade away.
std::vector<Image> mipmapOf(const Image& image, bool cutOut);

} // namespace linden
