#include "render/lighting.hpp"

#include "scene/camera.hpp"

#include <glm/common.hpp>
#include <glm/gtc/color_space.hpp>

namespace linden {

Lighting lightingOf(const Look& look, std::optional<glm::vec3> ground) {
    if (!look.outdoors()) {
        const bool dark = look.name == LookName::Dark;
        return {.sun = glm::vec3{1, 0.97F, 0.92F} * (dark ? 1.35F : 1.0F),
                .sky = glm::vec3{0.95F, 0.98F, 1.05F} * (dark ? 0.5F : 0.8F),
                .bounce = 0.16F + 0.45F * linearOf(look.background)};
    }
    // A low sun shines through more air, which takes the blue from it.
    const auto height = static_cast<float>(worldFromSun(look)[2].y);
    const float dusk = glm::smoothstep(0.55F, 0.05F, height);
    const bool evening = look.name == LookName::Evening;
    const glm::vec3 overhead = linearOf(look.background);
    Lighting lighting;
    lighting.sun = glm::mix(glm::vec3{2.25F, 2.08F, 1.75F}, glm::vec3{4.2F, 2.4F, 0.95F}, dusk);
    lighting.horizon = evening ? glm::vec3{0.95F, 0.68F, 0.4F}
                               : glm::mix(glm::vec3{0.6F, 0.66F, 0.62F} + 0.42F * overhead,
                                          glm::vec3{0.8F, 0.66F, 0.56F}, 0.7F * dusk);
    lighting.glow = lighting.sun * (0.25F + 0.1F * dusk);
    lighting.sky =
        evening ? 0.2F + 0.9F * overhead + 0.22F * lighting.horizon : 0.4F * overhead + 0.8F * lighting.horizon;
    lighting.bounce = 0.22F * lighting.sky + glm::min(0.8F * ground.value_or(linearOf(look.groundColor)), 0.25F) *
                                                 (lighting.sun * height + lighting.sky);
    return lighting;
}

glm::dmat3 worldFromSun(const Look& look) {
    return Camera{.yaw = look.sunAzimuth, .pitch = look.sunElevation}.worldFromView();
}

glm::vec3 linearOf(Color color) {
    return glm::convertSRGBToLinear(glm::vec3(color.red, color.green, color.blue) / 255.0F);
}

} // namespace linden
