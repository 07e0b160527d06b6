#pragma once

namespace linden {

struct SinCos {
    double sin = 0;
    double cos = 1;
};

/// Exact at every multiple of 90°, so that grid curves stay on the grid at any depth.
SinCos sinCosDegrees(double degrees);

} // namespace linden
