#include "model/own_shape.hpp"

#include <glm/common.hpp>

namespace linden {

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
    const Image& image = textures[vertex.texture];
    const glm::ivec2 size{image.width, image.height};
    // The far edge belongs to this copy of the texture, and not to the next.
    const glm::vec2 place = glm::mix(glm::fract(vertex.uv), vertex.uv, glm::equal(vertex.uv, glm::vec2{1}));
    const glm::ivec2 pixel = glm::min(glm::ivec2(place * glm::vec2(size)), size - 1);
    const std::uint8_t* rgba = &image.rgba[4 * (static_cast<std::size_t>(pixel.y) * image.width + pixel.x)];
    return color * glm::vec4{rgba[0], rgba[1], rgba[2], rgba[3]} / 255.0F;
}

} // namespace linden
