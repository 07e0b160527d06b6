#pragma once

#include "render/kinds/reference_orbit.hpp"
#include "render/painter.hpp"

#include <array>

namespace linden {

/// Draws the Mandelbrot set or a Julia set, a block of pixels and a few hundred iterations at a time, so that no
/// iteration limit can stall the window or trip a driver's watchdog.
class EscapePainter final : public Painter {
public:
    explicit EscapePainter(Toolkit& toolkit) : toolkit_(toolkit) {}

    Steps paint(Job job, Film& film) override;
    [[nodiscard]] std::optional<glm::dvec3> pointAt(glm::dvec2 place) const override;
    /// It does so itself, and by more than a viewport would.
    [[nodiscard]] bool bearsEnlarging() const override { return false; }
    [[nodiscard]] float grainUsed() const override { return grainUsed_; }

private:
    /// A grid of samples over the complex plane.
    struct Grid {
        glm::dvec2 centre{0};
        /// From the centre to the grid's bottom left corner, in samples.
        glm::dvec2 corner{0};
        double spacing = 1;
        /// Pixels to a sample.
        double coarseness = 1;
        glm::ivec2 size{1};
        int limit = 0;
        bool perturbed = false;
    };

    void prepare(const Job& job);
    /// Takes the block's orbits on from `done` iterations, and says whether any is still undecided.
    bool iterate(const Scene& scene, Tile block, int done, int sample);
    void color(const Shot& shot, Tile block, Target& canvas);
    void expose(Film& film);
    /// Draws into the current target.
    void enlargeDraft();

    Toolkit& toolkit_;
    Grid grid_;
    Lens lens_;
    float grainUsed_ = 0;
    ReferenceOrbits orbits_;
    Texture orbitTexture_;
    Texture ramp_;
    /// The state of one block's orbits: the latest first, and then room for the next.
    std::array<Target, 2> states_{Target{{GL_RGBA32F, GL_RGBA32F}}, Target{{GL_RGBA32F, GL_RGBA32F}}};
    Target sheet_{{GL_RGBA16F}};
    /// The latest quick picture, which the first full one replaces bit by bit.
    Target draft_{{GL_RGBA16F}};
    Shot drafted_;
    double draftCoarseness_ = 1;
};

} // namespace linden
