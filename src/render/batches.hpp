// A selection's records, sorted into the batches that one draw call can take.
#pragma once

#include "render/lod/lod_selector.hpp"

namespace linden {

/// Batches of one size go in one draw call, so they come in few sizes, and a batch that is not full draws nothing for
/// the rest: 1, 2, 3, 4, 6, 8, 12 and so on.
inline constexpr std::size_t batchSizeCount = 22;

constexpr std::uint32_t batchSize(std::size_t sizeClass) {
    return sizeClass == 0 ? 1 : (sizeClass % 2 == 1 ? 2U : 3U) << ((sizeClass - 1) / 2);
}

/// What a primitive's shaders and maps are chosen by. Whatever does not apply to it is left as it is here.
struct DrawState {
    Primitive primitive = Primitive::Splat;
    /// Empty for a pipe.
    std::optional<BarkLook> bark;
    BarkDetail barkDetail = BarkDetail::Far;
    LeafLook leaf;

    bool operator==(const DrawState&) const = default;
};

struct BatchGroup {
    DrawState state;
    /// By size class. A batch is as placement.glsl unpacks it.
    std::array<std::vector<glm::uvec2>, batchSizeCount> batches;
};

/// In drawing order.
std::vector<BatchGroup> batchesOf(const LodSelection& selection);

} // namespace linden
