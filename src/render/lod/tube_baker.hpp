#pragma once

#include "render/lod/chunk_records.hpp"
#include "render/lod/lod_tree.hpp"

namespace linden {

/// Turns segments that are large enough to have an outline into ribbons and cylinders, with roots and collars.
class TubeBaker {
public:
    /// `scale` is the radii of the chunk's part to one of the model's units.
    TubeBaker(const ChunkSource& source, LodLevel level, double scale, ChunkRecords& records)
        : source_(source), scale_(scale), side_(level.splatSide()), pixel_(level.pixel()), records_(records) {}

    /// `segment` is that joint's, in the chunk's space.
    void add(const PartFrame& frame, std::uint32_t joint, const SegmentRecord& segment);

private:
    /// All of a SwollenRecord but its cylinder; empty where no collar covers the segment.
    [[nodiscard]] std::optional<SwollenRecord> collarOf(const PartFrame& frame, std::uint32_t joint) const;

    const ChunkSource& source_;
    double scale_;
    float side_;
    float pixel_;
    ChunkRecords& records_;
};

} // namespace linden
