#include "render/picking/leaf_target.hpp"

#include <glm/matrix.hpp>

namespace linden {

LeafTarget::LeafTarget(const LeafLook& look)
    : spray_(sprayOf(look)), needles_(look.needles()), maps_(leafMaps(look, 128)) {
    constexpr int steps = 24;
    const glm::vec2 step = glm::vec2(spray_.leafWidth, 1) / float{steps};
    for (int i = 0; i < steps * steps; ++i) {
        const glm::vec2 point = (glm::vec2(i % steps - steps / 2, i / steps) + 0.5F) * step;
        if (covers(point) && !(covers({point.x - step.x, point.y}) && covers({point.x + step.x, point.y}) &&
                               covers({point.x, point.y - step.y}) && covers({point.x, point.y + step.y}))) {
            rim_.push_back(point);
        }
    }
}

bool LeafTarget::covers(glm::vec2 point) const {
    const Image& image = maps_->color;
    const glm::vec2 uv{0.5F + point.x / spray_.leafWidth, 1 - point.y};
    if (!(uv.x >= 0 && uv.x < 1 && uv.y >= 0 && uv.y < 1)) {
        return false;
    }
    const glm::ivec2 texel = uv * glm::vec2(image.width, image.height);
    return image.rgba[4 * (texel.y * image.width + texel.x) + 3] >= 128;
}

std::vector<glm::vec3> LeafTarget::closestPoints(glm::vec3 origin, const glm::mat3& axes, std::uint32_t index) const {
    std::vector<glm::vec3> points;
    for (std::size_t number = 0; number < spray_.leaves.size(); ++number) {
        const Spray::Leaf leaf = spray_.leafIn(index, number);
        const LeafBend bend = spray_.bend.varied(leaf.variety);
        const glm::vec3 base = origin + axes * leaf.origin;
        glm::mat3 own = axes * glm::mat3_cast(leaf.rotation) * leaf.size;
        if (const glm::vec3 across = glm::cross(own[1], {0, 0, 1}); needles_ && glm::length(across) > 0) {
            // A shoot shows the same outline from all sides.
            own[0] = across * (glm::length(own[1]) / glm::length(across));
        }
        const auto placed = [&](glm::vec2 point) { return base + own * glm::vec3(point, bend.heightAt(point)); };

        // Newton's method, from each half of the blade.
        for (glm::vec2 point : {glm::vec2{-0.1F, 0.5F}, glm::vec2{0.1F, 0.5F}}) {
            for (int step = 0; step < 4; ++step) {
                const glm::vec2 slope = bend.slopeAt(point);
                const glm::mat2 change{own[0] + own[2] * slope.x, own[1] + own[2] * slope.y};
                point -= glm::inverse(change) * glm::vec2(placed(point));
            }
            if (covers(point)) {
                points.push_back(placed(point));
            }
        }
        glm::vec3 closest = base;
        for (const glm::vec2 point : rim_) {
            const glm::vec3 each = placed(point);
            closest = glm::length(glm::vec2(each)) < glm::length(glm::vec2(closest)) ? each : closest;
        }
        points.push_back(closest);
    }
    return points;
}

} // namespace linden
