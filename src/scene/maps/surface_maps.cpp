#include "scene/maps/surface_maps.hpp"

#include "scene/maps/map_cache.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include <array>
#include <cassert>
#include <cmath>

namespace linden {
namespace {

/// The value in a generated map of the factor 1. It leaves room for a brown twig among green needles.
constexpr float neutralShade = 0.4F;

Image blankImage(glm::ivec2 size) {
    return {size.x, size.y, std::vector<std::uint8_t>(4 * static_cast<std::size_t>(size.x) * size.y)};
}

std::uint8_t byteOf(float share) {
    return static_cast<std::uint8_t>(std::lrint(std::min(std::max(share, 0.0F), 1.0F) * 255));
}

ImageMean measured(const Image& image, bool opaque) {
    std::array<std::uint64_t, 4> sums{};
    int chroma = 0;
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        const std::uint8_t* texel = &image.rgba[i];
        const std::uint64_t weight = opaque ? 255 : texel[3];
        for (std::size_t channel = 0; channel < 3; ++channel) {
            sums[channel] += weight * texel[channel];
        }
        sums[3] += weight;
        chroma = std::max(chroma, weight > 127 ? std::abs(texel[0] - texel[1]) + std::abs(texel[1] - texel[2]) : 0);
    }
    const glm::dvec3 color = glm::dvec3(sums[0], sums[1], sums[2]) / (255.0 * std::max<double>(sums[3], 1));
    // Colours are divided by it.
    constexpr double darkest = 4.0 / 255;
    return {glm::max(color, darkest), static_cast<float>(sums[3] / (255.0 * image.width * image.height)), chroma <= 2};
}

void keepCoverage(Image& level) {
    std::array<double, 256> counts{};
    double covered = 0;
    for (std::size_t i = 3; i < level.rgba.size(); i += 4) {
        ++counts[level.rgba[i]];
        covered += level.rgba[i] / 255.0;
    }
    int threshold = 255;
    for (double passing = counts[255]; threshold > 1 && passing < covered;) {
        passing += counts[--threshold];
    }
    // An image with only a hard outline has the same coverage at any threshold, and needs no change.
    threshold = std::min(threshold, 128);
    for (std::size_t i = 3; i < level.rgba.size(); i += 4) {
        level.rgba[i] = static_cast<std::uint8_t>(std::min(level.rgba[i] * 128 / threshold, 255));
    }
}

} // namespace

SurfaceMaps mapsOf(const SurfaceGrid& grid, glm::vec2 depth) {
    const glm::ivec2 size = grid.size;
    glm::dvec4 sum{1e-9};
    for (const SurfacePoint& point : grid.points) {
        sum += glm::dvec4(point.color * point.coverage, point.coverage);
    }
    const glm::vec3 scale = neutralShade / glm::vec3(sum / sum.w);
    const glm::vec2 steepness = depth * glm::vec2(size) / 2.0F;
    SurfaceMaps maps{blankImage(size), blankImage(size), glm::vec3{neutralShade},
                     static_cast<float>(sum.w / static_cast<double>(grid.points.size()))};
    std::uint8_t* color = maps.color.rgba.data();
    std::uint8_t* relief = maps.relief.rgba.data();
    for (int y = 0; y < size.y; ++y) {
        const SurfacePoint* row = &grid.at(0, y);
        const SurfacePoint* above = &grid.at(0, (y + size.y - 1) % size.y);
        const SurfacePoint* below = &grid.at(0, (y + 1) % size.y);
        for (int x = 0; x < size.x; ++x) {
            const SurfacePoint& point = row[x];
            const float fall = row[x > 0 ? x - 1 : size.x - 1].height - row[x + 1 < size.x ? x + 1 : 0].height;
            const float right = fall * steepness.x + point.tilt.x;
            const float up = (below[x].height - above[x].height) * steepness.y + point.tilt.y;
            const float half = 0.5F / std::sqrt(1 + right * right + up * up);
            for (const float value :
                 {point.color.r * scale.r, point.color.g * scale.g, point.color.b * scale.b, point.coverage}) {
                *color++ = byteOf(value);
            }
            for (const float value : {0.5F + right * half, 0.5F + up * half, point.height, point.roughness}) {
                *relief++ = byteOf(value);
            }
        }
    }
    return maps;
}

