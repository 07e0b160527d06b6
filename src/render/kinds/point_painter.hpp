#pragma once

#include "render/kinds/point_splatter.hpp"
#include "render/painter.hpp"

namespace linden {

/// Draws an iterated function system as points shaded by density, and in 3D by the sun and by their neighbours too.
class PointPainter final : public Painter {
public:
    explicit PointPainter(Toolkit& toolkit) : toolkit_(toolkit) {}

    Steps paint(Job job, Film& film) override;
    [[nodiscard]] std::optional<glm::dvec3> pointAt(glm::dvec2 place) const override;
    [[nodiscard]] bool bearsEnlarging() const override { return true; }
    [[nodiscard]] float grainUsed() const override { return grainUsed_; }

private:
    /// `typicalCount` is how many points fall in a pixel of the figure, on average.
    void shade(const Job& job, double typicalCount, int sample);

    Toolkit& toolkit_;
    Texture ramp_;
    Lens lens_;
    std::vector<PointCell> cells_;
    Texture cellTexture_;
    float grainUsed_ = 0;

    /// What the sun sees, and of what.
    Texture shadowTexture_;
    std::shared_ptr<const Fractal> shadowed_;
    Camera sun_;
};

} // namespace linden
