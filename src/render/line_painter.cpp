#include "render/line_painter.hpp"

#include "render/lighting.hpp"

#include <algorithm>

namespace linden {

Steps LinePainter::paint(Job job, Film& film) {
    const Shot& shot = job.shot;
    scenery_ = prepareScenery(shot.scene, scenery_);
    lens_ = cameraLens(shot.camera, shot.size, job.tile);
    // A hairline would vanish from a poster and clog a thumbnail.
    const auto side = static_cast<float>(std::min(shot.size.x, shot.size.y));
    const float thinnest = std::max(std::min(0.6F + side / 1000, 1.3F), side / 1600);
    // No dot is smaller than a line is thin, so a finer grain would show nothing more.
    Detail detail = job.quality.detail;
    detail.grain = detail.grain > 0 ? detail.grain + 0.3F * thinnest : 0;
    const float added = detail.grain - job.quality.detail.grain;

    Errand<DrawList> selection([scenery = scenery_, lens = lens_, time = shot.time, detail, thinnest,
                                highlight = shot.highlight](const std::stop_token& stop) {
        return selectStrokes(*scenery, lens, time, detail, thinnest, stop, highlight.get());
    });
    while (selection.busy()) {
        co_yield 0;
    }
    int samples = 1;
    {
        const DrawList list = selection.take();
        instances_.upload(list, lens_);
        grainUsed_ = list.grain - added;
        // Only polygons need samples to smooth their edges.
        if (!list.facets[static_cast<std::size_t>(Outline::Triangle)].empty()) {
            samples = job.quality.samples;
        }
    }

    const glm::vec4 paper = shot.transparent ? glm::vec4{0} : glm::vec4{linearOf(shot.scene->look.background), 1};
    for (int sample = 0; sample < samples; ++sample) {
        sheet_.bind(lens_.size);
        glClearBufferfv(GL_COLOR, 0, &paper.x);
        for (std::size_t slice = 0; slice < instances_.slices(); ++slice) {
            sheet_.bind(lens_.size);
            instances_.draw(slice, Ink::Flat, jitterOf(sample));
            co_yield (sample + static_cast<double>(slice) / static_cast<double>(instances_.slices())) / samples;
        }
        film.expose(lens_.size);
        toolkit_.shaders.use("screen.vert", "copy.frag").setTexture("source", 0, sheet_.texture(0));
        toolkit_.shaders.fillScreen();
    }
}

std::optional<glm::dvec3> LinePainter::pointAt(glm::dvec2 place) const {
    const glm::dvec3 start = lens_.worldPointAt(place * glm::dvec2(lens_.size), 0);
    const glm::dvec3 ray = lens_.worldPointAt(place * glm::dvec2(lens_.size), 1) - start;
    const double depth = -start.z / ray.z;
    // Seen edge-on, the figure's plane is met absurdly far away, or never.
    if (!(std::abs(depth) < 100 && (lens_.orthographic || depth > 0))) {
        return std::nullopt;
    }
    return start + ray * depth;
}

} // namespace linden
