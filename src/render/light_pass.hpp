#pragma once

#include "render/ground_maps.hpp"
#include "render/scene_renderer.hpp"
#include "render/shadow_maps.hpp"

namespace linden {

/// No pixel's light depends on what is stored farther away than this, so tiles that overlap by it leave no seam.
inline constexpr int lightPassReach = 72;

/// One filled G-buffer, and how it was drawn.
struct LightSample {
    const Texture& gbuffer;
    View view;
    DepthRange depths;
    glm::vec2 jitter;
    int index;
    float splatPixels;
    /// See GrassPass::reach.
    double grassReach;
};

/// Deferred shading: turns a G-buffer into one sample of the finished picture, with ground, sky and haze.
class LightPass {
public:
    LightPass(GpuResources& gpu, const GroundMaps& ground) : gpu_(gpu), ground_(ground) {}

    /// Draws into the current target, which must have the G-buffer's depth buffer.
    void draw(const RenderJob& job, const PreparedScene& prepared, const ShadowMaps& shadows,
              const LightSample& sample);

private:
    GpuResources& gpu_;
    const GroundMaps& ground_;
};

} // namespace linden
