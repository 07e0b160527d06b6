// Morphing between two stages of one plant. The vertex shaders interpolate, so a frame builds and bakes nothing.
#pragma once

#include "model/model.hpp"

#include <stop_token>

namespace linden {

/// A model of all that either stage has, with the two as its `keyframes`. Both must be of one part that has ids. What
/// one stage lacks has no size there, at the place that it grows from. `tipTaper` is the share of its width that a
/// tip ends in. Throws Cancelled.
Model morphBetween(const Model& earlier, const Model& later, float tipTaper, const std::stop_token& stop = {});

} // namespace linden
