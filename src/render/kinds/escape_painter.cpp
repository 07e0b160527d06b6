#include "render/kinds/escape_painter.hpp"

#include "render/kinds/color_ramp.hpp"
#include "render/lighting.hpp"
#include "scene/kinds/escape_set.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>

namespace linden {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int blockSide = 128;
constexpr int iterationsPerPass = 256;
/// Below this distance between samples, floats near 2 no longer place them to within a hundredth of it.
constexpr double finestPlainSpacing = 2e-5;
/// As escape_iterate.frag reads it.
constexpr int orbitTextureWidth = 2048;
/// After this long, a moving picture takes the orbits that are still undecided to be inside the set.
constexpr std::chrono::milliseconds draftTime{200};

const EscapeSet& setOf(const Scene& scene) {
    return static_cast<const EscapeSet&>(*scene.fractal);
}

std::vector<Tile> blocksOf(glm::ivec2 size) {
    std::vector<Tile> blocks;
    for (int top = size.y; top > 0; top -= blockSide) {
        for (int left = 0; left < size.x; left += blockSide) {
            const glm::ivec2 extent = glm::min(glm::ivec2{size.x - left, top}, blockSide);
            blocks.push_back({{left, top - extent.y}, extent});
        }
    }
    return blocks;
}

} // namespace

void EscapePainter::prepare(const Job& job) {
    const EscapeSet& set = setOf(*job.shot.scene);
    const Camera camera = set.confine(job.shot.camera);
    lens_ = cameraLens(camera, job.shot.size, job.tile);
    grainUsed_ = job.quality.detail.grain;

    const double pixel = 2 * camera.halfHeight() / job.shot.size.y;
    const double coarseness = job.quality.refined ? 1 : std::max(std::pow(grainUsed_ / finestGrain, 0.65), 1.0);
    grid_ = {.centre = camera.pivot,
             .corner = (glm::dvec2(job.tile.corner) - glm::dvec2(job.shot.size) / 2.0) / coarseness,
             .spacing = pixel * coarseness,
             .coarseness = coarseness,
             .size = glm::ceil(glm::dvec2(job.tile.size) / coarseness),
             .limit = set.iterationLimit(camera),
             .perturbed = pixel * coarseness < finestPlainSpacing};
    uploadRamp(ramp_, set.colors, RampEnds::Joined);
    if (grid_.perturbed) {
        orbits_ = traceOrbits(grid_.centre, set.constant, grid_.limit);
        std::vector<glm::vec2> texels = orbits_.points;
        const std::size_t rows = texels.size() / orbitTextureWidth + 1;
        texels.resize(rows * orbitTextureWidth);
        glBindTexture(GL_TEXTURE_2D, orbitTexture_.name());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32F, orbitTextureWidth, static_cast<GLsizei>(rows), 0, GL_RG, GL_FLOAT,
                     texels.data());
        setFilter(GL_TEXTURE_2D, GL_NEAREST);
    }
}

Steps EscapePainter::paint(Job job, Film& film) {
    prepare(job);
    const bool refined = job.quality.refined;
    Target& canvas = refined ? sheet_ : draft_;
    const bool overDraft = refined && drafted_ == job.shot && job.tile.size == job.shot.size;
    if (overDraft) {
        sheet_.bind(grid_.size);
        enlargeDraft();
    }

    const std::vector<Tile> blocks = blocksOf(grid_.size);
    const int samples = refined ? std::min(job.quality.samples, grid_.perturbed ? 4 : 8) : 1;
    const Clock::time_point start = Clock::now();
    for (int sample = 0; sample < samples; ++sample) {
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            const double progress = (sample + static_cast<double>(i) / static_cast<double>(blocks.size())) / samples;
            const auto deadline = start + draftTime * (i + 1) / blocks.size();
            for (int done = 0;
                 iterate(*job.shot.scene, blocks[i], done, sample) && (refined || Clock::now() < deadline);
                 done += iterationsPerPass) {
                co_yield progress;
            }
            color(job.shot, blocks[i], canvas);
            if (overDraft && sample == 0 && blocks[i].corner.x + blocks[i].size.x == grid_.size.x) {
                expose(film);
                film.restart();
            }
            co_yield progress;
        }
        if (refined) {
            expose(film);
        }
    }
    if (!refined) {
        drafted_ = job.shot;
        draftCoarseness_ = grid_.coarseness;
        film.expose(job.tile.size);
        enlargeDraft();
    }
}

