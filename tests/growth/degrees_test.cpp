#include "base/chance.hpp"
#include "base/degrees.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

namespace linden {

TEST_CASE("an angle of any size is brought exactly to within 45 degrees of an axis") {
    int wrong = 0;
    for (int index = 0; index < 20'000; ++index) {
        const double scale = std::pow(10.0, index % 14);
        const double drawn = uniform(seedKey(static_cast<std::uint64_t>(index)), -scale, scale);
        // Half of them lie right beside a tie between two axes.
        const double degrees = index / 14 % 2 == 0 ? drawn : std::nextafter(45 + 90 * std::round(drawn), drawn);
        const double radians = std::remainder(degrees, 90.0) * (std::numbers::pi / 180);
        const SinCos got = sinCosDegrees(degrees);
        const double turned = std::remainder(degrees, 360.0) * (std::numbers::pi / 180);
        const bool exact =
            std::abs(got.sin) == std::abs(std::sin(radians)) || std::abs(got.cos) == std::abs(std::sin(radians));
        const bool near = std::hypot(got.sin - std::sin(turned), got.cos - std::cos(turned)) < 1e-14;
        wrong += exact && near ? 0 : 1;
    }
    CHECK(wrong == 0);
}

} // namespace linden
