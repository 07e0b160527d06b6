#pragma once

#include "render/instances.hpp"
#include "render/light_pass.hpp"
#include "render/painter.hpp"
#include "render/shadow_maps.hpp"

namespace linden {

/// Draws lit tubes and leaves: shadow maps first, then for each sample the surfaces, then their light.
class SolidPainter final : public Painter {
public:
    explicit SolidPainter(Toolkit& toolkit) : instances_(toolkit), shadows_(toolkit), light_(toolkit) {}

    Steps paint(Job job, Film& film) override;
    [[nodiscard]] std::optional<glm::dvec3> pointAt(glm::dvec2 place) const override;
    [[nodiscard]] std::optional<SurfaceMaps> surfaceMaps() const override {
        return SurfaceMaps{lens_, surfaces_.texture(2), surfaces_.texture(1)};
    }
    [[nodiscard]] bool bearsEnlarging() const override { return true; }
    [[nodiscard]] float grainUsed() const override { return grainUsed_; }

private:
    Instances instances_;
    ShadowMaps shadows_;
    LightPass light_;
    /// Paint, normal and depth, as gbuffer.glsl writes them.
    Target surfaces_{{GL_RGBA8, GL_RGB10_A2, GL_R32F, GL_DEPTH_COMPONENT24}};
    std::shared_ptr<const Scenery> scenery_;
    Lens lens_;
    float grainUsed_ = 0;
};

} // namespace linden
