#pragma once

#include "render/gl/shader.hpp"
#include "render/lod/lod_tree.hpp"

#include <future>
#include <list>

namespace linden {

/// The maps of bark and foliage on the GPU. Each is made and uploaded when it is first drawn, in the size that the
/// level of detail needs, so a tree in the distance never pays for its close-up. Uploading uses texture unit 0.
class SurfaceTextures {
public:
    /// Sets the uniforms of cylinder.frag. With `hurried`, small maps stand in while large ones are made in the
    /// background.
    void bindBark(const Shader& program, const BarkLook& look, BarkDetail detail, bool hurried);
    /// Sets the uniforms of leaf.vert and leaf.frag.
    void bindFoliage(const Shader& program, const LeafLook& look, Primitive primitive);

    [[nodiscard]] int glObjectCount() const { return 2 * static_cast<int>(resident_.size()); }

private:
    struct Resident {
        std::shared_ptr<const SurfaceMaps> maps;
        Texture color;
        Texture relief;
    };

    std::shared_ptr<const SurfaceMaps> barkMapsFor(const BarkLook& look, BarkDetail detail, bool hurried);
    const Resident& resident(const std::shared_ptr<const SurfaceMaps>& maps, bool cutOut);

    /// The last used first.
    std::list<Resident> resident_;
    std::future<void> making_;
};

} // namespace linden
