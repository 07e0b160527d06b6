#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace linden {

/// The built-in shapes. `Leaf` stands for whichever leaf the `leaf shape` setting names.
enum class ShapeKind : std::uint8_t { Leaf, Sphere, Oval, Lobed, Maple, Narrow, Needles, Petal, Fruit };

/// What follows `~` in a word, in the order of ShapeKind.
inline constexpr std::array<std::string_view, 9> shapeNames{"leaf",   "sphere",  "oval",  "lobed", "maple",
                                                            "narrow", "needles", "petal", "fruit"};

} // namespace linden
