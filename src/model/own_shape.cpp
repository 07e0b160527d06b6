#include "model/own_shape.hpp"

#include <glm/common.hpp>

#include <array>
#include <numbers>

namespace linden {
namespace {

/// The most that a sheet's shortest side is of its longest.
constexpr float thinShare = 0.35F;

void measureShapeBounds(OwnShape& shape) {
    // Directions `index` and `26 - index` are opposite, so one pass serves both.
    std::array<glm::vec3, 27> farthest{};
    for (int index = 0; index < 13; ++index) {
        const glm::vec3 way = glm::ivec3{index % 3, index / 3 % 3, index / 9} - 1;
        float most = -HUGE_VALF;
        float least = HUGE_VALF;
        for (const OwnVertex& vertex : shape.vertices) {
            const float along = glm::dot(vertex.position, way);
            if (along > most) {
                most = along;
                farthest[index] = vertex.position;
            }
            if (along < least) {
                least = along;
                farthest[26 - index] = vertex.position;
            }
        }
    }
    for (int index = 0; index < 27; ++index) {
        if (index != 13 && std::ranges::find(shape.extremes, farthest[index]) == shape.extremes.end()) {
            shape.extremes.push_back(farthest[index]);
        }
    }
    glm::vec3 low = shape.extremes.front();
    glm::vec3 high = low;
    for (const glm::vec3& point : shape.extremes) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    const glm::vec3 sides = high - low;
    shape.longestSide = std::max({sides.x, sides.y, sides.z});
    shape.thin = !shape.closed && std::min({sides.x, sides.y, sides.z}) < thinShare * shape.longestSide;
    shape.centre = (low + high) / 2.0F;
    shape.radius = 0;
    for (const OwnVertex& vertex : shape.vertices) {
        shape.radius = std::max(shape.radius, glm::distance(vertex.position, shape.centre));
    }
}

/// Samples each triangle at points of the R2 sequence (Roberts, 2018), more of them where there are few triangles.
void measureShapeSurface(OwnShape& shape, std::size_t allSamples) {
    const std::vector<std::uint32_t>& triangles = shape.levels.front().triangles;
    const std::size_t samples = 1 + 3 * allSamples / triangles.size();
    glm::dvec4 sum{0};
    glm::vec2 place{0.5F};
    for (std::size_t first = 0; first < triangles.size(); first += 3) {
        const auto corner = [&](std::size_t i) -> const OwnVertex& { return shape.vertices[triangles[first + i]]; };
        const glm::vec3 apex = corner(0).position;
        const double area =
            glm::length(glm::dvec3(glm::cross(corner(1).position - apex, corner(2).position - apex))) / 2;
        for (std::size_t sample = 0; sample < samples; ++sample) {
            place = glm::fract(place + glm::vec2{0.7548777F, 0.5698403F});
            const glm::vec2 along = place.x + place.y > 1 ? 1.0F - place : place;
            const glm::vec3 weights{1 - along.x - along.y, along};
            OwnVertex point = corner(0);
            point.uv = glm::clamp(glm::mat3x2(corner(0).uv, corner(1).uv, corner(2).uv) * weights, -1e6F, 1e6F);
            point.color = glm::mat3(corner(0).color, corner(1).color, corner(2).color) * weights + 0.4F;
            if (const glm::vec4 color = shape.colorAt(point); color.a >= 0.5F) {
                sum += glm::dvec4(glm::vec3(color), 1) * (area / static_cast<double>(samples));
            }
        }
    }
    shape.meanColor = sum.w > 0 ? glm::vec3(sum / sum.w) : glm::vec3{1};
    // A convex body shows a quarter of its area on average (Cauchy), and a sheet half of one side's.
    shape.shownArea = std::clamp(static_cast<float>(sum.w) / (shape.closed ? 4.0F : 2.0F), 1e-12F,
                                 std::max(std::numbers::pi_v<float> * shape.radius * shape.radius, 1e-12F));
}

} // namespace

void measureOwnShape(OwnShape& shape, std::size_t samples) {
    measureShapeBounds(shape);
    measureShapeSurface(shape, samples);
}

std::size_t OwnShape::levelWithin(float error) const {
    std::size_t level = 0;
    while (level + 1 < levels.size() && levels[level + 1].error <= error) {
        ++level;
    }
    return level;
}

glm::vec4 OwnShape::colorAt(const OwnVertex& vertex) const {
    const glm::vec4 color{glm::vec3(vertex.color) / 255.0F, 1};
    if (vertex.texture == noTexture) {
        return color;
    }
    const Image& image = *textures[vertex.texture];
    const glm::ivec2 size{image.width, image.height};
    // The far edge belongs to this copy of the texture, and not to the next.
    const glm::vec2 place = glm::mix(glm::fract(vertex.uv), vertex.uv, glm::equal(vertex.uv, glm::vec2{1}));
    const glm::ivec2 pixel = glm::min(glm::ivec2(place * glm::vec2(size)), size - 1);
    const std::uint8_t* rgba = &image.rgba[4 * (static_cast<std::size_t>(pixel.y) * image.width + pixel.x)];
    return color * glm::vec4{rgba[0], rgba[1], rgba[2], rgba[3]} / 255.0F;
}

} // namespace linden
