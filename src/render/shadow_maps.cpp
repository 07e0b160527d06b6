#include "render/shadow_maps.hpp"

#include "render/lighting.hpp"
#include "render/still_detail.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace linden {
namespace {

/// No other pass uses this texture unit, so its sampler may stay bound.
constexpr int comparingUnit = 4;
/// Triangles in a moving frame's maps, to a pixel of the picture.
constexpr double mostCastersPerPixel = 0.3;

View sunView(const Look& look, const glm::dvec3& centre, double radius, int side) {
    return {.origin = centre,
            .scale = 1 / radius,
            .worldFromView = worldFromSun(look),
            .orthographic = true,
            .size = {side, side}};
}

/// Whether the widest map is too coarse to show the wind, or anything but whole crowns.
bool isLandscape(const Scene& scene) {
    return scene.plantings.size() > mostUngroupedTrees && longestSide(scene.extent) > 30 * scene.specimenSize;
}

/// The widest first.
std::vector<View> wantedViews(const Scene& scene, const Camera& camera, int side) {
    const glm::dmat3 sun = worldFromSun(scene.look);
    const glm::dvec3 half = (scene.extent.max - scene.extent.min) / 2.0 + scene.specimens.front().model->width;
    const double undergrowth = scene.undergrowth ? scene.undergrowth->radius : 0;
    const double widest = std::max({glm::dot(glm::abs(sun[0]), half), glm::dot(glm::abs(sun[1]), half), undergrowth});
    // The rim of the map must stay empty, because all that lies beyond it is looked up there.
    const double whole = 1.02 * widest + (0.03 + 0.1 * scene.wind) * scene.specimenSize;
    std::vector<View> views{sunView(scene.look, middleOf(scene.extent), whole, side)};

    // On a terrain the extent holds much air, and the eye is as far from the trees as it is above them.
    const double aloft = scene.ground.field() && scene.forest
                             ? camera.eye().y - scene.ground.heightAt(camera.eye()) - scene.specimenSize
                             : 0;
    const Box around{glm::min(scene.extent.min,
                              scene.undergrowth ? glm::dvec3{-undergrowth, HUGE_VAL, -undergrowth} : scene.extent.min),
                     glm::max(scene.extent.max,
                              scene.undergrowth ? glm::dvec3{undergrowth, -HUGE_VAL, undergrowth} : scene.extent.max)};
    const double outside =
        std::max(glm::distance(camera.eye(), glm::clamp(camera.eye(), around.min, around.max)), aloft);
    const double closest = isLandscape(scene)
                               ? 0.7 * scene.specimenSize
                               : std::min(0.4 * scene.specimenSize, 150 * scene.specimens.front().model->width);
    const double near =
        std::max(camera.orthographic ? 2.5 * camera.halfHeight() : std::max(closest, outside), whole / 4096);
    // Sizes come in octaves of the whole, so that they seldom change.
    const int octaves = static_cast<int>(std::floor(std::log2(whole / near) + 0.3));
    const auto add = [&](int octave) {
        const double radius = std::ldexp(whole, -octave);
        const glm::dvec3 ahead = camera.eye() - camera.worldFromView()[2] * (outside + 0.6 * radius);
        views.push_back(sunView(scene.look, camera.orthographic ? camera.pivot : ahead, radius, side));
    };
    if (octaves >= 3) {
        add(std::max(octaves - (isLandscape(scene) ? 3 : 2), (octaves + 1) / 2));
    }
    if (octaves >= 1) {
        add(octaves);
    }
    return views;
}

bool serves(const View& held, const View& wanted) {
    const glm::dvec2 aside = held.drawFromWorld(wanted.origin) * held.worldFromView;
    return held.scale == wanted.scale && glm::length(aside) < 0.3;
}

double texelOf(const View& view) {
    return 2 / (view.scale * view.size.x);
}

} // namespace

