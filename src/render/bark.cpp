#include "render/bark.hpp"

#include "base/chance.hpp"
#include "base/parallel.hpp"
#include "render/gl/target.hpp"
#include "scene/material.hpp"

#include <glm/common.hpp>
#include <glm/gtc/type_precision.hpp>

#include <vector>

namespace linden {
namespace {

constexpr int width = 256;
constexpr int height = 512;
constexpr int barkCount = static_cast<int>(Bark::Plated) + 1;

/// Value noise from -0.5 to 0.5 that repeats over the unit square, with so many cells each way.
float noise(glm::vec2 point, int columns, int rows) {
    const glm::vec2 scaled = (point + 4.0F) * glm::vec2(columns, rows);
    const glm::ivec2 cell = scaled;
    const glm::vec2 past = glm::smoothstep(0.0F, 1.0F, scaled - glm::vec2(cell));
    const auto corner = [&](int x, int y) {
        const int index = (cell.y + y) % rows * columns + (cell.x + x) % columns;
        return static_cast<float>(uniform(childKey(seedKey(columns * 1000 + rows), index))) - 0.5F;
    };
    return glm::mix(glm::mix(corner(0, 0), corner(1, 0), past.x), glm::mix(corner(0, 1), corner(1, 1), past.x), past.y);
}

struct Relief {
    float shade;
    float height;
};

Relief furrowed(glm::vec2 point) {
    const float grit = noise(point, 64, 80) + 0.6F * noise(point, 128, 170);
    point.x += 0.03F * noise(point, 7, 13) + 0.009F * noise(point, 27, 59);
    const float ridge = glm::smoothstep(-0.04F, 0.3F, std::abs(noise(point, 22, 7) + 0.4F * noise(point, 37, 13)));
    const float plate = glm::smoothstep(0.0F, 0.09F, std::abs(noise(point, 15, 36)));
    const float raised = ridge * (0.82F + 0.18F * plate);
    return {0.62F + 0.48F * raised + 0.16F * grit + 0.16F * noise(point, 3, 4), raised + 0.14F * grit};
}

Relief papery(glm::vec2 point) {
    const float fibre = noise(point, 12, 150);
    const float pores = glm::smoothstep(0.27F, 0.4F, noise(point, 9, 110));
    const float scars =
        glm::smoothstep(0.27F, 0.36F, noise(point, 3, 11) + 0.3F * noise(point, 13, 50) + 0.15F * fibre);
    return {(1 + 0.07F * fibre + 0.1F * noise(point, 2, 17)) * (1 - 0.45F * pores) * (1 - 0.75F * scars),
            0.08F * fibre + 0.1F * pores + scars * (0.5F * noise(point, 40, 70) - 0.2F)};
}

Relief smooth(glm::vec2 point) {
    const float grit = noise(point, 70, 110);
    const float pores = glm::smoothstep(0.3F, 0.42F, noise(point, 11, 90));
    return {1 + 0.24F * noise(point, 4, 5) + 0.14F * noise(point, 15, 12) + 0.1F * grit + 0.14F * pores,
            0.6F * noise(point, 8, 4) + 0.07F * grit + 0.12F * pores};
}

Relief ringed(glm::vec2 point) {
    const float fibre = noise(point, 90, 24);
    const float band = glm::fract(point.y * 11 + 0.3F * noise(point, 3, 7) + 0.06F * fibre);
    const float raised = glm::smoothstep(0.0F, 0.5F, band) * glm::smoothstep(1.0F, 0.88F, band);
    return {0.72F + 0.33F * raised + 0.2F * fibre + 0.15F * noise(point, 4, 6), 0.8F * raised + 0.15F * fibre};
}

void fillLayer(Relief (*pattern)(glm::vec2), glm::u8vec4* texels) {
    std::vector<Relief> relief;
    relief.reserve(std::size_t{width} * height);
    float meanShade = 0;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            relief.push_back(pattern(glm::vec2(x, y) / glm::vec2(width, height)));
            meanShade += relief.back().shade / (width * height);
        }
    }
    const auto at = [&](int x, int y) { return relief[(y + height) % height * width + (x + width) % width]; };
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            // The mean is no shade at all, so that a limb keeps its colour when it is too thin to show bark.
            const glm::vec4 texel{at(x, y).shade / meanShade / 1.5F,
                                  0.5F + 0.6F * (at(x + 1, y).height - at(x - 1, y).height),
                                  0.5F + 0.6F * (at(x, y + 1).height - at(x, y - 1).height), 1};
            texels[y * width + x] = glm::clamp(texel, 0.0F, 1.0F) * 255.0F + 0.5F;
        }
    }
}

} // namespace

Texture makeBarkTexture() {
    constexpr std::array<Relief (*)(glm::vec2), barkCount> patterns{furrowed, papery, smooth, ringed, furrowed};
    std::vector<glm::u8vec4> texels(std::size_t{width} * height * barkCount);
    ThreadPool::shared().forEach(
        barkCount, [&](std::size_t layer) { fillLayer(patterns.at(layer), &texels[layer * width * height]); });

    Texture texture;
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture.name());
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, width, height, barkCount, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 texels.data());
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    checkGl();
    return texture;
}

} // namespace linden
