// Foliage as maps with an outline in their alpha. A shape of size 1 is drawn as a spray: one or more leaves or shoots
// on a twig. There are maps of the one leaf, and of the whole spray seen from +Z.
//
// Either stands upright, with its base at the middle of the bottom edge. The point (x, y) of a thing of width w, which
// runs from the origin to (0, 1), is at u = 0.5 + x / w and v = 1 - y. The texels need not be square.
#pragma once

#include "scene/maps/leaf_form.hpp"
#include "scene/maps/surface_maps.hpp"
#include "scene/material.hpp"

#include <glm/gtc/quaternion.hpp>

namespace linden {

/// All that decides how a flat built-in shape is drawn.
struct LeafLook {
    ShapeId shape = genericLeaf;
    /// How many leaves or shoots.
    int spray = 1;
    /// A user's, which takes the place of the shape's own leaf.
    std::shared_ptr<const Image> image;

    bool operator==(const LeafLook&) const = default;

    /// Its spray is of shoots with needles, and has a ShootForm. Any other has a BladeForm.
    [[nodiscard]] bool needles() const;
    /// The mean area that it shows from a random direction.
    [[nodiscard]] float shownArea() const;
};

/// Of `~leaf`, which `leaf spray` and `leaf image` apply to.
LeafLook leafLookOf(const Material& material);
/// Of any shape. `leaf` is that of `~leaf`.
LeafLook leafLookOf(ShapeId shape, const LeafLook& leaf);

struct Spray {
    /// One leaf or shoot, in the spray's space.
    struct Leaf {
        glm::vec3 origin;
        glm::quat rotation;
        float size;
        /// Fractions that vary its bend and its colour.
        glm::vec4 variety{0.5F};
    };

    /// One of `leaves` as it is in the shape with that index in its part, so that no two sprays are alike.
    [[nodiscard]] Leaf leafIn(std::uint32_t shape, std::size_t number) const;

    std::vector<Leaf> leaves;
    /// The twig runs from the origin along +Y. With one leaf, or with shoots, which have their own, it is 0.
    float twigLength = 0;
    float twigRadius = 0;
    /// Those of the two maps: in lengths of the spray, and of a leaf.
    float width = 1;
    float leafWidth = 1;
    LeafBend bend;
};

/// Its leaves add up to about the area of the shape's mesh, so a crown keeps its density.
Spray sprayOf(const LeafLook& look);

/// So many rows high; a user's image has up to twice as many. They are made at the first call, and kept.
std::shared_ptr<const SurfaceMaps> leafMaps(const LeafLook& look, int rows);
/// Its normals include the leaves' turns and bends, so it can be drawn on a flat card.
std::shared_ptr<const SurfaceMaps> sprayMaps(const LeafLook& look, int rows);

} // namespace linden
