// Films, as numbered pictures, a GIF or an MP4. A frame depends on its number alone, so any range can be made anywhere.
#pragma once

#include "render/renderer.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace linden {

/// The wind's strength, from 0 to 1, when wind is asked of a model that sets none.
inline constexpr double defaultWind = 0.4;

struct MovieMotion {
    bool turntable = false;
    bool growth = false;
    bool wind = false;
    /// Through the saved viewpoints. It overrules the turntable.
    bool path = false;
    bool season = false;
};

struct MovieOptions {
    static constexpr int maxFrames = 1'000'000;

    int frames = 100;
    double framesPerSecond = 25;
    MovieMotion motion{.turntable = true};
    /// The frames to make, counted from 0, both included.
    int first = 0;
    int last = maxFrames;
};

/// `tree.png` gives `tree-0007.png`. A run of two or more `#`, or `%04d` and its like, says where the number goes.
std::filesystem::path framePath(const std::filesystem::path& pattern, int frame);

/// Renders the shot as a film, whose format the extension picks. Given the scene's text, each still embeds its own
/// scene. `progress` is called with fractions from 0 to 1, and may throw to cancel.
void writeMovie(Renderer& renderer, Shot shot, const MovieOptions& options, const std::optional<std::string>& text,
                const std::filesystem::path& path, const std::function<void(double)>& progress);

} // namespace linden
