#pragma once

#include "base/files.hpp"
#include "render/renderer.hpp"

#include <functional>
#include <optional>
#include <string>

namespace linden {

enum class PictureFormat : std::uint8_t { Png, Jpeg };

/// By the extension, in any case.
std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& path);

/// Renders the shot into a PNG, or into a JPEG, which is never transparent. Given the scene's text, the file embeds the
/// scene, and as many of its files as fit. `progress` is called with fractions from 0 to 1, and may throw to cancel.
void writePicture(Renderer& renderer, Shot shot, const std::optional<std::string>& text, PictureFormat format,
                  const ByteSink& sink, const std::function<void(double)>& progress = {});

} // namespace linden
