// A specimen as a list of small pieces, from which its cards, its wind and the shading of its crown are worked out.
// Lengths are in sizes of the model and from its middle, so that floats hold them at any scale.
#pragma once

#include "formats/export/asset/shape_forms.hpp"
#include "scene/maps/bark_maps.hpp"

#include <span>

namespace linden {

/// A stem or a shape.
struct PlantPiece {
    glm::vec3 centre{0};
    /// From the centre to its end, and to its side.
    glm::vec3 along{0};
    glm::vec3 across{0};
    /// The mean that it shows from a random direction.
    float area = 0;
    glm::vec3 color{0};
    /// At its centre: the share of the model's reach, and its phase in the wind.
    glm::vec2 sway{0};
    /// The stem that it grows from.
    std::uint32_t parent = noStem;
};

struct PlantShape {
    glm::vec3 origin{0};
    /// With its size.
    glm::mat3 axes{1};
    float size = 0;
    MeshId mesh = 0;
    /// The one that is painted on cards.
    const ShapeForm* form = nullptr;
};

/// For SurfaceVertex::wind. The weight grows as the square of the reach, as in scene/motion.hpp.
inline glm::u16vec2 windOf(glm::vec2 sway) {
    return {fractionBits(sway.x * std::abs(sway.x)), fractionBits(sway.y)};
}

/// As shaders/material.glsl has it.
inline glm::vec3 tonedBark(const BarkStyle& style, glm::vec3 color) {
    return color * glm::mix(1.0F, style.tone, glm::smoothstep(0.3F, 0.85F, color.g));
}

/// How pieces are drawn on a card.
struct CardView {
    /// Right, up and the normal.
    glm::mat3 axes{1};
    glm::vec3 origin{0};
    /// At 1, leaves turn to face the card.
    float flattening = 0;
    /// How much darker the inside and the far side of the crown are, where an engine can cast no shadows on them.
    float occlusion = 0;
};

class Plant {
public:
    /// It takes a step of the job for each stem and shape.
    Plant(const Skeleton& source, ExportJob& job);
    Plant(const Plant&) = delete;
    Plant& operator=(const Plant&) = delete;

    const Skeleton& skeleton;
    ShapeForms forms;
    /// The stems, and then the shapes.
    std::vector<PlantPiece> pieces;
    std::vector<PlantShape> shapes;

    [[nodiscard]] std::uint32_t stemCount() const { return static_cast<std::uint32_t>(radii_.size()); }
    [[nodiscard]] glm::vec3 inModel(glm::vec3 point) const { return middle_ + glm::dvec3(point) * size_; }
    [[nodiscard]] double size() const { return size_; }
    /// Each branch drifts toward a phase of its own from that of its fork, so limbs sway apart and stay joined.
    [[nodiscard]] float phaseAt(std::uint32_t stem, float reachShare) const;
    /// Away from the middle of the crown, and a little upward. Its length is about 1 or less.
    [[nodiscard]] glm::vec3 outwardAt(glm::vec3 point) const;

    void paint(Canvas& canvas, std::span<const std::uint32_t> chosen, const CardView& view) const;
    /// Around what `paint` draws.
    [[nodiscard]] Rectangle boundsOf(std::span<const std::uint32_t> chosen, const CardView& view) const;
    /// By area.
    [[nodiscard]] glm::vec3 meanColorOf(std::span<const std::uint32_t> chosen) const;

private:
    void addStem(std::uint32_t stem);
    void addShape(const SkeletonShape& placed);
    void measureCrown();

    glm::dvec3 middle_;
    double size_;
    /// For each stem: at both ends, and the phase gained over the model's whole reach.
    std::vector<glm::vec2> radii_;
    std::vector<float> drifts_;
    glm::vec3 crownCentre_{0};
    glm::vec3 crownVariance_{1};
};

} // namespace linden
