#pragma once

#include "base/files.hpp"
#include "render/renderer.hpp"

#include <functional>
#include <optional>
#include <string>

namespace linden {

/// Renders the shot into a PNG, band by band. Given the scene's text, the file embeds the scene, and as many of its
/// files as fit. `progress` is called with fractions from 0 to 1, and may throw to cancel.
void writePicture(Renderer& renderer, const Shot& shot, const std::optional<std::string>& text, const ByteSink& sink,
                  const std::function<void(double)>& progress = {});

} // namespace linden
