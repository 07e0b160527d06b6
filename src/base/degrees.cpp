#include "base/degrees.hpp"

#include <cmath>
#include <numbers>

namespace linden {

SinCos sinCosDegrees(double degrees) {
    // `remquo` is slow, and this gives the same bits wherever no tie or sign of zero is at stake.
    int quadrant = std::abs(degrees) < 1e9 ? static_cast<int>(degrees * (1.0 / 90) + std::copysign(0.5, degrees)) : 0;
    double rest = degrees - 90.0 * quadrant;
    if (!(std::abs(rest) < 45) || rest == 0) {
        rest = std::remquo(degrees, 90.0, &quadrant);
    }
    const double radians = rest * (std::numbers::pi / 180);
    // Rules compare these, and people expect sin(30) = 0.5 and tan(45) = 1.
    const double cos = std::cos(radians);
    const double sin = std::abs(rest) == 30   ? std::copysign(0.5, rest)
                       : std::abs(rest) == 45 ? std::copysign(cos, rest)
                                              : std::sin(radians);
    switch (quadrant & 3) {
    case 0:
        return {sin, cos};
    case 1:
        return {cos, 0 - sin};
    case 2:
        return {0 - sin, -cos};
    default:
        return {-cos, sin};
    }
}

} // namespace linden
