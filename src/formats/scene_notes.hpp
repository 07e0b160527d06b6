// The scene that a screenshot carries. Stored pictures depend on the keywords and their contents.
#pragma once

#include "formats/png.hpp"

#include <string>
#include <string_view>

namespace linden {

struct Camera;
struct Scene;

struct PictureOptions {
    int width = 1920;
    int height = 1080;
    bool transparent = false;
    /// Seconds, for the wind.
    double time = 0;

    bool operator==(const PictureOptions&) const = default;
};

struct StoredScene {
    std::string text;
    PictureOptions picture;
};

PngText toPngText(const StoredScene& stored);
bool holdsScene(const PngText& notes);
/// Throws std::runtime_error if the notes hold no scene.
StoredScene fromPngText(const PngText& notes);

/// `text`, which `scene` grew from, with the camera and all that the program chose for it written in, so that it
/// gives this picture whatever a later release would choose.
std::string pinnedText(std::string_view text, const Scene& scene, const Camera& camera);

} // namespace linden
