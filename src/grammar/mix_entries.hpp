#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace linden {

/// The light that a small plant likes.
enum class Habitat : std::uint8_t { Any, Sun, Shade };

/// One entry of `forest mix` or `undergrowth mix`, as written: `oak 3`, `this`, `my-tree.lsys 2 x0.5`, `fern shade`.
struct MixEntry {
    std::string_view name;
    double weight = 1;
    double scale = 1;
    Habitat habitat = Habitat::Any;
};

/// The names point into `list`. Only `withHabitats` is a last `sun` or `shade` no part of the name.
std::vector<MixEntry> splitMix(std::string_view list, bool withHabitats = false);

} // namespace linden
