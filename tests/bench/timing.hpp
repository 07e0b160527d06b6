#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

namespace linden::bench {

/// Each contender's median time in milliseconds. They take turns, so that a busy moment slows all of them alike.
inline std::vector<double> medianTimes(const std::vector<std::function<void()>>& contenders, int rounds) {
    std::vector<std::vector<double>> times(contenders.size());
    // The first round only warms up.
    for (int round = 0; round <= rounds; ++round) {
        for (std::size_t index = 0; index < contenders.size(); ++index) {
            const auto start = std::chrono::steady_clock::now();
            contenders[index]();
            const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
            if (round > 0) {
                times[index].push_back(taken.count());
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
