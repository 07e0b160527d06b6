// Places small plants by light and slope, each species in colonies of its own, after Deussen et al., "Realistic
// modeling and rendering of plant ecosystems" (1998).
#pragma once

#include "scene/forest.hpp"

namespace linden {

/// What grows where `undergrowth mix` is not given.
inline constexpr std::string_view usualUndergrowth =
    "fern 4 shade, sapling shade, tussock 4 sun, daisy 2 sun, poppy sun";

/// Adds the specimens and the undergrowth to a scene that has its ground, its trees and their size. It keeps
/// `previous`, which may be null, if nothing that places the plants has changed.
void plantUndergrowth(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                      const std::shared_ptr<const Undergrowth>& previous, const std::stop_token& stop);

} // namespace linden
