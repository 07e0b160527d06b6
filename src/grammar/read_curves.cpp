#include "grammar/read_curves.hpp"

#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <cmath>

namespace linden {
namespace {

constexpr std::size_t maxCurves = 200;

struct CurvePoint {
    double x = 0;
    double y = 0;
};

CurvePoint readCurvePoint(const Source& source, Slice text, ParamValues& names) {
    const std::vector<Slice> pair = splitCurvePoint(text);
    if (pair.size() != 2) {
        throw ParseError{text, "a curve's point is two numbers with a blank between, as in 'curve taper = 0 1, 1 0'; "
                               "put an expression in parentheses"};
    }
    Scope scope{.params = names, .allowsIterations = false};
    const CurvePoint point{evaluate(readExpression(source, pair[0], scope), nullptr, Key{}),
                           evaluate(readExpression(source, pair[1], scope), nullptr, Key{})};
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
        throw ParseError{text, "this point is not finite; look for a division by zero"};
    }
    return point;
}

/// A weighted harmonic mean of the secants, which keeps each piece monotone (Fritsch and Butland, 1984).
double slopeAt(std::span<const CurvePoint> points, std::size_t index) {
    const auto width = [&](std::size_t from) { return points[from + 1].x - points[from].x; };
    const auto secant = [&](std::size_t from) { return (points[from + 1].y - points[from].y) / width(from); };
    if (points.size() == 1) {
        return 0;
    }
    if (index == 0 || index + 1 == points.size()) {
        return secant(index == 0 ? 0 : index - 1);
    }
    if (secant(index - 1) * secant(index) <= 0) {
        return 0;
    }
    const double before = 2 * width(index) + width(index - 1);
    const double behind = width(index) + 2 * width(index - 1);
    return (before + behind) / (before / secant(index - 1) + behind / secant(index));
}

std::vector<Instruction> readCurve(const Source& source, Slice body, ParamValues& names) {
    std::vector<CurvePoint> points;
    for (const Slice text : splitOutsideParentheses(body, ',')) {
        if (points.size() == maxCurvePoints) {
            throw ParseError{text, fmt::format("a curve has at most {} points; leave some out", maxCurvePoints)};
        }
        const CurvePoint point = readCurvePoint(source, text, names);
        if (!points.empty() && point.x <= points.back().x) {
            throw ParseError{text, "a curve's points go from left to right; give this one a first number above that "
                                   "of the one before"};
        }
        points.push_back(point);
    }
    std::vector<Instruction> code;
    for (std::size_t index = 0; index < points.size(); ++index) {
        for (const double number : {points[index].x, points[index].y, slopeAt(points, index)}) {
            code.push_back({Op::CurveData, 0, number});
        }
    }
    code.push_back({Op::Curve, static_cast<std::uint32_t>(points.size())});
    return code;
}

Curve curveOf(const Source& source, const Statement& statement, std::span<const Instruction> code) {
    Curve curve{.name = toUtf8(statement.head), .help = toUtf8(source.original(statement.comment))};
    curve.call.code = {{Op::Argument}};
    curve.call.code.insert(curve.call.code.end(), code.begin(), code.end());
    for (std::size_t first = 0; first + 1 < code.size(); first += 3) {
        curve.points.push_back({code[first].constant, code[first + 1].constant});
    }
    return curve;
}

} // namespace

std::vector<Slice> splitCurvePoint(Slice text) {
    std::vector<Slice> pieces = splitOutsideParentheses(text, ' ');
    std::erase_if(pieces, [](Slice piece) { return piece.empty(); });
    return pieces;
}

std::vector<Curve> readCurves(Source& source, std::span<const Statement> statements, ParamValues& names) {
    std::vector<Curve> curves;
    std::size_t count = 0;
    for (const Statement& statement : statements) {
        if (statement.kind != StatementKind::Curve) {
            continue;
        }
        source.attempt([&] {
            const Slice name = statement.head;
            if (isBuiltInFunction(name) || names.contains(name)) {
                throw ParseError{name, fmt::format("{} already names a function, a param or a curve; rename this curve",
                                                   quote(name))};
            }
            if (++count > maxCurves) {
                throw ParseError{name, fmt::format("a model has at most {} curves; leave some out", maxCurves)};
            }
            // A stand-in, so that a mistake in the points does not make each call a mistake too.
            std::vector<Instruction>& code = names[name].curve;
            code = {{Op::CurveData}, {Op::CurveData}, {Op::CurveData}, {Op::Curve, 1}};
            code = readCurve(source, statement.body, names);
            if (names[name].used) {
                throw ParseError{name, fmt::format("curve {} depends on itself; use a plain number", quote(name))};
            }
            curves.push_back(curveOf(source, statement, code));
        });
    }
    return curves;
}

} // namespace linden