ShadowMaps::ShadowMaps(GpuResources& gpu, ResidentScene& scene) : scene_(scene), geometry_(gpu, scene) {
    glSamplerParameteri(comparing_.name(), GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glSamplerParameteri(comparing_.name(), GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glSamplerParameteri(comparing_.name(), GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glSamplerParameteri(comparing_.name(), GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void ShadowMaps::reserve(int side, int layers) {
    if (side <= side_ && layers <= layers_) {
        return;
    }
    side = std::max(side, std::exchange(side_, 0));
    layers = std::max(layers, layers_);
    cascades_ = {};
    glBindTexture(GL_TEXTURE_2D_ARRAY, maps_.name());
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, side, side, layers, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 nullptr);
    setFilter(GL_TEXTURE_2D_ARRAY, GL_NEAREST);
    checkGl();
    side_ = side;
    layers_ = layers;
}

void ShadowMaps::bindLayer(std::size_t layer, glm::ivec2 size) {
    drawInto(framebuffer_.name(), {0, 0}, size);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps_.name(), 0, static_cast<GLint>(layer));
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
}

bool ShadowMaps::wouldSharpen(const View& wanted) const {
    return std::ranges::none_of(cascades_, [&](const std::optional<Cascade>& held) {
        return held && texelOf(held->view) < 1.5 * texelOf(wanted) &&
               glm::length(glm::dvec2(held->view.drawFromWorld(wanted.origin) * held->view.worldFromView)) <
                   std::max(1 - 0.7 * held->view.scale / wanted.scale, 0.3);
    });
}

RenderTask ShadowMaps::update(RenderJob job) {
    const Scene& scene = *scene_.prepared->scene;
    const bool refined = job.quality.refined;
    const auto pictureSide = static_cast<unsigned>(std::max(job.shot.size.x, job.shot.size.y));
    const int finestSide = static_cast<int>(std::clamp(std::bit_ceil(pictureSide * 3 / 2), 512U, 4096U));
    // A slow renderer takes a small map rather than large splats, which would show in the shadow as squares.
    const int halvings = refined ? 0 : static_cast<int>(std::lround(-0.5 * std::log2(job.quality.effort)));
    const std::vector<View> wanted = wantedViews(scene, job.shot.camera, std::max(finestSide >> halvings, 256));

    // A live picture has room for every cascade, so that coming closer does not lose the maps that are there.
    reserve(wanted.front().size.x, static_cast<int>(job.frame == 0 ? wanted.size() : cascadeCount));
    const bool blown = scene.wind > 0 && job.shot.time != time_;
    const bool afresh = scene_.prepared != prepared_ || blown || !cascades_.front();
    if (afresh) {
        const bool keepsWidest = scene_.prepared == prepared_ && isLandscape(scene);
        cascades_ = {keepsWidest ? cascades_.front() : std::nullopt};
    }
    prepared_ = scene_.prepared;
    time_ = job.shot.time;

    for (std::size_t layer = 0; layer < cascadeCount; ++layer) {
        std::optional<Cascade>& held = cascades_.at(layer);
        if (layer >= wanted.size()) {
            held = refined ? std::nullopt : held;
            continue;
        }
        const View& view = wanted[layer];
        if (refined ? held && held->refined && held->view.size.x >= view.size.x && serves(held->view, view)
                    : !wouldSharpen(view)) {
            continue;
        }
        for (RenderTask drawing = draw(layer, view, job, refined || afresh ? wanted.size() : 1); drawing.advance();) {
            co_yield 0;
        }
        if (!refined && !afresh) {
            // One map is enough for a frame to take on.
            break;
        }
    }
}

RenderTask ShadowMaps::draw(std::size_t layer, View view, RenderJob job, std::size_t maps) {
    const Scene& scene = *prepared_->scene;
    const bool refined = job.quality.refined;
    cascades_.at(layer).reset();
    LodSelection selection;
    if (refined) {
        const LodSettings settings = stillShadowDetail(job.quality.reduction, maps);
        BackgroundTask<LodSelection> selecting(
            [&](const std::stop_token& stop) { return scene_.geometry.select(view, settings, nullptr, stop); });
        while (selecting.busy()) {
            co_yield 0;
        }
        selection = selecting.take();
    } else {
        LodBudget& budget = budgets_.at(layer);
        const double triangles =
            std::min(0.7 * job.quality.effort, mostCastersPerPixel) * job.shot.size.x * job.shot.size.y;
        const LodSettings settings =
            budget.settingsFor(triangles / static_cast<double>(maps), stillShadowDetail(DetailReduction::On, maps));
        selection = scene_.geometry.select(view, settings);
        budget.record(selection);
    }
    geometry_.prepare(selection, view, refined ? trianglesPerSlice : HUGE_VAL);
    const GeometrySample sample{.depths = clipDepths(selection.depths, scene, view),
                                .index = refined ? 0 : job.frame,
                                .time = time_,
                                .previousTime = time_};

    bindLayer(layer, view.size);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, view.size.x + 1, view.size.y + 1);
    glClear(GL_DEPTH_BUFFER_BIT);
    for (std::size_t slice = 0; slice < geometry_.slices(); ++slice) {
        bindLayer(layer, view.size);
        geometry_.draw(slice, GeometryTarget::DepthOnly, sample);
        co_yield 0;
    }
    geometry_.finish();
    cascades_.at(layer) = {view, sample.depths, selection.splatPixels, refined};
}

void ShadowMaps::bind(const Shader& program, const View& view) const {
    // No point falls within a cascade that is not there.
    std::array<glm::vec4, cascadeCount> scales{};
    std::array<glm::vec4, cascadeCount> offsets{};
    float splatSide = 0;
    for (std::size_t layer = 0; layer < cascadeCount; ++layer) {
        const std::optional<Cascade>& cascade = cascades_.at(layer);
        if (!cascade) {
            continue;
        }
        const double span = cascade->depths.farthest - cascade->depths.nearest;
        const glm::dvec3 mapFromView{0.5, 0.5, -1 / span};
        const glm::dvec3 eye = cascade->view.drawFromWorld(view.origin) * cascade->view.worldFromView;
        scales.at(layer) = {mapFromView * (cascade->view.scale / view.scale), texelOf(cascade->view) * view.scale};
        offsets.at(layer) = {mapFromView * eye + glm::dvec3{0.5, 0.5, -cascade->depths.nearest / span},
                             static_cast<double>(cascade->view.size.x) / side_};
        splatSide = std::max(splatSide, cascade->splatSide);
    }
    const Scene& scene = *prepared_->scene;
    const double softness = scene.look.shadowSoftness;
    program.set("sunFromDraw", glm::mat3(glm::transpose(worldFromSun(scene.look))));
    program.set("cascadeScales", scales);
    program.set("cascadeOffsets", offsets);
    program.set("casterError", std::max(0.5F, 0.6F * splatSide));
    program.set("sunSpread", glm::vec2(0.001 + 0.12 * softness * softness, 1.3 * scene.specimenSize * view.scale));
    program.setTexture("shadowMaps", 3, maps_, GL_TEXTURE_2D_ARRAY);
    program.setTexture("shadowTests", comparingUnit, maps_, GL_TEXTURE_2D_ARRAY);
    glBindSampler(comparingUnit, comparing_.name());
}

} // namespace linden
