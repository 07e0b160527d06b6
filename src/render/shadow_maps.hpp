#pragma once

#include "render/instances.hpp"
#include "render/painter.hpp"

#include <vector>

namespace linden {

/// The scene as the sun sees it: once whole, and up to twice more, closer, around what the camera looks at. A map is
/// kept while it still serves, so a moving camera seldom pays for shadows.
class ShadowMaps {
public:
    explicit ShadowMaps(Toolkit& toolkit);

    Steps update(std::shared_ptr<const Scenery> scenery, Job job);

    [[nodiscard]] std::size_t cascadeCount() const { return cascades_.size(); }
    /// Sets the uniforms of shadow.glsl for a camera's lens, on the texture unit `unit`.
    void bind(const Shader& program, const Lens& lens, bool refined) const;

    static constexpr int unit = 4;

private:
    struct Cascade {
        Lens lens;
        DepthRange depths;
        float grainAsked = 0;
        float grainUsed = 0;
        bool drawn = false;
    };

    void reserve(int side, int layers);
    void bindLayer(std::size_t layer);

    Instances instances_;
    Texture maps_;
    Sampler comparing_;
    Framebuffer framebuffer_;
    int side_ = 0;
    int layers_ = 0;

    std::shared_ptr<const Scenery> scenery_;
    double time_ = 0;
    std::vector<Cascade> cascades_;
};

} // namespace linden
