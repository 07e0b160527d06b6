#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>
#include <functional>
#include <vector>

#include <sys/resource.h>

namespace linden::bench {

enum class Clock : bool { Wall, Processor };

/// The processor's clock adds up all threads and finished child processes, and stands still while others run.
inline double milliseconds(Clock clock) {
    if (clock == Clock::Wall) {
        return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    rusage children{};
    getrusage(RUSAGE_CHILDREN, &children);
    const auto of = [](timeval time) {
        return 1e3 * static_cast<double>(time.tv_sec) + 1e-3 * static_cast<double>(time.tv_usec);
    };
    return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC + of(children.ru_utime) + of(children.ru_stime);
}

/// Each contender's median time in milliseconds. They take turns, so that a busy moment slows all of them alike.
inline std::vector<double> medianTimes(const std::vector<std::function<void()>>& contenders, int rounds,
                                       Clock clock = Clock::Wall) {
    std::vector<std::vector<double>> times(contenders.size());
    // The first round only warms up.
    for (int round = 0; round <= rounds; ++round) {
        for (std::size_t index = 0; index < contenders.size(); ++index) {
            const double start = milliseconds(clock);
            contenders[index]();
            if (round > 0) {
                times[index].push_back(milliseconds(clock) - start);
            }
        }
    }
    std::vector<double> medians;
    for (std::vector<double>& list : times) {
        std::ranges::sort(list);
        medians.push_back(list[list.size() / 2]);
    }
    return medians;
}

} // namespace linden::bench
