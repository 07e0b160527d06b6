#pragma once

#include <cstddef>

namespace linden {

/// What the latest frame took.
struct FrameStats {
    double seconds = 0;
    std::size_t primitives = 0;
    std::size_t drawCalls = 0;
    std::size_t uploadedBytes = 0;
    /// How many samples the picture on screen has gathered.
    int samples = 0;
};

} // namespace linden
