// Chooses what to draw by what a pixel can show, so that a frame's cost follows its pixels and not the model's size.
#pragma once

#include "render/select/draw_list.hpp"
#include "render/select/scenery.hpp"

#include <stop_token>

namespace linden {

/// The grain at which a picture can no longer be told from one with everything drawn.
inline constexpr float finestGrain = 0.6F;

struct Detail {
    /// A cluster of a smaller radius, in pixels, is drawn as one dot. 0 turns all detail reduction off.
    float grain = finestGrain;
    /// Past this DrawList::cost the selection starts again with a coarser grain.
    std::size_t mostCost = 4'500'000;
    /// Each selects the solids of one strip of the view. The seams differ in hidden detail, so a Still takes one.
    int threads = 1;
};

struct Highlight;

enum class Ground : bool { Bare, Grassy };

/// These throw Cancelled.
DrawList selectSolids(const Scenery& scenery, const Lens& lens, double time, Detail detail, Ground ground,
                      const std::stop_token& stop = {}, const Highlight* highlight = nullptr);
DrawList selectShadowCasters(const Scenery& scenery, const Lens& lens, double time, Detail detail,
                             const std::stop_token& stop = {});
/// No line is drawn thinner than `thinnest` pixels.
DrawList selectStrokes(const Scenery& scenery, const Lens& lens, double time, Detail detail, float thinnest,
                       const std::stop_token& stop = {}, const Highlight* highlight = nullptr);

} // namespace linden
