// Lloyd's k-means over arrays of floats, the same on every run.
#pragma once

#include "base/chance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace linden {

template <std::size_t Size>
float squaredDistance(const std::array<float, Size>& a, const std::array<float, Size>& b) {
    float sum = 0;
    for (std::size_t i = 0; i < Size; ++i) {
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
}

/// The index of the candidate that is nearest to the point.
template <class Point>
std::size_t nearestOf(const std::vector<Point>& candidates, const Point& point) {
    std::size_t nearest = 0;
    float least = HUGE_VALF;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        if (const float distance = squaredDistance(candidates[index], point); distance < least) {
            nearest = index;
            least = distance;
        }
    }
    return nearest;
}

/// At most `count` means, found from a sample of the points. Seeds are drawn as in k-means++ (Arthur and Vassilvitskii,
/// 2007), so points that are all alike give one.
template <class Point>
std::vector<Point> clusterMeans(const std::vector<Point>& points, std::size_t count) {
    constexpr std::size_t maxSamples = 1000;
    constexpr int rounds = 6;
    const std::size_t sampleCount = std::min(points.size(), maxSamples);
    std::vector<Point> samples(sampleCount);
    for (std::size_t i = 0; i < sampleCount; ++i) {
        samples[i] = points[i * points.size() / sampleCount];
    }
    std::vector<Point> means;
    std::vector<float> distances(sampleCount, HUGE_VALF);
    for (std::size_t next = 0; next < sampleCount && means.size() < count;) {
        means.push_back(samples[next]);
        double total = 0;
        for (std::size_t i = 0; i < sampleCount; ++i) {
            total += distances[i] = std::min(distances[i], squaredDistance(samples[i], means.back()));
        }
        double lot = total * uniform(seedKey(means.size()));
        for (next = 0; next < sampleCount && lot >= distances[next]; ++next) {
            lot -= distances[next];
        }
    }
    for (int round = 0; round < rounds; ++round) {
        std::vector<Point> moved = means;
        std::vector<float> members(means.size());
        for (const Point& sample : samples) {
            const std::size_t nearest = nearestOf(means, sample);
            ++members[nearest];
            for (std::size_t i = 0; i < sample.size(); ++i) {
                moved[nearest][i] += (sample[i] - moved[nearest][i]) / members[nearest];
            }
        }
        means = std::move(moved);
    }
    return means;
}

} // namespace linden
