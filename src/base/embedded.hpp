#pragma once

#include <span>
#include <string_view>

namespace linden {

/// A file that the build compiled into the program, so that it runs from any folder.
struct EmbeddedFile {
    std::string_view name;
    std::string_view bytes;
};

std::span<const EmbeddedFile> embeddedPresets();
std::span<const EmbeddedFile> embeddedShaders();
/// The fonts for text, for headings and for code.
std::span<const EmbeddedFile> embeddedFonts();
/// The pictures of docs/gallery, each as `PRESET.jpg`.
std::span<const EmbeddedFile> embeddedThumbnails();

} // namespace linden
