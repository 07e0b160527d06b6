#pragma once

#include "base/cancel.hpp"

#include <atomic>
#include <cstdint>
#include <exception>
#include <limits>

namespace linden {

/// Unwinds a route that has run past a limit. Whoever chose the route turns it into a message, or tries another.
struct OverLimit : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "over a limit"; }
};

/// The work that all threads together may do. A unit is about what one module takes to write.
struct WorkBudget {
    std::stop_token stop;
    std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
    std::atomic<std::uint64_t> spent = 0;
};

/// Counts one thread's work, and adds it to the budget in batches.
class WorkMeter {
public:
    explicit WorkMeter(WorkBudget& budget) : budget_(&budget) {}

    /// Throws Cancelled and OverLimit.
    void add(std::uint64_t work) {
        pending_ += work;
        if (pending_ > batchWork) [[unlikely]] {
            flush();
        }
    }

    [[nodiscard]] WorkBudget& budget() const { return *budget_; }
    [[nodiscard]] const std::stop_token& stop() const { return budget_->stop; }

    void flush() {
        throwIfStopped(budget_->stop);
        if (budget_->spent.fetch_add(pending_) + pending_ > budget_->limit) {
            throw OverLimit{};
        }
        pending_ = 0;
    }

private:
    /// Small enough to notice a stop within a millisecond.
    static constexpr std::uint64_t batchWork = 16384;
    WorkBudget* budget_;
    std::uint64_t pending_ = 0;
};

} // namespace linden
