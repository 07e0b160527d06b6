#include "grammar/expression.hpp"

#include "base/degrees.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numbers>
#include <span>

namespace linden {
namespace {

constexpr double degreesPerRadian = 180 / std::numbers::pi;
/// A curve's point is its x, y and slope.
constexpr int curvePointStride = 3;

double tanDegrees(double degrees) {
    const auto [sin, cos] = sinCosDegrees(degrees);
    return sin / cos;
}

/// Box and Muller (1958). Stored files depend on which keys it draws from, so that never changes.
double standardNormal(Key key) {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(childKey(key, 0))));
    return radius * sinCosDegrees(360 * uniform(childKey(key, 1))).cos;
}

bool isChance(const Instruction& instruction) {
    return instruction.op == Op::Random || instruction.op == Op::Normal;
}

/// Cubic Hermite interpolation, which is level past the ends.
double curveAt(const Instruction& curve, double t) {
    constexpr std::size_t stride = curvePointStride;
    const Instruction* from = &curve - stride * curve.index;
    const Instruction* const last = &curve - stride;
    if (std::isnan(t)) {
        return t;
    }
    while (from != last && from[stride].constant <= t) {
        from += stride;
    }
    if (from == last || t <= from->constant) {
        return from[1].constant;
    }
    const Instruction* const to = from + stride;
    const double width = to[0].constant - from[0].constant;
    const double rise = to[1].constant - from[1].constant;
    const double s = (t - from[0].constant) / width;
    const double bend = (1 - s) * (from[2].constant * width - rise) - s * (to[2].constant * width - rise);
    const auto [low, high] = std::minmax(from[1].constant, to[1].constant);
    return std::clamp(from[1].constant + s * rise + s * (1 - s) * bend, low, high);
}

double run(std::span<const Instruction> code, const double* arguments, Key key) {
    // The top of the stack stays in a register, and `below` points past the rest.
    std::array<double, maxStackDepth> stack;
    double* below = stack.data();
    double top = 0;
    for (auto next = code.begin(); next != code.end(); ++next) {
        const Instruction& step = *next;
        // clang-format off
        switch (step.op) {
        case Op::Constant:       *below++ = top; top = step.constant; break;
        case Op::Argument:       *below++ = top; top = arguments[step.index]; break;
        case Op::Sense:
        case Op::Iterations:     *below++ = top; top = std::nan(""); break;
        case Op::Negate:         top = 0 - top; break;
        case Op::Not:            top = top == 0; break;
        case Op::CurveData:      while (next->op == Op::CurveData) { next += curvePointStride; } [[fallthrough]];
        case Op::Curve:          top = curveAt(*next, top); break;
        case Op::Add:            top = *--below + top; break;
        case Op::Subtract:       top = *--below - top; break;
        case Op::Multiply:       top = *--below * top; break;
        case Op::Divide:         top = *--below / top; break;
        case Op::Remainder:      top = std::fmod(*--below, top); break;
        case Op::Power:          top = std::pow(*--below, top); break;
        case Op::Less:           top = *--below < top; break;
        case Op::LessOrEqual:    top = *--below <= top; break;
        case Op::Greater:        top = *--below > top; break;
        case Op::GreaterOrEqual: top = *--below >= top; break;
        case Op::Equal:          top = *--below == top; break;
        case Op::NotEqual:       top = *--below != top; break;
        case Op::And:            top = *--below != 0 && top != 0; break;
        case Op::Or:             top = *--below != 0 || top != 0; break;
        case Op::If:             below -= 2; top = below[0] != 0 ? below[1] : top; break;
        case Op::Sin:            top = sinCosDegrees(top).sin; break;
        case Op::Cos:            top = sinCosDegrees(top).cos; break;
        case Op::Tan:            top = tanDegrees(top); break;
        case Op::Asin:           top = std::asin(top) * degreesPerRadian; break;
        case Op::Acos:           top = std::acos(top) * degreesPerRadian; break;
        case Op::Atan:           top = std::atan(top) * degreesPerRadian; break;
        case Op::Atan2:          top = std::atan2(*--below, top) * degreesPerRadian; break;
        case Op::Sqrt:           top = std::sqrt(top); break;
        case Op::Abs:            top = std::abs(top); break;
        case Op::Floor:          top = std::floor(top); break;
        case Op::Ceil:           top = std::ceil(top); break;
        case Op::Min:            top = std::min(*--below, top); break;
        case Op::Max:            top = std::max(*--below, top); break;
        case Op::Exp:            top = std::exp(top); break;
        case Op::Log:            top = std::log(top); break;
        case Op::Random:         top = uniform(childKey(key, step.index), *--below, top); break;
        case Op::Normal:         top = *--below + top * standardNormal(childKey(key, step.index)); break;
        }
        // clang-format on
    }
    return top;
}

} // namespace

int operandCount(Op op) {
    if (op <= Op::Iterations) {
        return 0;
    }
    if (op == Op::If) {
        return 3;
    }
    const bool function = op >= Op::Sin && op <= Op::Log;
    const bool takesTwo = op == Op::Atan2 || op == Op::Min || op == Op::Max;
    return op == Op::Negate || op == Op::Not || op == Op::Curve || (function && !takesTwo) ? 1 : 2;
}

void appendFolded(std::vector<Instruction>& code, Instruction instruction) {
    const auto operands = static_cast<std::size_t>(operandCount(instruction.op));
    assert(code.size() >= operands);
    code.push_back(instruction);
    const auto call = std::span(code).last(operands + 1);
    if (operands > 0 && !isChance(instruction) &&
        std::ranges::all_of(call.first(operands), [](const Instruction& step) { return step.op == Op::Constant; })) {
        const double value = run(call, &instruction.constant, Key{});
        code.resize(code.size() - operands);
        code.back() = {.constant = value};
    }
}

double evaluate(const Expression& expression, const double* arguments, Key key) {
    assert(!expression.code.empty() && !usesIterations(expression));
    return run(expression.code, arguments, key);
}

Expression bindIterations(const Expression& expression, double iterations) {
    Expression bound{.location = expression.location};
    for (const Instruction& step : expression.code) {
        appendFolded(bound.code, step.op == Op::Iterations ? Instruction{.constant = iterations} : step);
    }
    return bound;
}

std::optional<double> constantValue(const Expression& expression) {
    if (expression.code.size() == 1 && expression.code.front().op == Op::Constant) {
        return expression.code.front().constant;
    }
    return std::nullopt;
}

bool usesChance(const Expression& expression) {
    return std::ranges::any_of(expression.code, isChance);
}

bool usesIterations(const Expression& expression) {
    return std::ranges::any_of(expression.code, [](const Instruction& step) { return step.op == Op::Iterations; });
}

} // namespace linden
