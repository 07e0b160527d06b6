// Bark, as maps that tile both ways. Seen from outside with the branch growing upward, they stand upright: u grows with
// the angle around the branch, and v falls along it. A tile is as long as its image's shape says, so on a branch of
// radius r that takes n tiles around, v = -reach * n / (2 pi r) * width / height.
#pragma once

#include "scene/maps/surface_maps.hpp"
#include "scene/material.hpp"

namespace linden {

/// How a kind of bark lies on a tree.
struct BarkStyle {
    /// How many tiles go around the trunk. Each halving of the radius takes one off, down to 1.
    int tilesAround;
    /// From height 0 to height 1, in widths of a tile.
    float depth;
    /// The share of the trunk's radius from which a branch has its whole pattern. Thinner ones are smoother.
    float matureRadius;
    /// How strongly `barkGrainMaps` show from close by.
    float grain;
    /// Multiplies the material's lightest colours, since no bark is as light as white paint.
    float tone = 1;
    /// Up to so many of its radii from the ground, the trunk breaks into dark, furrowed bark.
    float roughFoot = 0;
};

/// All that decides how wood is drawn.
struct BarkLook {
    Bark bark = Bark::Furrowed;
    /// A user's, which takes the place of the pattern.
    std::shared_ptr<const Image> image;

    bool operator==(const BarkLook&) const = default;

    [[nodiscard]] BarkStyle style() const;
};

inline BarkLook barkLookOf(const Material& material) {
    return {material.bark, material.barkImage};
}

/// Square, with that side; a user's image keeps its shape, with no side over twice that. They are made at the first
/// call, and kept.
std::shared_ptr<const SurfaceMaps> barkMaps(const BarkLook& look, int side);
/// Whether they are made already. A side of 1024 takes a few tenths of a second.
bool hasBarkMaps(const BarkLook& look, int side);

/// A small tile whose relief is repeated between the texels of any bark.
std::shared_ptr<const SurfaceMaps> barkGrainMaps();

} // namespace linden
