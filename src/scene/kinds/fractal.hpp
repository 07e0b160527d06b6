#pragma once

#include "base/color.hpp"
#include "grammar/diagnostic.hpp"
#include "model/model.hpp"
#include "scene/camera.hpp"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace linden {

/// What a scene shows in place of a turtle's drawing, when its `kind` is not an L-system. It never changes once built.
class Fractal {
public:
    virtual ~Fractal() = default;

    /// The nearest view that it can be shown in.
    [[nodiscard]] virtual Camera confine(const Camera& camera) const { return camera; }
    /// Whether the camera is as close as the precision of numbers allows.
    [[nodiscard]] virtual bool atZoomLimit(const Camera& /*camera*/) const { return false; }
    /// How many iterations a picture from there is given; 0 for a kind that has none.
    [[nodiscard]] virtual int iterationLimit(const Camera& /*camera*/) const { return 0; }
    /// The text of the model that a click at this point opens, if any.
    [[nodiscard]] virtual std::optional<std::string> modelAt(const glm::dvec3& /*point*/) const { return std::nullopt; }
    /// Gives the `pointCount` points that it is made of, always in the same order.
    virtual void forEachPoint(const std::function<void(const glm::dvec3&)>& /*visit*/) const {}

    /// Points whose hull is close to its own.
    std::vector<glm::dvec3> outline;
    /// Around all of it, and never a single point.
    Box extent;
    /// It lies in the XY plane.
    bool flat = true;
    /// It can only be seen face-on, so it is panned and never orbited.
    bool faceOn = false;
    /// 0 for a kind that is not made of points.
    std::uint64_t pointCount = 0;
    ModelStats stats;
    /// The file's, or the kind's usual ones.
    std::vector<Color> colors;
    std::vector<Diagnostic> warnings;
};

} // namespace linden
