#pragma once

#include "render/gl/buffer_texture.hpp"
#include "render/lod/own_shape_layout.hpp"

#include <optional>

namespace linden {

/// The meshes and textures of a scene's own shapes, as own_shape.vert reads them. A scene with none takes nothing.
class OwnShapeBuffers {
public:
    /// Uploads them again only if they are others than before.
    void update(const Scene& scene);
    /// On two texture units from `firstUnit`. The scene must have such shapes.
    void bind(const Shader& program, int firstUnit) const;

private:
    void uploadMeshes();
    void uploadTextures();

    OwnShapeLayout layout_;
    std::optional<BufferTexture> meshes_;
    std::optional<Texture> textures_;
};

} // namespace linden
