#pragma once

#include "render/select/draw_list.hpp"
#include "render/select/glow.hpp"
#include "render/select/scenery.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/motion.hpp"

namespace linden {

/// One planting in a lens's draw space at one moment: where its points are, and what colour they have.
class Stand {
public:
    Stand(const Scenery& scenery, std::size_t planting, const Lens& lens, double time);

    const Model& model;
    const Material& material;
    const Palette& palette;
    GrowthFront growth;
    Wind wind;
    PartFrame root;
    /// Draw units to one of the model's.
    double scale;
    /// How far the wind can carry anything out of its cluster.
    float slack;
    /// Of whatever is being painted.
    Glow glow = Glow::Plain;

    /// Where the wind has carried a point.
    [[nodiscard]] glm::vec3 swayed(glm::vec3 point, double reach) const {
        if (!wind.blows()) {
            return point;
        }
        return point + wind.sway(fromMiddle(point), static_cast<float>(reach * freedomPerReach_)) * size_;
    }

    [[nodiscard]] glm::vec3 solidColor(glm::vec3 point, float colorIndex, double reach) const {
        return palette.solid({colorIndex, reach, fromMiddle(point) * modelSize_});
    }

    [[nodiscard]] Paint paint(glm::vec3 color, glm::vec3 point) const {
        const glm::vec4 plain{color * tint_, sky(point)};
        return glm::min(glow == Glow::Plain ? plain : withGlow(plain, glow), 1.0F) * 255.0F + 0.5F;
    }

    /// How much of the sky reaches a point.
    [[nodiscard]] float sky(glm::vec3 point) const {
        if (volume_ == nullptr) {
            return 1;
        }
        const glm::vec3 local = fromMiddle(point);
        return volume_->at(local, foliage_) * glm::mix(skyAtFoot_, 1.0F, glm::clamp(local.y + 0.5F, 0.0F, 1.0F));
    }

private:
    /// Along the model's own axes, in lengths of its longest side.
    [[nodiscard]] glm::vec3 fromMiddle(glm::vec3 point) const { return unitsFromDraw_ * (point - middle_); }

    const SkyVolume* volume_ = nullptr;
    glm::mat3 unitsFromDraw_;
    glm::vec3 middle_;
    glm::vec3 tint_;
    float modelSize_;
    float size_;
    double freedomPerReach_;
    float foliage_;
    /// What the neighbours leave of the sky.
    float skyAtFoot_ = 1;
};

} // namespace linden
