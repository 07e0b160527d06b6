#include "render/kinds/point_painter.hpp"

#include "render/kinds/color_ramp.hpp"
#include "render/light_pass.hpp"
#include "render/lighting.hpp"

#include <glm/common.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

constexpr double pointsPerPixel = 8;
constexpr int mostSamples = 4;
constexpr Tile shadowTile{{0, 0}, {512, 512}};
constexpr double shadowPoints = 600'000;

Camera sunCamera(const Scene& scene) {
    Camera sun{.pivot = middleOf(scene.extent),
               .yaw = scene.look.sunAzimuth,
               .pitch = scene.look.sunElevation,
               .orthographic = true};
    sun.distance = 0.52 * glm::distance(scene.extent.min, scene.extent.max) / sun.halfHeight();
    return sun;
}

void upload(const Texture& texture, const std::vector<PointCell>& cells, glm::ivec2 size) {
    glBindTexture(GL_TEXTURE_2D, texture.name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, size.x, size.y, 0, GL_RGBA, GL_FLOAT, cells.data());
    setFilter(GL_TEXTURE_2D, GL_NEAREST);
}

double pointsFor(const Job& job, const Ifs& ifs) {
    const double wanted =
        ifs.countIsFixed ? static_cast<double>(ifs.pointCount) : pointsPerPixel * job.shot.size.x * job.shot.size.y;
    const double affordable = static_cast<double>(job.quality.detail.mostCost) * job.quality.samples;
    return job.quality.refined ? wanted : std::min(wanted, affordable);
}

} // namespace

Steps PointPainter::paint(Job job, Film& film) {
    const Scene& scene = *job.shot.scene;
    const auto& ifs = static_cast<const Ifs&>(*scene.fractal);
    const ColorBy colorBy = scene.specimens.front().material.colorBy;
    grainUsed_ = job.quality.detail.grain;

    if (const Camera sun = sunCamera(scene); !ifs.flat && (shadowed_ != scene.fractal || sun_ != sun)) {
        Errand<std::vector<PointCell>> casting([&](const std::stop_token& stop) {
            return PointSplatter(ifs, colorBy, sun, shadowTile.size).splat(shadowTile, shadowPoints, 0, stop);
        });
        while (casting.busy()) {
            co_yield 0;
        }
        upload(shadowTexture_, casting.take(), shadowTile.size);
        shadowed_ = scene.fractal;
        sun_ = sun;
    }

    const PointSplatter splatter(ifs, colorBy, job.shot.camera, job.shot.size);
    const double points = pointsFor(job, ifs);
    const double typicalCount = points * splatter.typicalShare();
    const int samples = job.quality.refined && !ifs.countIsFixed ? std::min(job.quality.samples, mostSamples) : 1;
    for (int sample = 0; sample < samples; ++sample) {
        Errand<std::vector<PointCell>> splatting(
            [&](const std::stop_token& stop) { return splatter.splat(job.tile, points, sample, stop); });
        while (splatting.busy()) {
            co_yield static_cast<double>(sample) / samples;
        }
        cells_ = splatting.take();
        lens_ = cameraLens(job.shot.camera, job.shot.size, job.tile);
        upload(cellTexture_, cells_, lens_.size);
        uploadRamp(ramp_, ifs.colors, RampEnds::Open);
        toolkit_.work.primitives += static_cast<std::size_t>(points);
        toolkit_.work.uploadedBytes += cells_.size() * sizeof(PointCell);
        film.expose(lens_.size);
        shade(job, typicalCount, sample);
    }
}

void PointPainter::shade(const Job& job, double typicalCount, int sample) {
    const Scene& scene = *job.shot.scene;
    const Shader& program = toolkit_.shaders.use("screen.vert", "points.frag", scene.fractal->flat ? "" : "SOLID");
    program.setTexture("cells", 0, cellTexture_);
    program.setTexture("ramp", 1, ramp_);
    // However few the points, each one shows.
    program.set("typicalCount", static_cast<float>(std::max(typicalCount, 1.0)));
    program.set("byDensity", static_cast<int>(scene.specimens.front().material.colorBy == ColorBy::Path));
    program.set("gain", static_cast<float>(std::exp2(scene.look.exposure)));
    program.set("paper", job.shot.transparent ? glm::vec4{0} : glm::vec4{linearOf(scene.look.background), 1});
    if (!scene.fractal->flat) {
        // The shadow map's space: texels across, and the same units in depth.
        const Lens sun = cameraLens(sun_, shadowTile.size, shadowTile);
        const glm::dmat3 sunFromWorld = glm::transpose(sun.worldFromView) * (sun.scale * sun.pixelsPerUnit());
        const glm::dmat3 sunFromDraw = sunFromWorld / lens_.scale;
        glm::dmat3 origins = sunFromDraw * lens_.rayOriginFromPixel(jitterOf(sample));
        origins[2] += sunFromWorld * (lens_.origin - sun.origin) - glm::dvec3(sun.low * sun.pixelsPerUnit(), 0);
        program.set("rayOrigin", glm::mat3(origins));
        program.set("rayDirection", glm::mat3(sunFromDraw * lens_.rayDirectionFromPixel(jitterOf(sample))));
        program.set("texelsPerSunDepth", static_cast<float>(sun.pixelsPerUnit()));
        program.setTexture("shadowCells", 2, shadowTexture_);
        program.set("pixelsPerUnit", static_cast<float>(lens_.pixelsPerUnit()));
        program.set("perspective", static_cast<int>(!lens_.orthographic));
        program.set("reach", std::min<float>(0.04F * static_cast<float>(job.shot.size.y), lightPassReach - 1));
        program.set("turn", 0.618034F * static_cast<float>(sample));
    }
    toolkit_.shaders.fillScreen();
    ++toolkit_.work.drawCalls;
}

std::optional<glm::dvec3> PointPainter::pointAt(glm::dvec2 place) const {
    // Points have gaps between them, so the neighbours count too.
    constexpr int reach = 2;
    const glm::dvec2 pixel = place * glm::dvec2(lens_.size);
    const glm::ivec2 low = glm::max(glm::ivec2(pixel) - reach, 0);
    const glm::ivec2 high = glm::min(glm::ivec2(pixel) + reach, lens_.size - 1);
    float depth = PointCell::noDepth;
    for (int y = low.y; y <= high.y && !cells_.empty(); ++y) {
        for (int x = low.x; x <= high.x; ++x) {
            depth = std::min(depth, cells_[y * lens_.size.x + x].depth);
        }
    }
    return depth < PointCell::noDepth ? std::optional(lens_.worldPointAt(pixel, depth)) : std::nullopt;
}

} // namespace linden
