#pragma once

#include "base/chance.hpp"

#include <glm/vec2.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace linden {

/// A square grid of heights from 0 to 1 that repeats without end, and is bilinear between its points. Places count
/// cells.
class Heightfield {
public:
    /// In rows along X, one for each Z. `side` is a power of two.
    Heightfield(int side, std::vector<float> heights);

    [[nodiscard]] int side() const { return side_; }
    /// A hash of the heights.
    [[nodiscard]] Key fingerprint() const { return fingerprint_; }
    [[nodiscard]] float at(int x, int z) const { return heights_[indexOf(x, z, side_)]; }
    [[nodiscard]] double at(glm::dvec2 place) const;
    /// A lower and an upper bound over the square with this lowest corner.
    [[nodiscard]] glm::dvec2 rangeOver(glm::dvec2 corner, double size) const;
    /// No slope is greater, in heights to a cell.
    [[nodiscard]] double steepest() const { return steepest_; }
    /// By how much triangles that are so many cells wide stray from it, in its rougher parts.
    [[nodiscard]] double meshError(double spacing) const;

private:
    static std::size_t indexOf(int x, int z, int side) {
        const auto mask = static_cast<std::size_t>(side - 1);
        return (static_cast<std::size_t>(z) & mask) * (mask + 1) + (static_cast<std::size_t>(x) & mask);
    }

    int side_;
    std::vector<float> heights_;
    /// A min-max pyramid: level k has the range over each square of 2^(k+1) cells.
    std::vector<std::vector<glm::vec2>> ranges_;
    /// For spacings of 1, 2, 4 and so on.
    std::vector<double> errors_;
    double steepest_ = 0;
    Key fingerprint_{};
};

/// Rounded hills among winding valleys. The point (0, 0) lies on a valley's floor.
Heightfield rollingHills(Key key);

/// The share of a heightfield's side that the longer side of a picture takes in it.
inline constexpr double pictureShareOfField = 0.75;

/// A picture's greys, in rows from its top, centred on (0, 0). Around it the land runs out into hills.
Heightfield heightfieldOfPicture(glm::ivec2 size, std::span<const std::uint16_t> greys, Key key);

} // namespace linden
