#pragma once

#include "growth/options.hpp"
#include "scene/scene.hpp"

#include <memory>

namespace linden {

/// The scene of a model that is not an L-system. Its one specimen draws nothing, but has the fractal's extent, so
/// that code which knows only L-systems may be given it. Throws ModelError and Cancelled.
std::shared_ptr<const Scene> buildFractalScene(Grammar grammar, const GrowthOptions& options);

} // namespace linden
