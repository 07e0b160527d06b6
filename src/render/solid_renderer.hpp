#pragma once

#include "render/grass_pass.hpp"
#include "render/light_pass.hpp"
#include "render/scene_renderer.hpp"
#include "render/shadow_maps.hpp"
#include "render/terrain_pass.hpp"

namespace linden {

/// Draws lit tubes and leaves: shadow maps first, then for each sample a G-buffer, and its light.
class SolidRenderer final : public SceneRenderer {
public:
    explicit SolidRenderer(GpuResources& gpu)
        : gpu_(gpu), geometry_(gpu, scene_), terrain_(gpu.shaders, ground_), grass_(gpu.shaders, ground_),
          shadows_(gpu, scene_), light_(gpu, ground_) {}

    RenderTask render(RenderJob job, Film& film) override;
    [[nodiscard]] std::optional<glm::dvec3> pointAt(glm::dvec2 place) const override;
    [[nodiscard]] std::optional<TemporalInput> temporalInput() const override;

private:
    /// Also reduces `view_` to the frame's resolution.
    LodSelection selectMoving(LodSettings finest);
    /// Readies the passes for `view_`.
    void prepare(const LodSelection& selection);
    /// Into `lit_`.
    RenderTask drawSample(int index);

    GpuResources& gpu_;
    ResidentScene scene_;
    GroundMaps ground_;
    LodBudget budget_;
    GeometryPass geometry_;
    TerrainPass terrain_;
    GrassPass grass_;
    ShadowMaps shadows_;
    LightPass light_;
    Target gbuffer_{{GL_RGBA32UI, GL_DEPTH_COMPONENT24}};
    Target lit_{{GL_RGBA16F}};

    RenderJob job_;
    View view_;
    DepthRange depths_;
    float splatPixels_ = 1;
    /// Pixels much smaller than the splats are wasted, so a slow frame draws this many times fewer, and more triangles.
    double pixelsTraded_ = 1;
};

} // namespace linden
