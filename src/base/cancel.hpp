#pragma once

#include <exception>
#include <stop_token>

namespace linden {

/// Unwinds long work whose result nobody waits for any more.
struct Cancelled : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

inline void throwIfStopped(const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled{};
    }
}

} // namespace linden
