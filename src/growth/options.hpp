#pragma once

#include <cstdint>
#include <stop_token>

namespace linden {

struct GrowthOptions {
    /// 0 uses every core. The result is the same for any number.
    int threads = 0;
    /// A model that would store more is refused. The limit on rewriting work scales with it.
    std::uint64_t memoryLimit = std::uint64_t{1} << 30U;
    std::stop_token stop;
};

} // namespace linden
