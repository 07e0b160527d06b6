// GIF and MP4, which ffmpeg encodes.
#pragma once

#include "base/image.hpp"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>

namespace linden {

enum class VideoKind : std::uint8_t { Gif, Mp4 };

/// By the extension.
std::optional<VideoKind> videoKindOf(const std::filesystem::path& path);

struct VideoOptions {
    VideoKind kind = VideoKind::Mp4;
    int width = 0;
    int height = 0;
    int frames = 0;
    double framesPerSecond = 0;
    bool transparent = false;
};

/// Runs ffmpeg, with no shell, on a file that has no name, so nothing is left however either program ends.
class VideoEncoder {
public:
    /// Throws std::runtime_error if ffmpeg is missing, or the format cannot hold such frames.
    explicit VideoEncoder(const VideoOptions& options);
    ~VideoEncoder();
    VideoEncoder(const VideoEncoder&) = delete;
    VideoEncoder& operator=(const VideoEncoder&) = delete;

    /// Whole frames, or their rows from the top down.
    void add(const Image& rows);
    void save(const std::filesystem::path& path);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace linden
