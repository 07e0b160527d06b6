#pragma once

#include "render/gl/shader.hpp"
#include "render/prepared_scene.hpp"
#include "render/view/view.hpp"

namespace linden {

/// What the shaders know of the ground: its heights, the shadow that it casts on itself, the canopy over it and the
/// colours of the season. Each map is uploaded again only when it changes.
class GroundMaps {
public:
    void update(std::shared_ptr<const PreparedScene> prepared);
    /// Sets the uniforms of ground.glsl and ground_cover.glsl, on the texture units 1 and 15.
    void bind(const Shader& program, const View& view) const;
    /// The program must be compiled with this.
    [[nodiscard]] std::string_view shaderDefine() const { return prepared_->scene->ground.field() ? "TERRAIN" : ""; }

private:
    std::shared_ptr<const PreparedScene> prepared_;
    Texture canopy_;
    Texture terrain_;
    float shadeWeight_ = 1;
};

/// For each point of the ground's field, the height up to which the rest of the field hides the sun. Heights are the
/// field's, from 0 to 1.
std::vector<float> shadowHeightsOf(const Ground& ground, const glm::dvec3& towardSun);

} // namespace linden
