// Each square of a quadtree over the ground owns one blade, so blades stay where they are as the camera moves, and
// coming closer only adds new ones between them.
#include "render/select/grass.hpp"

#include "base/chance.hpp"
#include "render/select/sight.hpp"
#include "scene/motion.hpp"

#include <cmath>

namespace linden {
namespace {

class Sower {
public:
    Sower(DrawList& list, const Scene& scene, const Lens& lens, double time, float grain)
        : list_(list), sight_(lens), wind_(scene.wind, time, 0),
          height_(static_cast<float>(grassHeight(scene) * lens.scale)),
          origin_(lens.drawFromWorld({0, scene.groundLevel, 0})), season_(static_cast<float>(scene.season)),
          thinnest_(std::max(1.2F, 2 * grain)) {}

    /// `corner` is measured from the world's origin.
    void visit(glm::dvec2 corner, double side, Key key) {
        const glm::vec3 middle = origin_ + glm::dvec3{corner.x + side / 2, 0, corner.y + side / 2};
        const auto radius = static_cast<float>(0.71 * side);
        if (!sight_.see(middle, radius + 2 * height_)) {
            return;
        }
        const glm::dvec2 place = corner + side * glm::dvec2{uniform(childKey(key, 4)), uniform(childKey(key, 5))};
        const glm::vec3 foot = origin_ + glm::dvec3{place.x, 0, place.y};
        const auto area = static_cast<float>(side * side);
        if (const float wanted = area * density(glm::length(foot)); wanted > 1) {
            blade(foot, std::min(wanted - 1, 1.0F), key);
        }
        if (area / 4 * density(std::max(glm::length(middle) - radius, std::abs(middle.y))) > 1) {
            for (unsigned i = 0; i < 4; ++i) {
                visit(corner + glm::dvec2(i & 1U, i >> 1U) * (side / 2), side / 2, childKey(key, i));
            }
        }
    }

private:
    [[nodiscard]] float widthAt(float distance) const {
        return std::max(height_ / 16, thinnest_ * distance / sight_.zoom());
    }

    /// Blades to a unit of area. At a glancing angle few hide much.
    [[nodiscard]] float density(float distance) const {
        const float steepness = (std::abs(static_cast<float>(origin_.y)) + 0.5F * height_) / (distance + height_);
        const float pixels = height_ * sight_.zoom() / (distance + 1e-20F);
        return 4 * std::min(steepness, 0.6F) * glm::smoothstep(1.5F, 7.0F, pixels / thinnest_) /
               (widthAt(distance) * height_);
    }

    void blade(glm::vec3 foot, float grown, Key key) {
        const std::optional<Glimpse> glimpse = sight_.see(foot, 2 * height_);
        if (!glimpse) {
            return;
        }
        const auto bits = static_cast<std::uint64_t>(childKey(key, 6));
        const auto lot = [bits](unsigned index) { return static_cast<float>((bits >> (8 * index)) & 255U) / 255; };
        glm::vec3 lean{lot(0) - 0.5F, 0, lot(1) - 0.5F};
        if (wind_.blows()) {
            lean += 9.0F * wind_.sway((foot - glm::vec3(origin_)) / (40 * height_), 1);
        }
        const glm::vec3 rise = (glm::vec3{0, 1, 0} + lean) * (height_ * (0.45F + lot(2) * lot(2)));
        const float width = widthAt(glm::length(foot)) * grown;
        const glm::vec3 across = glm::normalize(sight_.right() + glm::vec3{lot(3) - 0.5F, 0, lot(4) - 0.5F}) * width;
        // A blade that is barely seen is lit like the ground, so that the grass has no edge.
        const float presence = glm::smoothstep(1.0F, 12.0F, height_ * glimpse->zoom / thinnest_);
        const float dryness = presence * lot(5) * lot(5) * lot(5) * (0.3F + 0.4F * season_);
        const glm::vec3 tone =
            (0.42F + 0.14F * lot(6)) * glm::vec3{1 + 0.9F * dryness, 1 + 0.35F * dryness, 1 + dryness};
        const glm::i8vec3 normal = glm::normalize(glm::vec3{0, 0.6F, 0} - lean * presence) * 127.0F;
        std::vector<Facet>& facets = list_.facets[static_cast<std::size_t>(Outline::Triangle)];
        facets.push_back(
            {foot - across / 2.0F, rise + across / 2.0F, across, 0, Paint(tone * 255.0F, 255), normal, Surface::Grass});
        list_.cost += 2;
        list_.depths.nearest = std::min<double>(list_.depths.nearest, glimpse->depth - 2 * height_);
        list_.depths.farthest = std::max<double>(list_.depths.farthest, glimpse->depth + 2 * height_);
    }

    DrawList& list_;
    Sight sight_;
    Wind wind_;
    float height_;
    glm::dvec3 origin_;
    float season_;
    /// In pixels.
    float thinnest_;
};

} // namespace

void addGrass(DrawList& list, const Scene& scene, const Lens& lens, double time, float grain) {
    if (!lens.orthographic && lens.origin.y > scene.groundLevel) {
        const double side = 1024 * scene.specimenSize * lens.scale;
        Sower(list, scene, lens, time, grain).visit(glm::dvec2{-0.4871, -0.5113} * side, side, seedKey(0));
    }
}

} // namespace linden
