#pragma once

#include "render/gl/buffer_texture.hpp"
#include "render/lod/lod_selector.hpp"
#include "render/patch_buffer.hpp"

namespace linden {

/// A scene's impostors on the GPU, and the order of its trees. Each is uploaded again only when it changes.
class ImpostorTables {
public:
    void update(const PreparedScene& prepared);
    /// Sets their uniforms in impostor.vert and impostor.frag, on the texture units 0 and 1.
    void bind(const Shader& program) const;

private:
    std::vector<std::shared_ptr<const Impostor>> impostors_;
    std::shared_ptr<const PlantHierarchy> trees_;
    std::size_t treeCount_ = 0;
    BufferTexture pictures_{GL_RGBA32UI};
    BufferTexture order_{GL_RGBA32UI};
};

/// The quads of one group of plants.
PatchBuffer makeImpostorQuads();

} // namespace linden
