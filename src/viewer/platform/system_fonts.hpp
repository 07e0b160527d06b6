#pragma once

#include <compare>
#include <optional>
#include <string>

namespace linden {

struct SystemFont {
    std::string file;
    /// Which face of a collection.
    int face = 0;

    auto operator<=>(const SystemFont&) const = default;
};

/// The installed outline font that the user's settings and language prefer for this character, if any has it.
std::optional<SystemFont> systemFontFor(char32_t character);

} // namespace linden
