// A `.l` does not name its view or its colours. These are found as VLab finds them, in the folder's `specifications`.
#pragma once

#include "base/color.hpp"
#include "cpfg/job.hpp"

#include <glm/vec3.hpp>

#include <map>

namespace linden::cpfg {

inline constexpr int colorsPerMap = 256;

/// A material. An entry of a colour map has only the diffuse part.
struct ColorEntry {
    Color diffuse;
    Color ambient;
    Color emissive;
};

struct ColorTable {
    /// By the turtle's colour index. Empty if the model has no file of colours.
    std::map<int, ColorEntry> colors;
    /// They are materials, which cpfg lights; in a colour map it picks a shade from a ramp.
    bool materials = false;
    std::optional<Color> background;

    /// As cpfg fills with it.
    [[nodiscard]] Color at(int index) const { return entryAt(index).diffuse; }
    /// The one colour that stands for a material under that much ambient light.
    [[nodiscard]] Color litAt(int index, const glm::dvec3& ambientLight) const;

private:
    [[nodiscard]] ColorEntry entryAt(int index) const;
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
