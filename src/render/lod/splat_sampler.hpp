// Stochastic simplification (Cook, Halstead, Planck and Ryu, 2007). Things too small to have an outline are replaced by
// fewer splats of one size and the same total area. Several sets of splats are stored, interleaved, and each frame or
// sample draws another, so that their mean is a blurred picture of the things themselves.
#pragma once

#include "render/lod/primitive.hpp"

#include <vector>

namespace linden {

/// Something that splats stand for.
struct SplatItem {
    SplatSource source = SplatSource::Tube;
    glm::vec3 centre{0};
    /// From the centre to one end.
    glm::vec3 halfAxis{0};
    /// A sheet's.
    glm::vec3 normal{0, 0, 1};
    /// The mean that it shows from a random direction, in splats.
    float area = 0;
    float reach = 0;
    MaterialRef material;
};

/// One splat for all of the item, which may move along all of its axis.
SplatRecord splatOf(const SplatItem& item, float side);

struct SplatSets {
    /// Set `i` is every `count`th record from the `i`th.
    std::vector<SplatRecord> records;
    std::uint32_t count = 1;
    /// For each record, the index of its item.
    std::vector<std::uint32_t> items;
};

/// Stratified sampling by area. The items should come in an order that keeps neighbours together.
SplatSets sampleSplats(const std::vector<SplatItem>& items, float side, std::uint32_t mostSets);

} // namespace linden
