// Leaves and needles as they are drawn up close, in more detail than the meshes of base/shape_table have. All lengths
// are in those of the leaf or shoot, which runs from the origin to +Y with its upper face toward +Z.
#pragma once

#include "base/shape_table.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <vector>

namespace linden {

/// How a flat blade is bent. shaders/leaf.vert does the same, and adds the ripple.
struct LeafBend {
    /// How far it arches along its length, and the slope at which its halves rise from the midrib.
    float arch = 0.3F;
    float fold = 0.22F;
    /// How far its edges roll down, and the height of the waves in them.
    float curl = 0.5F;
    float ripple = 0.02F;
    /// The slope across its tip.
    float twist = 0;

    /// That of one leaf, for its four random fractions.
    [[nodiscard]] LeafBend varied(glm::vec4 variety) const;
    [[nodiscard]] float heightAt(glm::vec2 point) const;
    [[nodiscard]] glm::vec2 slopeAt(glm::vec2 point) const;
};

struct BladeForm {
    struct Knot {
        float x, y;
        /// The outline has a corner here, where it would be smooth.
        bool sharp = false;
    };
    /// A main vein, from a height on the midrib to a point of the right half.
    struct Rib {
        float from;
        glm::vec2 to;
    };

    /// The right half, from the stalk's top to the tip.
    std::vector<Knot> outline;
    std::vector<Rib> ribs;
    /// Pairs of side veins to a unit of length, and their angle to the vein that they leave, in radians.
    float veins = 10;
    float veinAngle = 0.9F;
    /// Teeth on each half, and their height.
    int teeth = 0;
    float toothHeight = 0;
    /// By how much the left half's lobes lie ahead of the right's.
    float skew = 0.01F;
    /// How strongly the veins show.
    float veining = 1;
    /// The angle between a spray's twig and its leaves, in radians.
    float spread = 1;
    LeafBend bend;

    /// Of the map.
    [[nodiscard]] float width() const;
};

struct ShootForm {
    /// shaders/leaf.vert places them as `needleOf` does.
    static constexpr int needles = 168;

    float needleLength;
    float needleWidth;
    /// Between the lowest needles and the shoot, in radians. Those at the tip point ahead.
    float needleAngle;
    /// The spiral's thickness over its width.
    float depth;
    float twigRadius;
    /// How many shoots a shape is drawn as, unless `leaf spray` says otherwise.
    int usualSpray;

    /// Of a needle, whatever the form: its share of the way along, its angle around in radians, and a random fraction.
    struct Place {
        float along, around, random;
    };
    static Place placeOf(int index);

    struct Needle {
        glm::vec3 base;
        glm::vec3 tip;
        /// From 0 to 1.
        float random;
    };
    [[nodiscard]] Needle needleOf(int index) const;
    [[nodiscard]] float width() const;
};

/// For a shape with a BladeGeometry. One with no form of its own gets that geometry's outline, smoothed.
BladeForm bladeFormOf(ShapeId shape);
/// For a shape with a NeedleGeometry.
ShootForm shootFormOf(ShapeId shape);

} // namespace linden
