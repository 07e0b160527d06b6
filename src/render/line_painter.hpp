#pragma once

#include "render/instances.hpp"
#include "render/painter.hpp"

namespace linden {

/// Draws a flat figure in crisp, unlit lines on a plain background.
class LinePainter final : public Painter {
public:
    explicit LinePainter(Toolkit& toolkit) : toolkit_(toolkit), instances_(toolkit) {}

    Steps paint(Job job, Film& film) override;
    [[nodiscard]] std::optional<glm::dvec3> pointAt(glm::dvec2 place) const override;
    [[nodiscard]] bool bearsEnlarging() const override { return false; }
    [[nodiscard]] float grainUsed() const override { return grainUsed_; }

private:
    Toolkit& toolkit_;
    Instances instances_;
    Target sheet_{{GL_RGBA16F}};
    std::shared_ptr<const Scenery> scenery_;
    Lens lens_;
    float grainUsed_ = 0;
};

} // namespace linden
