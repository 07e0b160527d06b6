#include "scene/ground_colors.hpp"

#include <glm/common.hpp>
#include <glm/gtc/color_space.hpp>

namespace linden {
namespace {

glm::vec3 albedoOf(Color color) {
    return glm::convertSRGBToLinear(glm::vec3(color.red, color.green, color.blue) / 255.0F);
}

} // namespace

bool shedsLeaves(const Specimen& specimen) {
    const Cluster& whole = specimen.model->root().whole;
    return !specimen.material.evergreen && whole.shapeCover > 0 &&
           foliageClassOf(whole.shapeMesh, specimen.material.leafyPolygons) != FoliageClass::None;
}

glm::vec3 GroundColors::meanAt(float shade, float normalY) const {
    glm::vec3 color = glm::mix(glm::mix(grass, straw, dryness), litter, glm::smoothstep(0.4F, 0.9F, shade));
    color = glm::mix(color, (leaves[0] + leaves[1] + leaves[2]) / 3.0F, 0.8F * fallen * shade);
    color = glm::mix(color, rock, glm::smoothstep(0.8F, 0.7F, normalY));
    return glm::mix(color, snow, glm::smoothstep(0.0F, 0.8F, snowCover) * glm::smoothstep(0.6F, 0.75F, normalY));
}

GroundColors groundColorsOf(const Scene& scene) {
    const auto season = static_cast<float>(scene.season);
    const auto snow = static_cast<float>(scene.snow);
    std::array<glm::vec3, 3> leaves{};
    float shedding = 0;
    for (std::size_t i = 0; i + scene.undergrowthSpecimens < scene.specimens.size(); ++i) {
        if (shedsLeaves(scene.specimens[i])) {
            const std::vector<Color>& autumn = scene.specimens[i].material.autumnColors;
            for (std::size_t stop = 0; stop < leaves.size(); ++stop) {
                leaves.at(stop) += albedoOf(autumn[stop * (autumn.size() - 1) / 2]);
            }
            ++shedding;
        }
    }
    for (glm::vec3& leaf : leaves) {
        // They brown as they lie.
        leaf = glm::mix(0.8F * leaf / std::max(shedding, 1.0F), albedoOf(hexColor(0x70502f)),
                        0.15F + 0.7F * glm::smoothstep(0.8F, 1.0F, season));
    }
    const glm::vec3 summer = albedoOf(scene.look.groundColor);
    const float fallen =
        glm::smoothstep(0.48F, 0.85F, season) * glm::smoothstep(0.8F, 1.0F, static_cast<float>(scene.growth));
    return {.grass =
                summer * glm::mix(glm::vec3{0.98F, 1.15F, 0.85F}, glm::vec3{1}, glm::smoothstep(0.0F, 0.3F, season)),
            // As light as the grass is, so that `ground color` sets this too.
            .straw = glm::mix(summer, glm::vec3{1.85F, 1.35F, 0.55F} * (summer.r + summer.g + summer.b) / 2.6F, 0.85F),
            .dryness = 0.08F * glm::smoothstep(0.05F, 0.3F, season) + 0.62F * glm::smoothstep(0.35F, 1.05F, season),
            .litter = albedoOf(hexColor(0x5e4c36)),
            .leaves = leaves,
            .fallen = shedding > 0 ? fallen : 0,
            .bloom = glm::smoothstep(0.65F, 0.4F, season) * glm::smoothstep(0.2F, 0.0F, snow),
            .rock = albedoOf(hexColor(0x77736a)),
            .snow = {0.56F, 0.58F, 0.63F},
            .snowCover = snow};
}

} // namespace linden
