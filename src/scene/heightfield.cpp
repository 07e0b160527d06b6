#include "scene/heightfield.hpp"

#include "base/parallel.hpp"
#include "scene/land_noise.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <numeric>

namespace linden {
namespace {

constexpr int hillsSide = 512;
constexpr int largestFieldSide = 1024;
/// Cells of the coarsest noise along a side.
constexpr int hillsAcross = 3;

/// `place` is in sides of the field.
double hillHeight(Key key, glm::dvec2 place) {
    const auto octave = [&](int draw, glm::dvec2 at, int period) {
        return gradientNoise(childKey(key, draw), at * static_cast<double>(period), period);
    };
    const glm::dvec2 warped = place + 0.07 * glm::dvec2{octave(0, place, 5), octave(1, place, 5)};
    // Valleys follow the lines along which the coarsest noise is zero, so that they join up as real ones do.
    const double coarse = octave(2, warped, hillsAcross);
    const double rise = std::sqrt(coarse * coarse + 0.006) - std::sqrt(0.006);
    const double spurs = 0.34 * octave(3, warped, 7) - 0.2 * std::hypot(octave(4, warped, 13), 0.12);
    const double bumps = 0.04 * octave(5, place, 29) + 0.013 * octave(6, place, 61);
    return rise + (spurs + bumps) * std::min(0.12 + 2.6 * rise, 0.7) + 0.002 * octave(7, place, 113);
}

std::vector<float> hillHeights(Key key, int side) {
    std::vector<float> heights(static_cast<std::size_t>(side) * side);
    parallelFor(side, 0, [&](std::size_t z) {
        for (int x = 0; x < side; ++x) {
            heights[z * side + x] = static_cast<float>(hillHeight(key, glm::dvec2(x, z) / static_cast<double>(side)));
        }
    });
    const auto [low, high] = std::ranges::minmax(heights);
    for (float& height : heights) {
        height = (height - low) / (high - low);
    }
    return heights;
}

} // namespace

Heightfield::Heightfield(int side, std::vector<float> heights) : side_(side), heights_(std::move(heights)) {
    assert(side >= 2 && std::has_single_bit(static_cast<unsigned>(side)) && std::ssize(heights_) == long{side} * side);
    for (int across = side / 2; across >= 1; across /= 2) {
        std::vector<glm::vec2> level(static_cast<std::size_t>(across) * across, {HUGE_VALF, -HUGE_VALF});
        // A square of two cells has three points along its side.
        const int parts = ranges_.empty() ? 3 : 2;
        for (int z = 0; z < across; ++z) {
            for (int x = 0; x < across; ++x) {
                glm::vec2& range = level[indexOf(x, z, across)];
                for (int i = 0; i < parts * parts; ++i) {
                    const std::size_t index = indexOf(2 * x + i % parts, 2 * z + i / parts, 2 * across);
                    const glm::vec2 part = ranges_.empty() ? glm::vec2{heights_[index]} : ranges_.back()[index];
                    range = {std::min(range.x, part.x), std::max(range.y, part.y)};
                }
            }
        }
        ranges_.push_back(std::move(level));
    }
    for (int step = 1; step <= side; step *= 2) {
        double squares = 0;
        for (int z = 0; z < side; z += step) {
            for (int x = 0; x < side; x += step) {
                const double middle = step > 1 ? at(x + step / 2, z + step / 2) : at(glm::dvec2{x + 0.5, z + 0.5});
                const double error = middle - (at(x, z) + at(x + step, z + step)) / 2;
                squares += error * error;
                if (step == 1) {
                    steepest_ = std::max<double>(
                        {steepest_, std::abs(at(x + 1, z) - at(x, z)), std::abs(at(x, z + 1) - at(x, z))});
                }
            }
        }
        errors_.push_back(std::max(2 * std::sqrt(squares) * step / side, errors_.empty() ? 0 : errors_.back()));
    }
    steepest_ *= std::sqrt(2.0);
    for (const float height : heights_) {
        fingerprint_ = childKey(fingerprint_, std::bit_cast<std::uint32_t>(height));
    }
}

double Heightfield::at(glm::dvec2 place) const {
    if (!(std::abs(place.x) + std::abs(place.y) < 1e9)) {
        return heights_.front();
    }
    const glm::dvec2 cell = glm::floor(place);
    const glm::dvec2 past = place - cell;
    const auto x = static_cast<int>(cell.x);
    const auto z = static_cast<int>(cell.y);
    return glm::mix(glm::mix<double>(at(x, z), at(x + 1, z), past.x),
                    glm::mix<double>(at(x, z + 1), at(x + 1, z + 1), past.x), past.y);
}

glm::dvec2 Heightfield::rangeOver(glm::dvec2 corner, double size) const {
    if (!(size < side_ / 2.0 && std::abs(corner.x) + std::abs(corner.y) < 1e9)) {
        return ranges_.back().front();
    }
    const int level = size > 2 ? static_cast<int>(std::ceil(std::log2(size))) - 1 : 0;
    const glm::ivec2 first = glm::floor(corner / std::ldexp(2.0, level));
    const glm::ivec2 last = glm::floor((corner + size) / std::ldexp(2.0, level));
    glm::dvec2 range{1, 0};
    for (int z = first.y; z <= last.y; ++z) {
        for (int x = first.x; x <= last.x; ++x) {
            const glm::dvec2 part = ranges_[level][indexOf(x, z, side_ / (2 << level))];
            range = {std::min(range.x, part.x), std::max(range.y, part.y)};
        }
    }
    const double middle = at(corner + size / 2);
    const double rise = 0.71 * size * steepest_;
    return {std::max(range.x, middle - rise), std::min(range.y, middle + rise)};
}

double Heightfield::meshError(double spacing) const {
    if (spacing <= 1) {
        return errors_.front() * spacing * spacing;
    }
    return errors_[static_cast<std::size_t>(std::min<double>(std::ceil(std::log2(spacing)), std::log2(side_)))];
}

Heightfield rollingHills(Key key) {
    return {hillsSide, hillHeights(key, hillsSide)};
}

Heightfield heightfieldOfPicture(glm::ivec2 size, std::span<const std::uint16_t> greys, Key key) {
    assert(size.x > 0 && size.y > 0 && std::ssize(greys) == long{size.x} * size.y);
    const int longer = std::max(size.x, size.y);
    const int side = longer > pictureShareOfField * hillsSide ? largestFieldSide : hillsSide;
    const double pixelsPerCell = longer / (pictureShareOfField * side);
    const double mean = std::accumulate(greys.begin(), greys.end(), 0.0) / (65535.0 * size.x * size.y);
    const Heightfield hills(128, hillHeights(key, 128));

    // A tent filter over two pixels or cells each way rounds off the terraces of 8 bits.
    const double radius = 2 * std::max(pixelsPerCell, 1.0);
    const auto filtered = [&](glm::dvec2 pixel) {
        const glm::ivec2 first = glm::ceil(pixel - radius);
        const glm::ivec2 last = glm::floor(pixel + radius);
        double sum = 0;
        double weights = 0;
        for (int y = first.y; y <= last.y; ++y) {
            const std::size_t row = static_cast<std::size_t>(std::clamp(y, 0, size.y - 1)) * size.x;
            for (int x = first.x; x <= last.x; ++x) {
                const double weight = (radius - std::abs(x - pixel.x)) * (radius - std::abs(y - pixel.y));
                sum += weight * greys[row + std::clamp(x, 0, size.x - 1)];
                weights += weight;
            }
        }
        return sum / (65535 * weights);
    };
    std::vector<float> heights(static_cast<std::size_t>(side) * side);
    parallelFor(side, 0, [&](std::size_t row) {
        const auto z = static_cast<int>(row);
        for (int x = 0; x < side; ++x) {
            const glm::dvec2 place(x < side / 2 ? x : x - side, z < side / 2 ? z : z - side);
            const glm::dvec2 pixel = place * pixelsPerCell + glm::dvec2(size - 1) / 2.0;
            const glm::dvec2 inside = glm::clamp(pixel, glm::dvec2{0}, glm::dvec2(size - 1));
            const double margin = (1 - pictureShareOfField) / 2 * side * pixelsPerCell;
            const double outside = glm::smoothstep(0.0, margin, glm::distance(pixel, inside));
            const double around = 0.5 * mean + 0.4 * hills.at(place * (128.0 / side));
            heights[row * side + x] =
                static_cast<float>(outside < 1 ? glm::mix(filtered(inside), around, outside) : around);
        }
    });
    return {side, std::move(heights)};
}

} // namespace linden
