#include "render/solid_renderer.hpp"

#include "render/picking/pick.hpp"
#include "render/resolution.hpp"
#include "render/still_detail.hpp"
#include "render/view/lens.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace linden {
namespace {

/// For a moving frame at full effort, to each pixel of the shot. Grass is cheap, and needs no more than the last
/// figure.
constexpr double modelTrianglesPerPixel = 1.5;
constexpr double bladesPerPixel = 1.2;
constexpr double mostBladesPerPixel = 0.3;
/// The shares of its pixels and of those triangles that a moving frame draws are the effort to these powers.
constexpr double pixelShareExponent = 0.53;
constexpr double triangleExponent = 0.92;
constexpr double mostPixelsTraded = 2;
/// Millions of splats hide the noise that further samples would remove, so past this many a still takes half.
constexpr double trianglesForFewerSamples = 3e6;

/// Bounds the memory of a G-buffer with four samples to the pixel.
constexpr double mostSupersampledPixels = 2.1e6;

double pixelsOf(const RenderJob& job) {
    return static_cast<double>(job.tile.size.x) * job.tile.size.y;
}

} // namespace

RenderTask SolidRenderer::render(RenderJob job, Film& film) {
    job_ = job;
    scene_.show(job.shot.scene);
    ground_.update(scene_.prepared);
    for (RenderTask shadows = shadows_.update(job); shadows.advance();) {
        co_yield 0;
    }

    view_ = cameraView(job.shot.camera, job.shot.size, job.tile);
    const LodSettings still = stillDetail(*job.shot.scene, job.quality.reduction);
    int samples = job.quality.samples;
    const std::optional<ThinLens> lens = job.quality.refined ? lensOf(job.shot) : std::nullopt;
    const View pinhole = view_;
    LodSelection selection;
    if (job.quality.refined) {
        BackgroundTask<LodSelection> selecting([&](const std::stop_token& stop) {
            return scene_.geometry.select(lens ? lens->widened(view_) : view_, still, job.shot.highlight.get(), stop);
        });
        while (selecting.busy()) {
            co_yield 0;
        }
        selection = selecting.take();
        samples = selection.triangles > trianglesForFewerSamples ? (samples + 1) / 2 : samples;
        if (lens) {
            samples = lens->samples;
        } else if (selection.triangles > 0.35 * pixelsOf(job) && pixelsOf(job) <= mostSupersampledPixels) {
            // Where vertices cost more than pixels, four samples share one pass over the geometry.
            view_.size *= 2;
            selection.splatPixels *= 2;
            samples = (samples + 3) / 4;
        }
        prepare(selection);
    } else {
        prepare(selectMoving(still));
    }

    for (int sample = 0; sample < samples; ++sample) {
        if (lens) {
            view_ = lens->sampled(pinhole, sample);
            prepare(selection);
        }
        for (RenderTask drawing = drawSample(job.quality.refined ? sample : job.frame); drawing.advance();) {
            co_yield (sample + drawing.progress()) / samples;
        }
        if (!job.feedsHistory()) {
            film.beginSample(job.tile.size);
            drawResampled(gpu_.shaders, lit_, job.tile.size);
        }
        co_yield (sample + 1.0) / samples;
    }
    geometry_.finish();
}

LodSelection SolidRenderer::selectMoving(LodSettings finest) {
    if (gbuffer_.capacity().y > job_.tile.size.y) {
        // A supersampled still left them.
        gbuffer_.release();
        lit_.release();
    }
    double triangles = modelTrianglesPerPixel * std::pow(job_.quality.effort, triangleExponent) * pixelsOf(job_);
    if (job_.feedsHistory()) {
        const double trade = job_.quality.effort < fastGpuEffort ? pixelsTraded_ : 1;
        view_.size = reducedSize(view_.size, std::pow(job_.quality.effort, pixelShareExponent) / trade);
        triangles *= std::pow(trade, 0.7);
    }
    if (view_.size != job_.tile.size) {
        // The history has more pixels than the frame, so it gains from some detail that is finer than the frame's.
        finest.splatPixels = 0.6F;
        finest.outlinePixels = 1.4F;
    }
    LodSelection selection =
        scene_.geometry.select(view_, budget_.settingsFor(triangles, finest), job_.shot.highlight.get());
    budget_.record(selection);
    // In small steps, and not at all near the aim, or the resolution would never settle.
    const double step = selection.splatPixels > 2.2F ? 1.05 : (selection.splatPixels < 1.3F ? 1 / 1.05 : 1);
    pixelsTraded_ = std::clamp(pixelsTraded_ * step, 1.0, mostPixelsTraded);
    return selection;
}

