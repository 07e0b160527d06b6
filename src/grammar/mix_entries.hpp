#pragma once

#include <string_view>
#include <vector>

namespace linden {

/// One entry of `forest mix`, as written: `oak 3`, `this`, `my-tree.lsys 2 x0.5`.
struct MixEntry {
    std::string_view name;
    double weight = 1;
    double scale = 1;
};

/// The names point into `list`.
std::vector<MixEntry> splitMix(std::string_view list);

} // namespace linden
