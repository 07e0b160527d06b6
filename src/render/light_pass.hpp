#pragma once

#include "render/painter.hpp"
#include "render/shadow_maps.hpp"

namespace linden {

/// No pixel's light depends on what is stored farther away than this, so tiles that overlap by it leave no seam.
inline constexpr int lightPassReach = 72;

/// Turns stored surfaces into one sample of the finished picture, with ground, sky and haze.
class LightPass {
public:
    explicit LightPass(Toolkit& toolkit) : toolkit_(toolkit) {}

    /// Draws into the current target.
    void draw(const Job& job, const Scenery& scenery, const Target& surfaces, const ShadowMaps& shadows, float grain,
              int sample);

private:
    void setGround(const Shader& program, const Job& job, const Scenery& scenery, const Lens& lens);

    Toolkit& toolkit_;
    Texture canopyMap_;
    std::shared_ptr<const Canopy> uploadedCanopy_;
};

} // namespace linden
