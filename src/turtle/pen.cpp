#include "turtle/pen.hpp"

#include "turtle/named_commands.hpp"

namespace linden {
namespace {

/// sin(x) / x and (1 - cos(x)) / x², given x².
std::pair<double, double> rotationFactors(double square) {
    if (square > 0.125) {
        const double angle = std::sqrt(square);
        return {std::sin(angle) / angle, (1 - std::cos(angle)) / square};
    }
    // Taylor series, good to a double's last digits here, and several times as quick.
    const double s = square;
    const double ss = s * s;
    return {1 - s * (1.0 / 6) + ss * (1.0 / 120 - s * (1.0 / 5040)) + ss * ss * (1.0 / 362880 - s * (1.0 / 39916800)),
            0.5 - s * (1.0 / 24) + ss * (1.0 / 720 - s * (1.0 / 40320)) +
                ss * ss * (1.0 / 3628800 - s * (1.0 / 479001600))};
}

void level(Pen& pen) {
    const glm::dvec3 left{pen.heading.z, 0, -pen.heading.x};
    if (const double length = glm::length(left); length > 1e-9) {
        pen.left = left / length;
        pen.up = glm::cross(pen.heading, pen.left);
    }
}

} // namespace

TurtleSettings turtleSettings(const Grammar& grammar, const Program& program) {
    const auto number = [&](std::string_view key) { return grammar.settings.number(key, program.iterations); };
    TurtleSettings settings;
    Pen& pen = settings.start;
    const SinCos heading = sinCosDegrees(number("heading").value_or(90));
    pen.heading = {heading.cos, heading.sin, 0};
    pen.left = {-heading.sin, heading.cos, 0};
    pen.step = number("step").value_or(1);
    pen.spareBearing = toStoredRange(number("heading").value_or(90));
    if (grammar.settings.text("relative width") == "on") {
        settings.relativeWidthFloor = number("least width").value_or(0);
    }
    pen.width = toStored(number("width").value_or(settings.relativeWidthFloor ? 0.2 : -1));
    pen.elasticity = toStoredRange(number("elasticity").value_or(0));
    settings.leafSize = number("leaf size").value_or(1);
    if (grammar.settings.text("pipe model") == "on") {
        settings.pipeExponent = number("pipe exponent").value_or(2.2);
    }

    const std::vector<double> tropism = grammar.settings.numbers("tropism", program.iterations);
    if (tropism.size() == 3 && (pen.elasticity != 0 || program.traits.uses(Action::SetElasticity))) {
        const double largest = std::max({std::abs(tropism[0]), std::abs(tropism[1]), std::abs(tropism[2])});
        if (largest > 0) {
            settings.tropism = glm::normalize(glm::dvec3(tropism[0], tropism[1], tropism[2]) / largest);
        }
    }
    return settings;
}

void bend(Pen& pen, const glm::dvec3& tropism) {
    // Rodrigues' formula, about an axis whose length is the angle.
    const glm::dvec3 axis = glm::cross(pen.heading, tropism) * pen.elasticity;
    const auto [sine, versine] = rotationFactors(glm::dot(axis, axis));
    for (glm::dvec3* vector : {&pen.heading, &pen.left, &pen.up}) {
        const glm::dvec3 across = glm::cross(axis, *vector);
        *vector += across * sine + glm::cross(axis, across) * versine;
    }
}

void adjust(Pen& pen, const Item& item, const double* arguments) {
    const double amount = item.argumentCount > 0 ? arguments[0] : item.amount;
    switch (item.action) {
    case Action::Level:
        level(pen);
        break;
    case Action::ScaleWidth:
        pen.width = toStored(pen.width * std::max(amount, 0.0));
        break;
    case Action::SetWidth:
        pen.width = toStored(std::max(amount, 0.0));
        break;
    case Action::ScaleStep:
        pen.step = std::clamp(pen.step * amount, -1e300, 1e300);
        break;
    case Action::NextColor:
        pen.color = toStored(pen.color + amount);
        break;
    case Action::SetColor:
        pen.color = toStored(amount);
        break;
    case Action::SetElasticity:
        pen.elasticity = toStoredRange(amount);
        break;
    default:
        steerByName(pen, item, arguments);
    }
}

} // namespace linden