ImageMean meanOf(const std::shared_ptr<const Image>& image, bool opaque) {
    assert(image && image->width > 0 && image->height > 0);
    static MapCache<bool, ImageMean> cache;
    return cache.get(opaque, image, [&] { return measured(*image, opaque); });
}

SurfaceMaps mapsOfImage(const std::shared_ptr<const Image>& image, int longestSide, float depth, bool opaque) {
    const auto tooLarge = [&](const Image& each) { return std::max(each.width, each.height) > longestSide; };
    Image color = tooLarge(*image) ? halved(*image, !opaque) : *image;
    while (tooLarge(color)) {
        color = halved(color, !opaque);
    }
    for (std::size_t i = 3; opaque && i < color.rgba.size(); i += 4) {
        color.rgba[i] = 255;
    }
    if (!opaque) {
        bleedColors(color);
    }
    const ImageMean mean = meanOf(image, opaque);
    const float usual = 255 * (mean.color.r + mean.color.g + mean.color.b);
    SurfaceGrid grid({color.width, color.height});
    for (std::size_t i = 0; i < grid.points.size(); ++i) {
        const auto light = static_cast<float>(color.rgba[4 * i] + color.rgba[4 * i + 1] + color.rgba[4 * i + 2]);
        grid.points[i].height = std::min(0.65F * light / usual, 1.0F);
    }
    const float aspect = static_cast<float>(color.width) / static_cast<float>(color.height);
    return {std::move(color), mapsOf(grid, {depth, depth * aspect}).relief, mean.color, mean.coverage};
}

Image halved(const Image& image, bool byAlpha) {
    Image half = blankImage({std::max(image.width / 2, 1), std::max(image.height / 2, 1)});
    std::uint8_t* out = half.rgba.data();
    for (int y = 0; y < half.height; ++y) {
        const std::uint8_t* upper = &image.rgba[std::size_t{8} * y * image.width];
        const std::uint8_t* lower = upper + (image.height > 1 ? 4 * image.width : 0);
        const int next = image.width > 1 ? 4 : 0;
        for (int x = 0; x < half.width; ++x, upper += 8, lower += 8) {
            const std::array texels{upper, upper + next, lower, lower + next};
            const int alpha = upper[3] + upper[next + 3] + lower[3] + lower[next + 3];
            for (int channel = 0; channel < 3; ++channel) {
                int plain = 2;
                int weighted = alpha / 2;
                for (const std::uint8_t* texel : texels) {
                    plain += texel[channel];
                    weighted += texel[channel] * texel[3];
                }
                *out++ = static_cast<std::uint8_t>(byAlpha && alpha > 0 ? weighted / alpha : plain / 4);
            }
            *out++ = static_cast<std::uint8_t>((alpha + 2) / 4);
        }
    }
    return half;
}

void bleedColors(Image& image) {
    if (image.width == 1 && image.height == 1) {
        return;
    }
    Image smaller = halved(image, true);
    bleedColors(smaller);
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            std::uint8_t* texel = &image.rgba[4 * (y * image.width + x)];
            const int under = std::min(y / 2, smaller.height - 1) * smaller.width + std::min(x / 2, smaller.width - 1);
            if (texel[3] == 0) {
                std::copy_n(&smaller.rgba[4 * under], 3, texel);
            }
        }
    }
}

std::vector<Image> mipmapOf(const Image& image, bool cutOut) {
    std::vector<Image> levels{image};
    while (levels.back().width > 1 || levels.back().height > 1) {
        levels.push_back(halved(levels.back(), cutOut));
    }
    if (cutOut) {
        std::ranges::for_each(levels, keepCoverage);
    }
    return levels;
}

} // namespace linden
