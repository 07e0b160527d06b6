#include "render/solid_painter.hpp"

#include <algorithm>
#include <array>

namespace linden {
namespace {

/// The stored depth where nothing is drawn.
constexpr float nothing = 1e30F;

} // namespace

Steps SolidPainter::paint(Job job, Film& film) {
    scenery_ = prepareScenery(job.shot.scene, scenery_);
    const Lens lens = cameraLens(job.shot.camera, job.shot.size, job.tile);
    const Ground ground = job.shot.scene->look.outdoors() && !job.shot.transparent ? Ground::Grassy : Ground::Bare;
    Errand<DrawList> selection([scenery = scenery_, lens, ground, time = job.shot.time, highlight = job.shot.highlight,
                                detail = job.quality.detail](const std::stop_token& stop) {
        return selectSolids(*scenery, lens, time, detail, ground, stop, highlight.get());
    });
    for (Steps shadows = shadows_.update(scenery_, job); shadows.advance();) {
        co_yield 0;
    }
    while (selection.busy()) {
        co_yield 0;
    }
    int samples = job.quality.samples;
    {
        const DrawList list = selection.take();
        instances_.upload(list, lens);
        grainUsed_ = list.grain;
        // Millions of specks hide the noise that further samples would remove.
        samples = list.cost > 2'000'000 ? (samples + 1) / 2 : samples;
    }

    for (int sample = 0; sample < samples; ++sample) {
        surfaces_.bind(lens.size);
        lens_ = lens;
        const std::array<float, 4> farAway{nothing};
        glEnable(GL_SCISSOR_TEST);
        glScissor(0, 0, lens.size.x, lens.size.y);
        glClearBufferfv(GL_COLOR, 2, farAway.data());
        glClear(GL_DEPTH_BUFFER_BIT);
        for (std::size_t slice = 0; slice < instances_.slices(); ++slice) {
            surfaces_.bind(lens.size);
            instances_.draw(slice, Ink::Surfaces, jitterOf(sample));
            co_yield (sample + static_cast<double>(slice) / static_cast<double>(instances_.slices())) / samples;
        }
        film.expose(lens.size);
        light_.draw(job, *scenery_, surfaces_, shadows_, grainUsed_, sample);
        co_yield (sample + 1.0) / samples;
    }
}

std::optional<glm::dvec3> SolidPainter::pointAt(glm::dvec2 place) const {
    if (surfaces_.size().x == 0) {
        return std::nullopt;
    }
    // A twig is thinner than a hand is steady, so the nearest thing within a few pixels counts.
    constexpr int slack = 3;
    const glm::dvec2 pixel = glm::clamp(place, 0.0, 1.0) * glm::dvec2(lens_.size);
    const glm::ivec2 first = glm::max(glm::ivec2(pixel) - slack, 0);
    const glm::ivec2 size = glm::min(glm::ivec2(pixel) + slack + 1, lens_.size) - first;
    std::array<float, std::size_t{2 * slack + 1} * (2 * slack + 1)> depths{};
    depths.fill(nothing);
    surfaces_.bindForReading(2);
    glReadPixels(first.x, first.y, size.x, size.y, GL_RED, GL_FLOAT, depths.data());
    const glm::ivec2 own = glm::min(glm::ivec2(pixel) - first, size - 1);
    const float direct = depths.at(own.y * size.x + own.x);
    const float depth = direct < nothing ? direct : std::ranges::min(depths);
    return depth < nothing ? std::optional(lens_.worldPointAt(pixel, depth)) : std::nullopt;
}

} // namespace linden
