// The view file, and all that it names.
#pragma once

#include "cpfg/splines.hpp"
#include "cpfg/surfaces.hpp"

#include <map>
#include <memory>

namespace linden::cpfg {

inline constexpr std::size_t maxTropisms = 10;
inline constexpr int maxContourSides = 256;

enum class LineStyle : std::uint8_t { Pixels, Ribbon, Cylinder };

/// A `tropism:` or a `torque:` line.
struct TropismLine {
    bool torque = false;
    /// Its length is the intensity.
    glm::dvec3 direction{0};
    /// Degrees from the direction.
    double angle = 0;
    double elasticity = 0;
    double elasticityStep = 0;
};

struct TextureLine {
    /// Null if it could not be read.
    std::shared_ptr<const Image> image;
    /// It covers a whole surface, and not each patch.
    bool perSurface = false;
    /// It replaces the colour, which otherwise it multiplies.
    bool decal = false;
    /// How much it is stretched along a cylinder.
    double ratio = 1;
};

struct ViewFile {
    double angle = 45;
    int color = 128;
    int colorStep = 1;
    double width = 1;
    double widthStep = 0;
    double scale = 1;
    double scaleStep = 1;
    LineStyle lineStyle = LineStyle::Pixels;
    bool tapered = true;
    int sides = 8;
    bool twistsCylinders = false;
    bool drawsPastCut = true;
    bool queriesAfterStep = false;

    glm::dvec3 tropism{0, 1, 0};
    double elasticity = 0;
    double elasticityStep = 0;
    std::vector<TropismLine> tropisms;

    /// cpfg shades the model, and does not just fill it.
    bool lit = false;
    /// OpenGL's own, and that of each `light`.
    glm::dvec3 ambientLight{0.2};
    double surfaceAmbient = 0.15;
    double surfaceDiffuse = 0.75;
    glm::dvec3 viewpoint{0, 0, 1};
    glm::dvec3 lookedAt{0};

    std::vector<SplineFunction> functions;
    /// They are a set, whose names are macros.
    bool namesFunctions = false;
    std::vector<SpaceCurve> curves;
    std::map<int, ContourCurve> contours;
    std::map<char, SurfaceShape> surfaces;
    std::vector<TextureLine> textures;

    /// The number of a texture that can be drawn, or else 0.
    [[nodiscard]] int usableTexture(int number) const {
        return number >= 1 && number <= std::ssize(textures) && textures[number - 1].image ? number : 0;
    }
};

/// Throws ModelError.
ViewFile readView(CpfgJob& job, FileId file);

} // namespace linden::cpfg
