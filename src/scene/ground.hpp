// The ground, and the limit that keeps a perspective camera above it, since it cannot be seen from below.
#pragma once

#include "scene/camera.hpp"
#include "scene/heightfield.hpp"

#include <memory>
#include <optional>

namespace linden {

struct Scene;

/// The surface that a scene stands on: a level plane, or a heightfield. shaders/ground.glsl answers the same questions
/// for drawing. A point stands for the place straight below or above it.
class Ground {
public:
    explicit Ground(double level = 0) : level_(level) {}
    /// The field repeats after `side`, and its 0 and 1 are `relief` apart. Its first point lies at (0, `level`, 0).
    Ground(std::shared_ptr<const Heightfield> field, double side, double relief, double level);

    bool operator==(const Ground&) const = default;

    [[nodiscard]] double heightAt(const glm::dvec3& point) const {
        return field_ ? level_ + relief_ * field_->at(cellsAt(point)) : level_;
    }
    /// Smoothed over a cell each way.
    [[nodiscard]] glm::dvec3 normalAt(const glm::dvec3& point) const;
    [[nodiscard]] double lowest() const { return level_; }
    [[nodiscard]] double highest() const { return level_ + relief_; }
    /// A lower and an upper bound on the height over the square with this lowest X and Z.
    [[nodiscard]] glm::dvec2 heightsOver(const glm::dvec3& corner, double side) const;
    /// How many lengths of `direction` lead from `origin` down through it; negative if that lies behind.
    [[nodiscard]] std::optional<double> hit(const glm::dvec3& origin, const glm::dvec3& direction) const;
    /// The same ground, measured from `origin` and then scaled.
    [[nodiscard]] Ground inSpace(const glm::dvec3& origin, double scale) const;

    /// Null for a plane.
    [[nodiscard]] const std::shared_ptr<const Heightfield>& field() const { return field_; }
    /// A point's place in the field.
    [[nodiscard]] glm::dvec2 cellsAt(const glm::dvec3& point) const {
        return (glm::dvec2{point.x, point.z} - corner_) / cell_;
    }
    [[nodiscard]] double cellSide() const { return cell_; }
    /// The distance after which the field repeats, and the height that it spans; 0 for a plane.
    [[nodiscard]] double period() const { return field_ ? cell_ * field_->side() : 0; }
    [[nodiscard]] double relief() const { return relief_; }

private:
    double level_;
    std::shared_ptr<const Heightfield> field_;
    glm::dvec2 corner_{0};
    double cell_ = 1;
    double relief_ = 0;
};

struct GroundLimit {
    Ground surface;
    /// How far above the surface a flight levels out.
    double eyeHeight = 0;
    bool wooded = false;
};

/// Empty unless the scene stands outdoors.
std::optional<GroundLimit> groundOf(const Scene& scene);

/// The pitch that puts the eye as low as it may be, or as near to that as any can.
double lowestPitch(const Camera& camera, const GroundLimit& ground);

/// Moves a camera whose eye is too low straight up, so that it looks the same way.
Camera liftedAboveGround(Camera camera, const std::optional<GroundLimit>& ground);
/// Turns it about the pivot instead, which keeps the subject in view, and lifts it only once it is level.
Camera tiltedAboveGround(Camera camera, const std::optional<GroundLimit>& ground);

} // namespace linden
