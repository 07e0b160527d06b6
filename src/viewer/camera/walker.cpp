#include "viewer/camera/walker.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

/// In eye heights. The body is an upright cylinder, which starts high enough to step over roots and logs.
constexpr double bodyRadius = 0.2;
constexpr double bodyBottom = 0.4;
constexpr double bodyTop = 1.1;
/// Thinner wood bends aside, unless it is a stem: wood within `stemReach` of the root.
constexpr double stiffRadius = 0.025;
constexpr double stemReach = 1.1;
/// Covers the flare of a trunk's foot.
constexpr double girthMargin = 1.2;

/// The least level move that takes the body, with its feet at `feet`, out of the wood; zero if it is clear.
glm::dvec3 wayOut(const Capsule& wood, const glm::dvec3& feet, double eyeHeight) {
    const glm::dvec3 from = wood.from - feet;
    const glm::dvec3 chord = wood.to - wood.from;
    const double rise = chord.y != 0 ? chord.y : 1e-30;
    const double atBottom = (bodyBottom * eyeHeight - wood.radius - from.y) / rise;
    const double atTop = (bodyTop * eyeHeight + wood.radius - from.y) / rise;
    const double first = std::max(std::min(atBottom, atTop), 0.0);
    const double last = std::min(std::max(atBottom, atTop), 1.0);
    if (first > last) {
        return glm::dvec3{0};
    }
    const glm::dvec3 level{1, 0, 1};
    const double along = -glm::dot(from * level, chord) / (glm::dot(chord * level, chord) + 1e-300);
    const glm::dvec3 away = -(from + chord * std::clamp(along, first, last)) * level;
    const double distance = glm::length(away);
    const double depth = std::max(girthMargin * wood.radius + bodyRadius * eyeHeight - distance, 0.0);
    return (distance > 0 ? away / distance : glm::dvec3{0, 0, 1}) * depth;
}

/// The feet, moved clear of the wood. Empty if they are wedged.
std::optional<glm::dvec3> standClear(const Proximity& scene, const GroundLimit& ground, glm::dvec3 feet) {
    constexpr int mostPushes = 8;
    const double height = ground.eyeHeight;
    for (int push = 0; push < mostPushes; ++push) {
        feet.y = ground.surface.heightAt(feet);
        glm::dvec3 deepest{0};
        scene.forEachSegmentNear(feet + glm::dvec3{0, 0.75 * height, 0}, 0.8 * height, [&](const Capsule& wood) {
            if (wood.radius > stiffRadius * height || wood.reach < stemReach * height) {
                const glm::dvec3 way = wayOut(wood, feet, height);
                deepest = glm::length(way) > glm::length(deepest) ? way : deepest;
            }
        });
        if (glm::length(deepest) < 1e-3 * height) {
            return feet;
        }
        feet += deepest;
    }
    return std::nullopt;
}

} // namespace

glm::dvec3 walkedEye(const Proximity& scene, const GroundLimit& ground, glm::dvec3 eye, glm::dvec3 step) {
    // Strides of half the body's radius cannot jump a stem. A step too long for that many of them is cut short.
    constexpr double mostStrides = 200;
    const double needed = std::max(std::ceil(glm::length(step) / (0.5 * bodyRadius * ground.eyeHeight)), 1.0);
    std::optional<glm::dvec3> clear = standClear(scene, ground, eye);
    eye = clear.value_or(eye);
    for (int stride = 0; stride < std::min(needed, mostStrides); ++stride) {
        const std::optional<glm::dvec3> next = standClear(scene, ground, eye + step / needed);
        if (clear && !next) {
            break;
        }
        // One who was put down in a thicket may walk out of it.
        eye = next.value_or(eye + step / needed);
        clear = next;
    }
    return {eye.x, ground.surface.heightAt(eye) + ground.eyeHeight, eye.z};
}

} // namespace linden
