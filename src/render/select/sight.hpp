#pragma once

#include "render/select/lens.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <optional>

namespace linden {

/// Where a point of draw space lands in the picture.
struct Glimpse {
    glm::vec2 pixel;
    float depth;
    /// Pixels to a draw unit, there.
    float zoom;
};

/// A lens in the form that answers a million questions a frame.
class Sight {
public:
    explicit Sight(const Lens& lens)
        : worldFromView_(lens.worldFromView), low_(lens.low), high_(lens.high),
          zoom_(static_cast<float>(lens.pixelsPerUnit())), perspective_(!lens.orthographic) {
        if (perspective_) {
            const glm::vec2 widest = glm::max(glm::abs(low_), glm::abs(high_));
            slant_ = glm::sqrt(1.0F + widest * widest);
        }
    }

    /// Empty if no part of the sphere is in view.
    [[nodiscard]] std::optional<Glimpse> see(glm::vec3 centre, float radius) const {
        const glm::vec3 view = centre * worldFromView_;
        const float spread = perspective_ ? -view.z : 1;
        // A model's spheres are floats, and a zoom of a million must not slip through their rounding.
        const glm::vec2 margin = slant_ * (radius * 1.0001F + 2 * std::abs(spread) / zoom_);
        const glm::vec2 from = low_ * spread - margin;
        const glm::vec2 to = high_ * spread + margin;
        if (view.x > from.x && view.x < to.x && view.y > from.y && view.y < to.y && spread + radius > 0) {
            return glimpse(view, radius);
        }
        return std::nullopt;
    }

    /// For a point that may be out of view.
    [[nodiscard]] Glimpse locate(glm::vec3 point, float radius) const {
        return glimpse(point * worldFromView_, radius);
    }

    [[nodiscard]] glm::vec3 towardEye(glm::vec3 point) const {
        return perspective_ ? -point / (glm::length(point) + 1e-30F) : worldFromView_[2];
    }
    /// At depth 1.
    [[nodiscard]] float zoom() const { return zoom_; }
    [[nodiscard]] glm::vec3 right() const { return worldFromView_[0]; }
    [[nodiscard]] glm::vec3 up() const { return worldFromView_[1]; }

private:
    [[nodiscard]] Glimpse glimpse(glm::vec3 view, float radius) const {
        const float nearness = perspective_ ? 1 / std::max(-view.z, 0.1F * radius + 1e-20F) : 1;
        return {(glm::vec2(view) * nearness - low_) * zoom_, -view.z, nearness * zoom_};
    }

    glm::mat3 worldFromView_;
    glm::vec2 low_;
    glm::vec2 high_;
    glm::vec2 slant_{1};
    float zoom_;
    bool perspective_;
};

} // namespace linden
