#pragma once

#include "base/chance.hpp"

#include <cstdint>

namespace linden::cpfg {

/// POSIX's drand48, which cpfg draws from, with its state in the open.
class Rand48 {
public:
    /// Any of Linden's seeds but 1 scrambles the state, so that a model which seeds itself varies too.
    Rand48(std::uint64_t state, std::uint64_t seed)
        : state_(seed == 1 ? state : static_cast<std::uint64_t>(childKey(seedKey(seed), state))) {}

    /// As after `srand48(value)`.
    static Rand48 seeded(int value, std::uint64_t seed) {
        return {std::uint64_t{static_cast<std::uint32_t>(value)} << 16U | 0x330eU, seed};
    }

    /// Uniform in [0, 1).
    double next() {
        state_ = (state_ * 0x5deece66dU + 11) & ((std::uint64_t{1} << 48U) - 1);
        return static_cast<double>(state_) * 0x1p-48;
    }

private:
    std::uint64_t state_;
};

} // namespace linden::cpfg
