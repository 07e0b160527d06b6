// The table of turtle symbols. To add a symbol, write its function and its row here.
#include "language/turtle_symbols.hpp"

#include "base/shape_table.hpp"
#include "language/turtle_state.hpp"

#include <glm/trigonometric.hpp>

namespace linden {
namespace {

/// A unit heading whose horizontal length is no more than this counts as vertical, for `$` and for `~droop`.
constexpr double verticalForLevel = 1e-9;
constexpr double verticalForDroop = 1e-12;
/// Keeps the step finite, in model units. A model that draws so far is refused later.
constexpr double maxStep = 1e300;

/// Multiplies the tangent of a turn's angle.
SinCos withGain(SinCos by, double gain) {
    const double length = gain == 1 ? 0 : std::hypot(by.sin * gain, by.cos);
    return length > 0 ? SinCos{by.sin * (gain / length), by.cos / length} : by;
}

// Each turn resets the gains of the axes that it moves; see `levelAsLparser`.
void yawBy(TurtleState& turtle, double degrees) {
    turtle.rotate(&TurtleState::heading, &TurtleState::left, withGain(sinCosDegrees(degrees), turtle.yawGain));
    turtle.pitchGain = 1;
}

void pitchBy(TurtleState& turtle, double degrees) {
    turtle.rotate(&TurtleState::heading, &TurtleState::up, withGain(sinCosDegrees(degrees), turtle.pitchGain));
    turtle.yawGain = std::copysign(1.0F, turtle.yawGain);
}

void rollBy(TurtleState& turtle, double degrees) {
    turtle.rotate(&TurtleState::left, &TurtleState::up, sinCosDegrees(degrees));
    turtle.yawGain = std::copysign(1.0F, turtle.yawGain);
    turtle.pitchGain = 1;
}

template <void (*TurnBy)(TurtleState&, double)>
void turn(TurtleState& turtle, const Operands& in) {
    TurnBy(turtle, in.arguments.empty() ? toStoredRange(in.amount * turtle.angleScale) : in.amount);
}

void turnAround(TurtleState& turtle, const Operands& in) {
    yawBy(turtle, in.amount);
}

void level(TurtleState& turtle, const Operands&) {
    const glm::dvec3 left{turtle.heading.z, 0, -turtle.heading.x};
    if (const double length = glm::length(left); length > verticalForLevel) {
        turtle.left = left / length;
        turtle.up = glm::cross(turtle.heading, turtle.left);
    }
}

/// Lparser's `$` takes both side axes from cross products and does not normalise them. So they are as long as the
/// heading's horizontal part, and the one for yaw is reversed. Its models were shaped with that effect.
void levelAsLparser(TurtleState& turtle, const Operands&) {
    if (const double length = std::hypot(turtle.heading.x, turtle.heading.z); length > verticalForLevel) {
        turtle.left = glm::dvec3(turtle.heading.z, 0, -turtle.heading.x) / length;
        turtle.up = glm::cross(turtle.heading, turtle.left);
        turtle.pitchGain = static_cast<float>(length);
        turtle.yawGain = -turtle.pitchGain;
    }
}

/// The amount is in radians. A vertical heading has no side to droop to, so a second argument turns it aside instead.
void droop(TurtleState& turtle, const Operands& in) {
    if (const double length = std::hypot(turtle.heading.x, turtle.heading.z); length > verticalForDroop) {
        pitchBy(turtle, -glm::degrees(toStoredRange(in.amount) * length));
    } else {
        yawBy(turtle, toStoredRange((in.arguments.size() > 1 ? in.arguments[1] : 0) * turtle.angleScale));
    }
}

void swapBearing(TurtleState& turtle, const Operands&) {
    const double bearing = glm::degrees(std::atan2(turtle.heading.y, turtle.heading.x));
    const SinCos by = sinCosDegrees(turtle.spareBearing - bearing);
    for (glm::dvec3* axis : {&turtle.heading, &turtle.left, &turtle.up}) {
        *axis = {axis->x * by.cos - axis->y * by.sin, axis->x * by.sin + axis->y * by.cos, axis->z};
    }
    turtle.spareBearing = bearing;
}

// clang-format off
void setWidth(TurtleState& t, const Operands& in) { t.width = toStored(std::max(in.amount, 0.0)); }
void scaleWidth(TurtleState& t, const Operands& in) { t.width = toStored(t.width * std::max(in.amount, 0.0)); }
void scaleStep(TurtleState& t, const Operands& in) { t.step = std::clamp(t.step * in.amount, -maxStep, maxStep); }
void scaleAngle(TurtleState& t, const Operands& in) { t.angleScale = toStoredRange(t.angleScale * in.amount); }
void setColor(TurtleState& t, const Operands& in) { t.color = toStored(in.amount); }
void shiftColor(TurtleState& t, const Operands& in) { t.color = toStored(t.color + in.amount); }
void setElasticity(TurtleState& t, const Operands& in) { t.elasticity = toStoredRange(in.amount); }

constexpr TurtleSymbol builtIn(std::string_view spelling, Action action, Feature feature = Feature::Basic) {
    return {.spelling = spelling, .feature = feature, .action = action};
}

// A turn's action is a fast path for an angle that is known in advance; otherwise its function is called.
constexpr auto symbolTable = std::to_array<TurtleSymbol>({
    builtIn("F", Action::Draw),        builtIn("G", Action::DrawOffPolygon),
    builtIn("f", Action::Move),        builtIn("g", Action::MoveOffPolygon),
    builtIn("[", Action::Push),        builtIn("]", Action::Pop),            builtIn("%", Action::Cut, Feature::Cut),
    builtIn("{", Action::OpenPolygon), builtIn("}", Action::ClosePolygon),   builtIn(".", Action::Vertex),
    // spelling, function,    default, its setting, feature,                action,        sign, argument
    {"+",      turn<yawBy>,    90,  "angle",       Feature::Basic,         Action::Yaw},
    {"-",      turn<yawBy>,    90,  "angle",       Feature::Basic,         Action::Yaw,   -1},
    {"^",      turn<pitchBy>,  90,  "angle",       Feature::Basic,         Action::Pitch},
    {"&",      turn<pitchBy>,  90,  "angle",       Feature::Basic,         Action::Pitch, -1},
    {"/",      turn<rollBy>,   90,  "angle",       Feature::Basic,         Action::Roll},
    {">",      turn<rollBy>,   90,  "angle",       Feature::Basic,         Action::Roll},
    {"\\",     turn<rollBy>,   90,  "angle",       Feature::Basic,         Action::Roll,  -1},
    {"<",      turn<rollBy>,   90,  "angle",       Feature::Basic,         Action::Roll,  -1},
    {"|",      turnAround,     180, "",            Feature::Basic,         Action::Yaw,    1, ArgumentUse::Ignored},
    {"\"",     scaleStep,      0.9, "step scale",  Feature::Basic},
    {"!",      setWidth,       0,   "",            Feature::Basic,         Action::Call,   1, ArgumentUse::Required},
    {"!",      scaleWidth,     0.7, "width scale", Feature::WidthScaling},
    {"~width", scaleWidth,     0.7, "width scale", Feature::WidthScaling},
    {"'",      setColor,       0,   "",            Feature::ColorIndex,    Action::Call,   1, ArgumentUse::Required},
    {"'",      shiftColor,     1,   "",            Feature::ColorShift},
    {"~color", shiftColor,     1,   "",            Feature::ColorShift},
    {"_",      setElasticity,  0,   "",            Feature::Elasticity,    Action::Call,   1, ArgumentUse::Required},
    {"~angle", scaleAngle,     0.9, "",            Feature::VariableTurns},
    {"~level", levelAsLparser, 0,   "",            Feature::VariableTurns},
    {"$",      level},
    {"~droop", droop,          0.2},
    {"~swap",  swapBearing},
});
// clang-format on

constexpr TurtleSymbol anyShape = builtIn("", Action::Shape);
constexpr TurtleSymbol ignoredSymbol = builtIn("", Action::None);

} // namespace

std::span<const TurtleSymbol> turtleSymbols() {
    return symbolTable;
}

const TurtleSymbol& findTurtleSymbol(std::string_view spelling, bool hasArguments) {
    for (const TurtleSymbol& row : symbolTable) {
        if (row.spelling == spelling && (hasArguments || row.argument != ArgumentUse::Required)) {
            return row;
        }
    }
    return spelling.starts_with('~') && findShape(spelling.substr(1)) ? anyShape : ignoredSymbol;
}

} // namespace linden
