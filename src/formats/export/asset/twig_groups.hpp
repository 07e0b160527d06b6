// Divides what a plant's wood leaves out into twigs with their leaves, each small enough for a card.
#pragma once

#include "formats/export/asset/plant.hpp"

namespace linden {

struct TwigGroups {
    /// The indices of each one's pieces.
    std::vector<std::vector<std::uint32_t>> groups;
    /// The diagonal that each one's box stays within, unless it is a single piece.
    float diameter = 0;
};

/// The smallest groups of which there are at most `most`. `meshed` marks the pieces that need no card.
TwigGroups groupTwigs(const Plant& plant, const std::vector<bool>& meshed, std::size_t most, ExportJob& job);

} // namespace linden
