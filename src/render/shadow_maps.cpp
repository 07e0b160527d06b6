#include "render/shadow_maps.hpp"

#include "render/lighting.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace linden {
namespace {

Lens sunLens(const Look& look, const glm::dvec3& centre, double radius, int side) {
    return {.origin = centre,
            .scale = 1 / radius,
            .worldFromView = worldFromSun(look),
            .orthographic = true,
            .size = {side, side}};
}

/// The widest first.
std::vector<Lens> wantedLenses(const Scene& scene, const Camera& camera, int side) {
    const glm::dmat3 sun = worldFromSun(scene.look);
    const glm::dvec3 half = (scene.extent.max - scene.extent.min) / 2.0 + scene.specimens.front().model->width;
    const double widest = std::max(glm::dot(glm::abs(sun[0]), half), glm::dot(glm::abs(sun[1]), half));
    // The rim of the map must stay empty, because all that lies beyond it is looked up there.
    const double whole = 1.02 * widest + (0.03 + 0.1 * scene.wind) * scene.specimenSize;
    std::vector<Lens> lenses{sunLens(scene.look, middleOf(scene.extent), whole, side)};

    const double outside = glm::distance(camera.eye(), glm::clamp(camera.eye(), scene.extent.min, scene.extent.max));
    const double closest = std::min(0.4 * scene.specimenSize, 150 * scene.specimens.front().model->width);
    const double near =
        std::max(camera.orthographic ? 2.5 * camera.halfHeight() : std::max(closest, outside), whole / 4096);
    // Sizes come in octaves of the whole, so that they seldom change.
    const int octaves = static_cast<int>(std::floor(std::log2(whole / near) + 0.3));
    const auto add = [&](int octave) {
        const double radius = std::ldexp(whole, -octave);
        const glm::dvec3 ahead = camera.eye() - camera.worldFromView()[2] * (outside + 0.6 * radius);
        lenses.push_back(sunLens(scene.look, camera.orthographic ? camera.pivot : ahead, radius, side));
    };
    if (octaves >= 3) {
        add(std::max(octaves - 2, (octaves + 1) / 2));
    }
    if (octaves >= 1) {
        add(octaves);
    }
    return lenses;
}

bool serves(const Lens& held, const Lens& wanted) {
    const glm::dvec2 aside = held.drawFromWorld(wanted.origin) * held.worldFromView;
    return held.scale == wanted.scale && glm::length(aside) < 0.3;
}

} // namespace

ShadowMaps::ShadowMaps(Toolkit& toolkit) : instances_(toolkit) {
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
    cascades_.clear();
    glBindTexture(GL_TEXTURE_2D_ARRAY, maps_.name());
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, side, side, layers, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 nullptr);
    setFilter(GL_TEXTURE_2D_ARRAY, GL_NEAREST);
    checkGl();
    side_ = side;
    layers_ = layers;
}

void ShadowMaps::bindLayer(std::size_t layer) {
    drawInto(framebuffer_.name(), {0, 0}, cascades_[layer].lens.size);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps_.name(), 0, static_cast<GLint>(layer));
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
}

Steps ShadowMaps::update(std::shared_ptr<const Scenery> scenery, Job job) {
    const Scene& scene = *scenery->scene;
    const Detail asked = job.quality.detail;
    // A coarse picture takes a small map rather than a coarse grain, which would show in the shadow as confetti.
    const auto pictureSide = static_cast<unsigned>(std::max(job.shot.size.x, job.shot.size.y));
    const int finestSide = static_cast<int>(std::clamp(std::bit_ceil(pictureSide * 3 / 2), 512U, 4096U));
    const int side =
        std::max(finestSide >> (asked.grain > 6 * finestGrain ? 2 : (asked.grain > 2 * finestGrain ? 1 : 0)), 512);
    const Detail detail{asked.grain > 0 ? 1.2F + 0.35F * asked.grain : 0, asked.mostCost / 2};

    const std::vector<Lens> wanted = wantedLenses(scene, job.shot.camera, side);
    reserve(side, static_cast<int>(wanted.size()));
    if (scenery != scenery_ || (scene.wind > 0 && job.shot.time != time_)) {
        cascades_.clear();
    }
    scenery_ = scenery;
    time_ = job.shot.time;
    cascades_.resize(wanted.size());

    for (std::size_t layer = 0; layer < wanted.size(); ++layer) {
        Cascade& cascade = cascades_[layer];
        const bool fineEnough = job.quality.refined ? cascade.grainAsked <= detail.grain && cascade.lens.size.x >= side
                                                    : cascade.lens.size.x >= side / 2;
        if (cascade.drawn && fineEnough && serves(cascade.lens, wanted[layer])) {
            continue;
        }
        Errand<DrawList> selection([scenery, lens = wanted[layer], time = time_, detail](const std::stop_token& stop) {
            return selectShadowCasters(*scenery, lens, time, detail, stop);
        });
        while (selection.busy()) {
            co_yield 0;
        }
        {
            const DrawList list = selection.take();
            cascade = {wanted[layer], list.depths, detail.grain, list.grain};
            instances_.upload(list, cascade.lens);
        }
        bindLayer(layer);
        glEnable(GL_SCISSOR_TEST);
        glScissor(0, 0, side + 1, side + 1);
        glClear(GL_DEPTH_BUFFER_BIT);
        for (std::size_t slice = 0; slice < instances_.slices(); ++slice) {
            bindLayer(layer);
            instances_.draw(slice, Ink::DepthOnly, {0, 0});
            co_yield 0;
        }
        cascade.drawn = true;
        // The camera's own list needs the memory.
        instances_.upload({}, cascade.lens);
    }
}

void ShadowMaps::bind(const Shader& program, const Lens& lens, bool refined) const {
    std::vector<glm::vec4> scales;
    std::vector<glm::vec4> offsets;
    float grain = 0;
    for (const Cascade& cascade : cascades_) {
        const double span = cascade.depths.farthest - cascade.depths.nearest;
        const glm::dvec3 mapFromView{0.5, 0.5, -1 / span};
        const glm::dvec3 eye = cascade.lens.drawFromWorld(lens.origin) * cascade.lens.worldFromView;
        const double ratio = cascade.lens.scale / lens.scale;
        scales.emplace_back(mapFromView * ratio, 2 / (cascade.lens.size.x * ratio));
        offsets.emplace_back(mapFromView * eye + glm::dvec3{0.5, 0.5, -cascade.depths.nearest / span},
                             static_cast<double>(cascade.lens.size.x) / side_);
        grain = std::max(grain, cascade.grainUsed);
    }
    const Scene& scene = *scenery_->scene;
    const double softness = scene.look.shadowSoftness;
    program.set("sunFromDraw", glm::mat3(glm::transpose(cascades_.front().lens.worldFromView)));
    program.set("cascadeScales", scales);
    program.set("cascadeOffsets", offsets);
    program.set("casterError", std::max(0.5F, 0.8F * grain));
    program.set("sunSpread", glm::vec2(0.001 + 0.12 * softness * softness, 1.3 * scene.specimenSize * lens.scale));
    program.setTexture("shadowMaps", unit, maps_, GL_TEXTURE_2D_ARRAY);
    glBindSampler(unit, refined ? 0 : comparing_.name());
}

} // namespace linden
