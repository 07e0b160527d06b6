#pragma once

#include "render/lod/chunk_records.hpp"
#include "scene/maps/leaf_maps.hpp"

#include <map>

namespace linden {

/// Turns flat built-in shapes that are large enough to show their make into cards, blades and needles.
class LeafBaker {
public:
    /// `leaf` is the look of `~leaf`.
    LeafBaker(const LeafLook& leaf, LodLevel level, ChunkRecords& records)
        : leaf_(leaf), pixel_(level.pixel()), records_(records) {}

    /// `index` is the shape's in its part, and `woodColorIndex` is the turtle's colour there.
    void add(ShapeId shape, ShapeRecord record, std::uint32_t index, float woodColorIndex);

private:
    struct Made {
        LeafLook look;
        Spray spray;
    };

    const LeafLook& leaf_;
    float pixel_;
    ChunkRecords& records_;
    std::map<ShapeId, Made> made_;
};

/// For a ShapeRecord's flags: how many tenths of its size a shape's shadow is cast from behind it.
constexpr std::uint32_t shadowSetback(std::uint32_t tenths) {
    return tenths << 5U;
}

} // namespace linden
