#include "base/color.hpp"

#include <fmt/core.h>

namespace linden {

std::string hexCode(Color color) {
    return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

} // namespace linden
