// Draws textured triangles into buffers of colour, normal and depth, as seen from +Z.
#pragma once

#include "base/image.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cmath>
#include <optional>
#include <vector>

namespace linden {

struct Rectangle {
    glm::vec2 low{HUGE_VALF};
    glm::vec2 high{-HUGE_VALF};

    void include(glm::vec2 point, float radius = 0);
    [[nodiscard]] glm::vec2 sides() const { return high - low; }
};

struct CanvasVertex {
    glm::vec3 position{0};
    glm::vec3 normal{0, 0, 1};
    glm::vec2 uv{0};
    /// sRGB. It multiplies the colour map, and may be over 1.
    glm::vec3 color{1};
};

struct CanvasPaint {
    const Image* colorMap = nullptr;
    /// Its red and green tilt the normal, as in glTF.
    const Image* normalMap = nullptr;
    bool repeats = false;
    /// If not, what is seen from behind is left out.
    bool twoSided = true;
    float opacity = 1;
    /// Without one, alpha is the share of the samples that are covered.
    std::optional<float> cutoff;
};

class Canvas {
public:
    /// A pixel has this many samples along each side.
    static constexpr int samplesAcross = 2;

    struct Sample {
        glm::vec3 color{0};
        glm::vec3 normal{0};
        /// Greater is nearer.
        float z = -HUGE_VALF;

        [[nodiscard]] bool covered() const { return z > -HUGE_VALF; }
    };

    /// Y points up in `shown`.
    Canvas(glm::ivec2 pixels, const Rectangle& shown);

    void draw(const std::array<CanvasVertex, 3>& corners, const CanvasPaint& paint);
    /// A tapering tube. One that is thinner than a sample covers as many as its area would.
    void drawTube(const CanvasVertex& from, const CanvasVertex& to, glm::vec2 radii);

    [[nodiscard]] float samplesPerUnit() const { return scale_.x; }
    /// Top row first.
    [[nodiscard]] const Sample& at(int x, int y) const { return samples_[static_cast<std::size_t>(y) * size_.x + x]; }

private:
    [[nodiscard]] glm::vec2 onCanvas(glm::vec2 point) const { return (point - corner_) * scale_; }

    glm::ivec2 size_;
    glm::vec2 corner_;
    glm::vec2 scale_;
    std::vector<Sample> samples_;
    /// How many triangles were drawn. It moves the dither, so that faint things add up.
    unsigned drawn_ = 0;
};

} // namespace linden
