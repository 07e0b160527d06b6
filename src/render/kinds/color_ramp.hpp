#pragma once

#include "render/gl/objects.hpp"
#include "scene/kinds/ramp_color.hpp"

#include <vector>

namespace linden {

/// A texture of one row that passes smoothly through some colours, in linear light. With joined ends it leads from the
/// last colour back to the first, and repeats.
class ColorRamp {
public:
    explicit ColorRamp(RampEnds ends) : ends_(ends) {}

    /// Uploads only if the colours have changed.
    void update(const std::vector<Color>& colors);
    [[nodiscard]] const Texture& texture() const { return texture_; }

private:
    RampEnds ends_;
    std::vector<Color> colors_;
    Texture texture_;
};

} // namespace linden
