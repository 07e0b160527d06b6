#include "viewer/common/round_numbers.hpp"

#include "grammar/grammar.hpp"

#include <cmath>

namespace linden {

double roundWithin(double value, double span) {
    const double least = span / 180;
    const double exponent = std::floor(std::log10(least));
    const double power = std::pow(10, std::abs(exponent));
    const double leading = exponent < 0 ? least * power : least / power;
    const double step = leading <= 1 ? 1 : (leading <= 2 ? 2 : (leading <= 5 ? 5 : 10));
    // Dividing by a whole power of ten gives the double nearest to the decimal; multiplying by 0.1 would not.
    const double rounded = exponent < 0 ? std::round(value * power / step) * step / power
                                        : std::round(value / power / step) * step * power;
    return std::isfinite(rounded) ? rounded + 0.0 : value;
}

bool takesWholeNumbers(const Param& param) {
    const auto whole = [](double number) { return number == std::round(number); };
    return whole(param.value) && whole(param.low) && whole(param.high) && (param.whole || param.high - param.low >= 20);
}

} // namespace linden
