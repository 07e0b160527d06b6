#include "render/light_pass.hpp"

#include "render/lighting.hpp"
#include "render/select/grass.hpp"
#include "render/select/stand.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

void setRays(const Shader& program, const Job& job, const Lens& lens, int sample) {
    Lens wide = lens;
    wide.orthographic = false;
    const auto pixel = static_cast<float>(1 / lens.pixelsPerUnit());
    program.set("originFromPixel", glm::mat3(lens.rayOriginFromPixel(jitterOf(sample))));
    program.set("directionFromPixel", glm::mat3(lens.rayDirectionFromPixel(jitterOf(sample))));
    program.set("skyFromPixel", glm::mat3(wide.rayDirectionFromPixel(jitterOf(sample))));
    program.set("pixelSize", lens.orthographic ? glm::vec2{pixel, 0} : glm::vec2{0, pixel});
    program.set("tileCorner", glm::vec2(job.tile.corner));
    program.set("tileSize", glm::vec2(job.tile.size));
    program.set("sampleIndex", static_cast<float>(sample));
    program.set("occlusionPixels", std::min(static_cast<float>(job.shot.size.y) / 20, 0.88F * lightPassReach));
}

/// The strength and range of the lamp that comes on where the eye has left the daylight behind.
glm::vec2 lampOf(const Scenery& scenery, const Lens& lens) {
    const Scene& scene = *scenery.scene;
    const Cluster& whole = scene.specimens.front().model->root().whole;
    if (lens.orthographic || scene.forest || whole.radius <= 0) {
        return {0, 1};
    }
    const double outside = glm::distance(lens.origin, glm::clamp(lens.origin, scene.extent.min, scene.extent.max));
    const float daylight = outside > 0 ? 1 : Stand(scenery, 0, lens, 0).sky({0, 0, 0});
    const double freePath = 0.8 * whole.radius / (whole.tubeCover + whole.shapeCover + 1e-6);
    return {(scene.look.outdoors() ? 0.25F : 1.1F) * glm::smoothstep(0.75F, 0.25F, daylight), freePath * lens.scale};
}

void setLights(const Shader& program, const Scenery& scenery, const Lens& lens) {
    const Scene& scene = *scenery.scene;
    const Lighting lighting = lightingOf(scene.look);
    program.set("towardSun", glm::vec3(worldFromSun(scene.look)[2]));
    program.set("sunColor", lighting.sun);
    program.set("skyLight", lighting.sky);
    program.set("groundLight", lighting.bounce);
    program.set("horizonColor", lighting.horizon);
    program.set("glowColor", lighting.glow);
    program.set("background", linearOf(scene.look.background));
    program.set("groundColor", linearOf(scene.look.groundColor));
    program.set("exposure", static_cast<float>(std::exp2(scene.look.exposure)));
    program.set("dimmest", scene.look.outdoors() ? 0.2F : 0.06F);
    program.set("lamp", lampOf(scenery, lens));
    // Haze lies low, so that an eye high above a forest still sees it.
    const double thickness = std::max(9 * scene.specimenSize, 9 * std::abs(lens.origin.y - scene.groundLevel));
    program.set("hazePerUnit", static_cast<float>(scene.look.haze / (thickness * lens.scale)));
}

} // namespace

void LightPass::setGround(const Shader& program, const Job& job, const Scenery& scenery, const Lens& lens) {
    const Scene& scene = *scenery.scene;
    const Canopy& canopy = *scenery.canopy;
    if (uploadedCanopy_ != scenery.canopy) {
        glBindTexture(GL_TEXTURE_2D, canopyMap_.name());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32F, canopy.resolution, canopy.resolution, 0, GL_RG, GL_FLOAT,
                     canopy.layers.data());
        setFilter(GL_TEXTURE_2D, GL_LINEAR);
        checkGl();
        uploadedCanopy_ = scenery.canopy;
    }
    const auto fromDraw = [&lens](glm::dvec2 zero, double unit) {
        return glm::vec3(1 / (lens.scale * unit), (glm::dvec2{lens.origin.x, lens.origin.z} - zero) / unit);
    };

    program.setTexture("canopyMap", 3, canopyMap_);
    program.set("canopyFromDraw", fromDraw(canopy.corner, canopy.side));
    program.set("canopyWeights", scenery.canopyWeights());
    program.set("meadowFromDraw", fromDraw({0, 0}, scene.specimenSize));
    const float firstDepth = job.shot.transparent ? 1e30F : (lens.orthographic ? -1e30F : 0);
    program.set("ground", glm::vec2((scene.groundLevel - lens.origin.y) * lens.scale, firstDepth));
    program.set("grassHeight", static_cast<float>(grassHeight(scene) * lens.scale));
    program.set("backdropOpacity", job.shot.transparent ? 0.0F : 1.0F);
}

void LightPass::draw(const Job& job, const Scenery& scenery, const Target& surfaces, const ShadowMaps& shadows,
                     float grain, int sample) {
    const bool refined = job.quality.refined;
    const std::string defines =
        fmt::format("CASCADES={} {} {}", shadows.cascadeCount(), refined ? "REFINED OCTAVES=7" : "OCTAVES=4",
                    scenery.scene->look.outdoors() ? "OUTDOORS" : "");
    const Shader& program = toolkit_.shaders.use("screen.vert", "light.frag", defines);
    const Lens lens = cameraLens(job.shot.camera, job.shot.size, job.tile);
    setRays(program, job, lens, sample);
    setLights(program, scenery, lens);
    setGround(program, job, scenery, lens);
    shadows.bind(program, lens, refined);
    program.set("grain", grain);
    program.setTexture("paints", 0, surfaces.texture(0));
    program.setTexture("normals", 1, surfaces.texture(1));
    program.setTexture("depths", 2, surfaces.texture(2));
    toolkit_.shaders.fillScreen();
    toolkit_.work.drawCalls += 1;
}

} // namespace linden