bool EscapePainter::iterate(const Scene& scene, Tile block, int done, int sample) {
    const std::optional<glm::dvec2>& constant = setOf(scene).constant;
    std::swap(states_[0], states_[1]);
    states_[1].bind(glm::ivec2{blockSide});
    states_[0].bind(glm::ivec2{blockSide});
    glViewport(0, 0, block.size.x, block.size.y);
    const Shader& program =
        toolkit_.shaders.use("screen.vert", "escape_iterate.frag",
                             std::string(constant ? "JULIA " : "") + (grid_.perturbed ? "PERTURBED" : ""));
    program.setTexture("lastProgress", 0, states_[1].texture(0));
    program.setTexture("lastOrbit", 1, states_[1].texture(1));
    program.set("corner", glm::vec2(grid_.corner + glm::dvec2(block.corner)) + jitterOf(sample));
    program.set("spacing", static_cast<float>(grid_.spacing));
    program.set("centre", glm::vec2(grid_.centre));
    program.set("constant", glm::vec2(constant.value_or(glm::dvec2{0})));
    program.set("escapeSquared", static_cast<float>(escapeRadius * escapeRadius));
    program.set("done", done);
    program.set("steps", std::min(iterationsPerPass, grid_.limit - done));
    if (grid_.perturbed) {
        program.setTexture("reference", 2, orbitTexture_);
        program.set("criticalEnd", orbits_.criticalEnd);
        program.set("centreStart", orbits_.centreStart);
        program.set("centreEnd", static_cast<int>(orbits_.points.size()) - 1);
    }
    toolkit_.shaders.fillScreen();
    ++toolkit_.work.drawCalls;
    if (done + iterationsPerPass >= grid_.limit) {
        return false;
    }
    std::vector<glm::vec4> progress(static_cast<std::size_t>(block.size.x) * block.size.y);
    states_[0].bindForReading(0);
    glReadPixels(0, 0, block.size.x, block.size.y, GL_RGBA, GL_FLOAT, progress.data());
    return std::ranges::any_of(progress, [](const glm::vec4& pixel) { return pixel.x == 0; });
}

void EscapePainter::color(const Shot& shot, Tile block, Target& canvas) {
    const EscapeSet& set = setOf(*shot.scene);
    canvas.bind(grid_.size);
    glViewport(block.corner.x, block.corner.y, block.size.x, block.size.y);
    const Shader& program = toolkit_.shaders.use("screen.vert", "escape_color.frag");
    program.setTexture("progress", 0, states_[0].texture(0));
    program.setTexture("orbit", 1, states_[0].texture(1));
    program.setTexture("ramp", 2, ramp_);
    program.set("corner", glm::vec2(block.corner));
    program.set("escapeRadius", static_cast<float>(escapeRadius));
    program.set("density", static_cast<float>(set.colorDensity));
    program.set("shift", static_cast<float>(glm::fract(set.colorShift)));
    program.set("relief", static_cast<float>(set.relief));
    program.set("gain", static_cast<float>(std::exp2(shot.scene->look.exposure)));
    program.set("inside", shot.transparent ? glm::vec4{0} : glm::vec4{linearOf(shot.scene->look.background), 1});
    toolkit_.shaders.fillScreen();
}

void EscapePainter::expose(Film& film) {
    film.expose(grid_.size);
    toolkit_.shaders.use("screen.vert", "copy.frag").setTexture("source", 0, sheet_.texture(0));
    toolkit_.shaders.fillScreen();
}

void EscapePainter::enlargeDraft() {
    const Shader& program = toolkit_.shaders.use("screen.vert", "enlarge.frag");
    program.setTexture("source", 0, draft_.texture(0));
    program.set("scale", glm::vec2(static_cast<float>(1 / draftCoarseness_)));
    program.set("corner", glm::vec2(0));
    program.set("lastPlace", glm::vec2(draft_.size()) - 0.5F);
    toolkit_.shaders.fillScreen();
}

std::optional<glm::dvec3> EscapePainter::pointAt(glm::dvec2 place) const {
    return lens_.worldPointAt(place * glm::dvec2(lens_.size), 0);
}

} // namespace linden