void SolidRenderer::prepare(const LodSelection& selection) {
    const Scene& scene = *job_.shot.scene;
    const bool refined = job_.quality.refined;
    geometry_.prepare(selection, view_, refined ? trianglesPerSlice : HUGE_VAL);
    splatPixels_ = selection.splatPixels;
    DepthRange found = selection.depths;
    if (scene.look.outdoors() && !job_.shot.transparent) {
        terrain_.prepare(scene, view_, found);
        grass_.prepare(*scene_.prepared, view_, cameraView(job_.shot.camera, job_.shot.size, job_.tile).pixelsPerUnit(),
                       job_.feedsHistory()
                           ? std::min(bladesPerPixel * job_.quality.effort, mostBladesPerPixel) * pixelsOf(job_)
                           : HUGE_VAL,
                       found);
    } else {
        terrain_.clear();
        grass_.clear();
    }
    depths_ = clipDepths(found, scene, view_);
}

RenderTask SolidRenderer::drawSample(int index) {
    const GeometrySample sample{.depths = depths_,
                                .jitter = jitterOf(index),
                                .index = index,
                                .time = job_.shot.time,
                                .previousTime = job_.quality.refined ? job_.shot.time : job_.previousTime,
                                .hurried = job_.feedsHistory()};
    gbuffer_.bind(view_.size);
    // As in gbuffer.glsl.
    constexpr float noDepth = 1e30F;
    const std::array<GLuint, 4> nothing{0, 0, std::bit_cast<GLuint>(noDepth), 0};
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, view_.size.x, view_.size.y);
    glClearBufferuiv(GL_COLOR, 0, nothing.data());
    glClear(GL_DEPTH_BUFFER_BIT);
    for (std::size_t slice = 0; slice < geometry_.slices(); ++slice) {
        gbuffer_.bind(view_.size);
        geometry_.draw(slice, GeometryTarget::GBuffer, sample);
        co_yield static_cast<double>(slice) / static_cast<double>(geometry_.slices());
    }
    gbuffer_.bind(view_.size);
    grass_.draw(*job_.shot.scene, sample);
    terrain_.draw(*job_.shot.scene, sample);

    lit_.bindWithDepthOf(gbuffer_);
    light_.draw(job_, *scene_.prepared, shadows_,
                {gbuffer_.texture(0), view_, depths_, sample.jitter, index, splatPixels_, grass_.reach()});
}

std::optional<TemporalInput> SolidRenderer::temporalInput() const {
    if (!job_.feedsHistory()) {
        return std::nullopt;
    }
    return TemporalInput{view_, jitterOf(job_.frame), gbuffer_.texture(0), lit_.texture(0), splatPixels_};
}

std::optional<glm::dvec3> SolidRenderer::pointAt(glm::dvec2 place) const {
    if (!job_.shot.scene) {
        return std::nullopt;
    }
    // A twig is thinner than a hand is steady, so the nearest thing within a few pixels counts.
    constexpr float slackPixels = 3;
    const glm::dvec2 pixel = glm::dvec2(job_.tile.corner) + glm::clamp(place, 0.0, 1.0) * glm::dvec2(job_.tile.size);
    const std::optional<Pick> pick = pickAt(job_.shot, {pixel.x, job_.shot.size.y - pixel.y}, slackPixels);
    return pick ? std::optional(pick->point) : std::nullopt;
}

} // namespace linden
