// Four floats at a time, in the compiler's own vector type: SSE2 on x86-64 and NEON on ARM64.
#pragma once

#include <cstring>

namespace linden {

using Lanes [[gnu::vector_size(16)]] = float;

inline Lanes loadLanes(const void* from) {
    Lanes lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

inline Lanes minLanes(Lanes a, Lanes b) {
    return a < b ? a : b;
}

inline Lanes maxLanes(Lanes a, Lanes b) {
    return a > b ? a : b;
}

/// The sum of the squares of the first three lanes of each.
inline Lanes squaredLengths(Lanes a, Lanes b, Lanes c, Lanes d) {
    const Lanes abLow = __builtin_shufflevector(a, b, 0, 4, 1, 5);
    const Lanes cdLow = __builtin_shufflevector(c, d, 0, 4, 1, 5);
    const Lanes x = __builtin_shufflevector(abLow, cdLow, 0, 1, 4, 5);
    const Lanes y = __builtin_shufflevector(abLow, cdLow, 2, 3, 6, 7);
    const Lanes z = __builtin_shufflevector(__builtin_shufflevector(a, b, 2, 6, 3, 7),
                                            __builtin_shufflevector(c, d, 2, 6, 3, 7), 0, 1, 4, 5);
    return x * x + y * y + z * z;
}

} // namespace linden
