// A `.l` does not name its view or its colours. These are found as VLab finds them, in the folder's `specifications`.
#pragma once

#include "base/color.hpp"
#include "cpfg/job.hpp"

#include <map>

namespace linden::cpfg {

inline constexpr int colorsPerMap = 256;

struct ColorTable {
    /// By the turtle's colour index. Empty if the model has no file of colours.
    std::map<int, Color> colors;
    /// For each material, the one colour that stands for it in light.
    std::map<int, Color> litColors;
    /// They are materials, which cpfg lights; in a colour map it picks a shade from a ramp.
    bool materials = false;
    std::optional<Color> background;

    [[nodiscard]] Color at(int index, bool lit = false) const;
};

struct Companions {
    std::optional<FileId> view;
    ColorTable colors;
};

/// Throws ModelError.
Companions findCompanions(CpfgJob& job);

/// The `.l` that the text of a `specifications` file starts cpfg with, if it does.
std::optional<std::string> modelNamedIn(std::string_view specifications);

} // namespace linden::cpfg
