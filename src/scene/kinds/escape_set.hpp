// The sets of points whose orbits under z² + c stay bounded. The complex plane is the XY plane.
#pragma once

#include "grammar/grammar.hpp"
#include "scene/kinds/fractal.hpp"

#include <glm/vec2.hpp>

#include <stop_token>

namespace linden {

class EscapeSet : public Fractal {
public:
    /// Half the height of the closest view. A double near 2 still tells the pixels of a large window apart here.
    static constexpr double leastHalfHeight = 1e-12;

    [[nodiscard]] Camera confine(const Camera& camera) const override;
    [[nodiscard]] bool atZoomLimit(const Camera& camera) const override;

    /// How many times closer the view is than one of the whole set.
    [[nodiscard]] double magnification(const Camera& camera) const;
    /// The file's limit, or else one that rises as the view closes in.
    [[nodiscard]] int iterationLimit(const Camera& camera) const override;

    /// With c given, each point of the plane is a first z. Without, it is c, and z starts at 0.
    std::optional<glm::dvec2> constant;
    double colorDensity;
    double colorShift;
    double relief;
    /// The file sets `iterations`.
    bool limitIsFixed;

protected:
    EscapeSet(const Grammar& grammar, const Box& whole);
};

class MandelbrotSet final : public EscapeSet {
public:
    MandelbrotSet(const Grammar& grammar, const std::stop_token& stop);

    /// The Julia set of that point, in the same colours.
    [[nodiscard]] std::optional<std::string> modelAt(const glm::dvec3& point) const override;

private:
    std::optional<Color> inside_;
};

class JuliaSet final : public EscapeSet {
public:
    JuliaSet(const Grammar& grammar, const std::stop_token& stop);
};

} // namespace linden
