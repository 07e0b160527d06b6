#include "turtle/named_commands.hpp"

#include <glm/trigonometric.hpp>

namespace linden {
namespace {

void rotate(glm::dvec3& from, glm::dvec3& to, SinCos by) {
    const glm::dvec3 turned = from * by.cos + to * by.sin;
    to = to * by.cos - from * by.sin;
    from = turned;
}

/// What is left of a turn about an axis whose length is not 1.
SinCos weakened(SinCos by, double gain) {
    const double length = std::hypot(by.sin * gain, by.cos);
    if (gain != 1 && length > 0) {
        by.sin *= gain / length;
        by.cos /= length;
    }
    return by;
}

// Each turn mends the axes that it moves.
void yaw(Pen& pen, SinCos by) {
    rotate(pen.heading, pen.left, weakened(by, pen.yawGain));
    pen.pitchGain = 1;
}

void pitch(Pen& pen, SinCos by) {
    rotate(pen.heading, pen.up, weakened(by, pen.pitchGain));
    pen.yawGain = std::copysign(1.0F, pen.yawGain);
}

void roll(Pen& pen, SinCos by) {
    rotate(pen.left, pen.up, by);
    pen.yawGain = std::copysign(1.0F, pen.yawGain);
    pen.pitchGain = 1;
}

SinCos turnOf(const Pen& pen, const Item& item, double amount) {
    if (item.variant == halfTurn) {
        return item.turn;
    }
    const double degrees = item.argumentCount > 0 ? amount : toStoredRange(amount * pen.angleScale);
    return sinCosDegrees(item.variant == reversedTurn ? -degrees : degrees);
}

double lean(const Pen& pen) {
    return std::hypot(pen.heading.x, pen.heading.z);
}

/// An upright heading has no side to droop to, so it may be turned aside instead.
void droop(Pen& pen, double radians, double turnIfUpright) {
    if (const double length = lean(pen); length > 1e-12) {
        pitch(pen, sinCosDegrees(-glm::degrees(toStoredRange(radians) * length)));
    } else {
        yaw(pen, sinCosDegrees(toStoredRange(turnIfUpright * pen.angleScale)));
    }
}

/// Lparser's `$` takes both side axes from cross products. It leaves them as short as the heading is upright, and
/// the one for yaw reversed. Its models were shaped with that effect.
void levelAsLparser(Pen& pen) {
    if (const double length = lean(pen); length > 1e-9) {
        pen.left = glm::dvec3(pen.heading.z, 0, -pen.heading.x) / length;
        pen.up = glm::cross(pen.heading, pen.left);
        pen.pitchGain = static_cast<float>(length);
        pen.yawGain = -pen.pitchGain;
    }
}

void swapBearing(Pen& pen) {
    const double bearing = glm::degrees(std::atan2(pen.heading.y, pen.heading.x));
    const SinCos by = sinCosDegrees(pen.spareBearing - bearing);
    for (glm::dvec3* axis : {&pen.heading, &pen.left, &pen.up}) {
        *axis = {axis->x * by.cos - axis->y * by.sin, axis->x * by.sin + axis->y * by.cos, axis->z};
    }
    pen.spareBearing = bearing;
}

} // namespace

void steerByName(Pen& pen, const Item& item, const double* arguments) {
    const double amount = item.argumentCount > 0 ? arguments[0] : item.amount;
    switch (item.action) {
    case Action::TunedYaw:
        yaw(pen, turnOf(pen, item, amount));
        break;
    case Action::TunedPitch:
        pitch(pen, turnOf(pen, item, amount));
        break;
    case Action::TunedRoll:
        roll(pen, turnOf(pen, item, amount));
        break;
    case Action::ScaleAngle:
        pen.angleScale = toStoredRange(pen.angleScale * amount);
        break;
    case Action::Droop:
        droop(pen, amount, item.argumentCount > 1 ? arguments[1] : 0);
        break;
    case Action::LevelAsLparser:
        levelAsLparser(pen);
        break;
    case Action::SwapBearing:
        swapBearing(pen);
        break;
    default:
        break;
    }
}

} // namespace linden
