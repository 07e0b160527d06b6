#include "render/light_pass.hpp"

#include "render/grass_pass.hpp"
#include "render/lighting.hpp"
#include "render/terrain_pass.hpp"

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// The rays that meet the ground. An orthographic view that is nearly level would see it edge-on or from below, so
/// there the ground is drawn in perspective, as from an eye that stands on it. The two agree in the plane of the pivot.
glm::dmat3 groundRays(const Scene& scene, const View& view, glm::vec2 jitter) {
    const glm::dmat3 own = view.rayDirectionFromPixel(jitter);
    if (!view.orthographic || !scene.look.outdoors()) {
        return own;
    }
    glm::dvec3 eye = view.worldFromView[2];
    eye.y =
        std::max(eye.y, (scene.ground.heightAt(view.origin) + 0.1 * scene.specimenSize - view.origin.y) * view.scale);
    glm::dmat3 converging = view.rayOriginFromPixel(jitter);
    converging[2] -= eye;
    const double steepness = glm::smoothstep(0.03, 0.2, view.worldFromView[2].y);
    return converging * (1 - steepness) + own * steepness;
}

void setRays(const Shader& program, const RenderJob& job, const LightSample& sample) {
    const View& view = sample.view;
    const auto pixel = static_cast<float>(1 / view.pixelsPerUnit());
    program.set("originFromPixel", glm::mat3(view.rayOriginFromPixel(sample.jitter)));
    program.set("directionFromPixel", glm::mat3(view.rayDirectionFromPixel(sample.jitter)));
    program.set("groundDirectionFromPixel", glm::mat3(groundRays(*job.shot.scene, view, sample.jitter)));
    program.set("pixelSize", view.orthographic ? glm::vec2{pixel, 0} : glm::vec2{0, pixel});
    program.set("tileCorner", glm::vec2(job.tile.corner));
    program.set("tileSize", glm::vec2(view.size));
    program.set("sampleIndex", static_cast<float>(sample.index));
    program.set("splatPixels", sample.splatPixels);
    const float resolution = static_cast<float>(view.size.y) / static_cast<float>(job.tile.size.y);
    program.set("occlusionPixels",
                resolution * std::min(static_cast<float>(job.shot.size.y) / 20, 0.88F * lightPassReach));
}

/// The strength and range of a headlight, which fades in where the model hides the sky from the eye.
glm::vec2 headlightOf(const PreparedScene& prepared, const View& view) {
    const Scene& scene = *prepared.scene;
    const Cluster& whole = scene.specimens.front().model->root().whole;
    if (view.orthographic || scene.forest || whole.radius <= 0) {
        return {0, 1};
    }
    const double outside = glm::distance(view.origin, glm::clamp(view.origin, scene.extent.min, scene.extent.max));
    const Box box = scene.specimens.front().model->box();
    const glm::dvec3 eye =
        glm::inverse(prepared.plantingAxes->front()) * (view.origin - scene.plantings.front().position);
    const float daylight =
        outside > 0 || longestSide(box) <= 0
            ? 1
            : prepared.occlusions.front()->volume.at((eye - middleOf(box)) / longestSide(box), prepared.foliage(0));
    const double freePath = 0.8 * whole.radius / (whole.tubeCover + whole.shapeCover + 1e-6);
    return {(scene.look.outdoors() ? 0.25F : 1.1F) * glm::smoothstep(0.75F, 0.25F, daylight), freePath * view.scale};
}

void setLights(const Shader& program, const PreparedScene& prepared, const View& view) {
    const Scene& scene = *prepared.scene;
    const Lighting lighting = lightingOf(scene.look, prepared.groundColors.meanAt(0, 1));
    program.set("towardSun", glm::vec3(worldFromSun(scene.look)[2]));
    program.set("sunColor", lighting.sun);
    program.set("skyLight", lighting.sky);
    program.set("groundLight", lighting.bounce);
    program.set("horizonColor", lighting.horizon);
    program.set("glowColor", lighting.glow);
    program.set("background", linearOf(scene.look.background));
    program.set("groundColor", prepared.groundColors.meanAt(0, 1) * (1 - 0.6F * static_cast<float>(scene.snow)));
    program.set("exposure", static_cast<float>(std::exp2(scene.look.exposure)));
    program.set("leastAmbient", scene.look.outdoors() ? 0.2F : 0.06F);
    program.set("headlight", headlightOf(prepared, view));
    // Haze lies low, so that an eye high above a forest still sees it.
    const double thickness =
        std::max({9 * scene.specimenSize, 9 * std::abs(view.origin.y - scene.ground.heightAt(view.origin)),
                  0.3 * scene.ground.period()});
    program.set("landEndPerUnit",
                scene.ground.field() ? static_cast<float>(1.3 / (terrainRange(scene, view) * view.scale)) : 0.0F);
    program.set("hazePerUnit", static_cast<float>(scene.look.haze / (thickness * view.scale)));
}

