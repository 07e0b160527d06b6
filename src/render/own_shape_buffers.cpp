#include "render/own_shape_buffers.hpp"

#include "render/gl/target.hpp"
#include "scene/files/image_file.hpp"

#include <glm/packing.hpp>

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace linden {
namespace {

/// All textures are layers of one array, of one size, which shrinks until they fit in this.
constexpr std::size_t maxOwnTextureBytes = std::size_t{128} << 20U;
/// OpenGL promises no more. The shapes whose textures come later are drawn without them.
constexpr std::uint32_t maxOwnTextureLayers = 256;
constexpr std::uint32_t noTextureLayer = 0xffff;

} // namespace

void OwnShapeBuffers::update(const Scene& scene) {
    OwnShapeLayout layout(scene);
    if (layout.shapes() == layout_.shapes()) {
        return;
    }
    meshes_.reset();
    textures_.reset();
    layout_ = std::move(layout);
    try {
        if (!layout_.shapes().empty()) {
            uploadMeshes();
            uploadTextures();
        }
    } catch (...) {
        layout_ = {};
        throw;
    }
}

void OwnShapeBuffers::uploadMeshes() {
    meshes_.emplace(GL_RGBA32UI);
    if (layout_.texels() > meshes_->mostTexels()) {
        throw std::runtime_error("the model's own shapes have more triangles than this GPU can hold; simplify them");
    }
    std::vector<glm::uvec4> texels;
    texels.reserve(layout_.texels());
    for (const auto& shape : layout_.shapes()) {
        const auto firstVertex = static_cast<std::uint32_t>(texels.size() + levelTexel(*shape, shape->levels.size()));
        for (const OwnShape::Level& level : shape->levels) {
            for (std::size_t i = 0; i < level.triangles.size(); i += 3) {
                const glm::uvec3 corners{level.triangles[i], level.triangles[i + 1], level.triangles[i + 2]};
                const std::uint8_t texture = shape->vertices[corners.x].texture;
                const std::uint32_t layer =
                    texture != noTexture ? layout_.layerOf(*shape->textures[texture]) : noTextureLayer;
                texels.emplace_back(firstVertex + 2U * corners, layer < maxOwnTextureLayers ? layer : noTextureLayer);
            }
        }
        for (const OwnVertex& vertex : shape->vertices) {
            const glm::uvec3 color = vertex.color;
            texels.emplace_back(glm::floatBitsToUint(vertex.position), color.r | color.g << 8U | color.b << 16U);
            texels.emplace_back(glm::floatBitsToUint(vertex.uv), glm::packSnorm4x8({vertex.normal, 0}), 0);
        }
    }
    meshes_->assign(std::as_bytes(std::span(texels)), GL_STATIC_DRAW);
}

void OwnShapeBuffers::uploadTextures() {
    std::vector<const Image*> images = layout_.textures();
    int side = 1;
    for (const Image* image : images) {
        side = std::max({side, image->width, image->height});
    }
    images.resize(std::min<std::size_t>(images.size(), maxOwnTextureLayers));
    while (images.size() * 4 * side * side > maxOwnTextureBytes) {
        side /= 2;
    }
    glBindTexture(GL_TEXTURE_2D_ARRAY, textures_.emplace().name());
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, side, side, std::max(static_cast<int>(images.size()), 1), 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, nullptr);
    checkGl();
    for (std::size_t layer = 0; layer < images.size(); ++layer) {
        Image image = resized(*images[layer], side, side);
        // Premultiplied, so that the colour of a hole does not bleed into its edge.
        for (std::size_t i = 0; i < image.rgba.size(); ++i) {
            image.rgba[i] = i % 4 == 3 ? image.rgba[i] : (image.rgba[i] * image.rgba[i | 3U] + 127) / 255;
        }
        glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, static_cast<int>(layer), side, side, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                        image.rgba.data());
    }
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    checkGl();
}

void OwnShapeBuffers::bind(const Shader& program, int firstUnit) const {
    meshes_.value().bind(program, "ownMeshes", firstUnit);
    program.setTexture("ownTextures", firstUnit + 1, textures_.value(), GL_TEXTURE_2D_ARRAY);
}

} // namespace linden
