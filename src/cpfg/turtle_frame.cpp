#include "cpfg/turtle_frame.hpp"

#include <numbers>

namespace linden::cpfg {
namespace {

/// The sine below which two directions count as parallel.
constexpr double parallelSine = 1e-6;

/// Turns by as many radians as the axis is long, and by at most one.
bool turnByTorque(glm::dvec3& vector, const glm::dvec3& axis) {
    const double length = glm::length(axis);
    if (length >= parallelSine) {
        vector = glm::angleAxis(std::min(length, 1.0), axis / length) * vector;
    }
    return length >= parallelSine;
}

} // namespace

void TurtleFrame::carryUp(const glm::dvec3& fromHeading, const glm::dvec3& fromUp) {
    const glm::dvec3 axis = glm::cross(fromHeading, heading);
    const double sine = glm::length(axis);
    up = sine > 1e-12 ? glm::angleAxis(std::atan2(sine, glm::dot(fromHeading, heading)), axis / sine) * fromUp : fromUp;
    left = glm::cross(heading, up);
}

void CpfgTurtleState::untwist() {
    if (glm::length(glm::cross(settledHeading, heading)) > parallelSine) {
        carryUp(settledHeading, settledUp);
    } else {
        left = glm::cross(heading, up);
    }
}

void CpfgTurtleState::bendBeforeMove(std::span<const TropismLine> lines) {
    glm::dvec3 pull{0};
    glm::dvec3 torque{0};
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const TropismLine& line = lines[i];
        if (line.torque) {
            torque += line.direction * elasticities[i];
        } else if (elasticities[i] != 0) {
            const SinCos angle = sinCosDegrees(line.angle);
            const glm::dvec3 side = glm::cross(heading, line.direction);
            const glm::dvec3 across =
                glm::cross(line.direction, glm::length(side) < 1e-7 ? left : glm::normalize(side));
            pull += (line.direction * angle.cos + across * angle.sin) * elasticities[i];
        }
    }
    if (turnByTorque(heading, glm::cross(heading, pull))) {
        untwist();
    }
    const glm::dvec3 sideways = torque - heading * glm::dot(torque, heading);
    if (glm::length(sideways) > 1e-4 * glm::length(torque)) {
        turnByTorque(up, glm::cross(sideways, up));
        left = glm::cross(heading, up);
        settle();
    }
}

void CpfgTurtleState::bendAfterMove(const glm::dvec3& direction) {
    for (glm::dvec3* axis : {&up, &left}) {
        const double sine = std::clamp(elasticity * glm::dot(direction, *axis), -1.0, 1.0);
        turnToward(heading, *axis, {sine, std::sqrt(1 - sine * sine)});
    }
}

double textureAdvance(const ViewFile& view, int texture, double width, double length) {
    if (texture == 0) {
        return 0;
    }
    const TextureLine& line = view.textures[texture - 1];
    const double advance = length * line.image->width / (std::numbers::pi * width * line.image->height * line.ratio);
    return std::abs(advance) < 1e6 ? advance : 0;
}

} // namespace linden::cpfg