/// The depth in clip space of a level plane, as a function of (x, y, 1) there.
glm::vec3 depthOfPlane(double level, const LightSample& sample) {
    const glm::dmat4 drawFromClip = glm::inverse(glm::dmat4(sample.view.clipFromDraw(sample.depths, sample.jitter)));
    const glm::dvec4 plane = glm::dvec4{0, 1, 0, -level} * drawFromClip;
    return glm::dvec3{plane.x, plane.y, plane.w} / -plane.z;
}

/// How many rows of pixels lie below the horizon.
int groundRows(const LightSample& sample) {
    const glm::dmat3 rays = sample.view.rayDirectionFromPixel(sample.jitter);
    const double rows = rays[1].y > 1e-12 ? std::ceil(-rays[2].y / rays[1].y - 0.5) : (rays[2].y < 0 ? HUGE_VAL : 0);
    return static_cast<int>(std::clamp<double>(rows, 0, sample.view.size.y));
}

void setGround(const Shader& program, const RenderJob& job, const LightSample& sample) {
    const Scene& scene = *job.shot.scene;
    const View& view = sample.view;
    const glm::dvec3 middle = view.drawFromWorld({});
    program.set("plantedDisc", glm::vec3(middle.x, middle.z,
                                         scene.forest && scene.forest->trees > mostUngroupedTrees
                                             ? 1 / (scene.forest->radius * view.scale)
                                             : 0));
    program.set("firstGroundDepth", job.shot.transparent ? 1e30F : (view.orthographic ? -1e30F : 0));
    program.set("grassReach", static_cast<float>(sample.grassReach));
    program.set("backdropOpacity", job.shot.transparent ? 0.0F : 1.0F);
}

} // namespace

void LightPass::draw(const RenderJob& job, const PreparedScene& prepared, const ShadowMaps& shadows,
                     const LightSample& sample) {
    const Scene& scene = *prepared.scene;
    const View& view = sample.view;
    const bool fine = job.quality.refined || job.quality.effort > fastGpuEffort;
    const auto fill = [&](std::string_view contents) -> const Shader& {
        const Shader& program = gpu_.shaders.use(
            "screen.vert", "light.frag",
            fmt::format("DEPTH_PLANE {} {} {} {} {} {}", contents, ground_.shaderDefine(), scene.snow > 0 ? "SNOW" : "",
                        job.feedsHistory() ? "FOR_HISTORY" : "", scene.look.outdoors() ? "OUTDOORS" : "",
                        fine ? "SOFT_SHADOWS GRAIN OCCLUSION_TAPS=3" : "OCCLUSION_TAPS=0"));
        setRays(program, job, sample);
        setLights(program, prepared, view);
        setGround(program, job, sample);
        ground_.bind(program, view);
        shadows.bind(program, view);
        program.setTexture("gbuffer", 0, sample.gbuffer);
        return program;
    };

    const double grassTop =
        (scene.ground.highest() + (scene.look.outdoors() ? turfTop(scene) : 0) - view.origin.y) * view.scale;
    const bool terrain = scene.ground.field() != nullptr;
    if (view.orthographic || job.shot.transparent || (grassTop > -1e-4 && !terrain)) {
        fill("MODEL GROUND SKY").set("depthPlane", glm::vec3{0});
        gpu_.shaders.fillScreen();
        return;
    }

    // A software renderer runs both sides of every branch, so the depth test sorts the pixels among three shorter
    // shaders: what is nearer than the top of the grass, and the rest below and above the horizon.
    const glm::vec3 plane = depthOfPlane(grassTop, sample);
    const int horizon = groundRows(sample);
    const auto pass = [&](std::string_view contents, GLenum test, int firstRow, int endRow, glm::vec3 depths) {
        if (endRow > firstRow) {
            glScissor(0, firstRow, view.size.x, endRow - firstRow);
            glDepthFunc(test);
            fill(contents).set("depthPlane", depths);
            gpu_.shaders.fillScreen();
        }
    };
    for (const GLenum feature : {GL_DEPTH_TEST, GL_DEPTH_CLAMP, GL_SCISSOR_TEST}) {
        glEnable(feature);
    }
    glDepthMask(GL_FALSE);
    if (terrain) {
        // All of it is in the G-buffer, so only the sky can be told apart.
        pass("MODEL GROUND", GL_GREATER, 0, view.size.y, {0, 0, 1});
        pass("SKY", GL_LEQUAL, 0, view.size.y, {0, 0, 1});
        return;
    }
    pass("MODEL", GL_GREATER, 0, horizon, plane);
    pass("MODEL", GL_GREATER, horizon, view.size.y, {0, 0, 1});
    pass("MODEL GROUND", GL_LEQUAL, 0, horizon, plane);
    pass("SKY", GL_LEQUAL, horizon, view.size.y, {0, 0, 1});
}

} // namespace linden
