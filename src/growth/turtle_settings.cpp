#include "growth/turtle_settings.hpp"

#include <array>

namespace linden {
namespace {

constexpr double defaultHeadingDegrees = 90;
/// As a share of the segment's length.
constexpr double defaultRelativeWidth = 0.2;
constexpr double defaultPipeExponent = 2.2;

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

} // namespace

TurtleSettings turtleSettings(const Grammar& grammar, const Program& program) {
    const double count = program.iterations + program.fraction;
    const auto number = [&](std::string_view key) { return grammar.settings.number(key, count); };
    TurtleSettings settings;
    TurtleState& state = settings.start;
    const double bearing = number("heading").value_or(defaultHeadingDegrees);
    const SinCos heading = sinCosDegrees(bearing);
    state.heading = {heading.cos, heading.sin, 0};
    state.left = {-heading.sin, heading.cos, 0};
    state.step = number("step").value_or(1);
    state.spareBearing = toStoredRange(bearing);
    if (grammar.settings.text("relative width") == "on") {
        settings.relativeWidthFloor = number("least width").value_or(0);
    }
    state.width = toStored(number("width").value_or(settings.relativeWidthFloor ? defaultRelativeWidth : state.width));
    state.elasticity = toStoredRange(number("elasticity").value_or(0));
    settings.leafSize = number("leaf size").value_or(1);
    for (const ShapeDefinition& definition : grammar.shapes) {
        TurtleShape& shape = settings.ownShapes.emplace_back(TurtleShape{definition});
        if (const std::optional<ShapeId> replaced = findShape(definition.name)) {
            shape.foliage = shapeTable()[*replaced].foliage;
            shape.scale = shapeTable()[*replaced].round() ? 1 : settings.leafSize;
        }
    }
    if (grammar.settings.text("pipe model") == "on") {
        settings.pipeExponent = number("pipe exponent").value_or(defaultPipeExponent);
    }

    const std::vector<double> tropism = grammar.settings.numbers("tropism", count);
    if (tropism.size() == 3 && (state.elasticity != 0 || program.features.has(Feature::Elasticity))) {
        const double largest = std::max({std::abs(tropism[0]), std::abs(tropism[1]), std::abs(tropism[2])});
        if (largest > 0) {
            settings.tropism = glm::normalize(glm::dvec3(tropism[0], tropism[1], tropism[2]) / largest);
        }
    }
    return settings;
}

FeatureSet featuresOf(const Program& program, const TurtleSettings& settings) {
    // Every member is named, so that a new one does not compile until it is given a feature or passed over here.
    const auto& [start, tropism, leafSize, pipeExponent, relativeWidthFloor, ownShapes] = settings;
    FeatureSet features = program.features;
    features.add(Feature::Tropism, tropism.has_value());
    features.add(Feature::PipeModel, pipeExponent.has_value());
    features.add(Feature::RelativeWidth, relativeWidthFloor.has_value());
    return features;
}

LINDEN_ALSO_FOR_AVX2 void applyTropism(TurtleState& state, const glm::dvec3& tropism) {
    // Rodrigues' formula, about an axis whose length is the angle.
    const glm::dvec3 axis = glm::cross(state.heading, tropism) * state.elasticity;
    const auto [sine, versine] = rotationFactors(glm::dot(axis, axis));
    const auto turn = [&, bySine = sine, byVersine = versine](auto x, auto y, auto z) {
        const std::array across{axis.y * z - y * axis.z, axis.z * x - z * axis.x, axis.x * y - x * axis.y};
        const auto& [a, b, c] = across;
        return std::array{x + (a * bySine + (axis.y * c - b * axis.z) * byVersine),
                          y + (b * bySine + (axis.z * a - c * axis.x) * byVersine),
                          z + (c * bySine + (axis.x * b - a * axis.y) * byVersine)};
    };
    const auto [x, y, z] = turn(Doubles{state.heading.x, state.left.x}, Doubles{state.heading.y, state.left.y},
                                Doubles{state.heading.z, state.left.z});
    const auto up = turn(state.up.x, state.up.y, state.up.z);
    state.set(&TurtleState::heading, Doubles{x[0], y[0]}, z[0]);
    state.set(&TurtleState::left, Doubles{x[1], y[1]}, z[1]);
    state.set(&TurtleState::up, Doubles{up[0], up[1]}, up[2]);
}

void callSymbol(TurtleState& state, const Item& item, const double* arguments) {
    const TurtleSymbol& symbol = *item.symbol;
    const bool varies = item.varies && symbol.argument != ArgumentUse::Ignored;
    symbol.function(state, {varies ? symbol.sign * arguments[0] : item.amount, {arguments, item.argumentCount}});
}
} // namespace linden
