// The turtle's commands that start with `@`.
#include "cpfg/cpfg_turtle.hpp"

#include <fmt/core.h>

namespace linden::cpfg {
namespace {

constexpr int maxSlices = 1000;

} // namespace

void CpfgTurtle::obeyAtSign(ModuleCursor& at) {
    endLine();
    const ModuleCursor afterSign = at;
    const char first = read(at);
    const bool twoLetters = first != 0 && !has(1) && std::string_view("PTGmDb").find(first) != std::string_view::npos;
    const char second = twoLetters ? read(at) : '\0';
    if (twoLetters ? !obeyTwoLetters(first, second, at) : !obeyOneLetter(first)) {
        if (first != 0 && first != 'Y' && first != 'Z') {
            warn(fmt::format("'@{}{}' is not a command of cpfg's turtle", first, std::string(second != 0, second)));
        }
        // The letters then count as modules of their own.
        at = afterSign;
    }
}

bool CpfgTurtle::obeyOneLetter(char symbol) {
    CpfgTurtleState& s = state_;
    const auto diameter = [&] { return has(1) ? argument(0) * s.scale : s.width; };
    switch (symbol) {
    case 'O':
    case 'o':
    case 'c':
        if (pen_) {
            symbol == 'O' ? pen_->sphere(s, diameter()) : pen_->disc(s, diameter(), std::nullopt, symbol == 'o');
        }
        return true;
    case 'v':
        if (const glm::dvec3 level = glm::cross({0, 1, 0}, s.heading); glm::length(level) > 1e-8) {
            s.left = glm::normalize(level);
            s.up = glm::cross(s.left, s.heading);
        }
        return true;
    case 'R':
        aim();
        return true;
    case 'M':
        s.position = has(2) ? glm::dvec3{argument(0), argument(1), argument(2)} : s.position;
        checkRange();
        return true;
    case 'D':
        s.scale = argument(0);
        return true;
    case '#': {
        const auto found = view_.contours.find(toInt(argument(0)));
        s.contour = found != view_.contours.end() ? &found->second : nullptr;
        if (s.contour == nullptr && toInt(argument(0)) != 0) {
            warn(fmt::format("the view file gives no contour {}, so a circle is drawn", toInt(argument(0))));
        }
        return true;
    }
    case '!':
        s.sides = std::clamp(toInt(argument(0, 8)), 3, maxContourSides);
        return true;
    default:
        // Labels, the colour of the back face, and what only a ray tracer's file would hold.
        return symbol != 0 && std::string_view("L;,IJ").find(symbol) != std::string_view::npos;
    }
}

bool CpfgTurtle::obeyTwoLetters(char first, char second, ModuleCursor& at) {
    CpfgTurtleState& s = state_;
    if (first == 'b' && (second == 'o' || second == 'c')) {
        if (pen_) {
            pen_->disc(s, has(1) ? argument(0) * s.scale : s.width, s.width, second == 'o');
        }
        return true;
    }
    if (first == 'D' && (second == 'i' || second == 'd')) {
        if (const double factor = argument(0, view_.scaleStep); factor != 0) {
            s.scale = second == 'i' ? s.scale * factor : s.scale / factor;
        }
        return true;
    }
    if (first == 'm' && (second == 'o' || second == 'c')) {
        if (second == 'c' && argument(0) == 1) {
            at.skipCutPart();
        }
        return true;
    }
    if (first == 'T' && second == 'x') {
        s.texture = view_.usableTexture(toInt(argument(0)));
        return true;
    }
    return (first == 'T' && obeyTropism(second)) || (first == 'G' && obeySweep(second)) ||
           (first == 'P' && obeyPatch(second));
}

void CpfgTurtle::aim() {
    if (!has(2)) {
        return;
    }
    const glm::dvec3 heading{argument(0), argument(1), argument(2)};
    state_.heading = glm::length(heading) > 0 ? glm::normalize(heading) : glm::dvec3{0, 1, 0};
    const glm::dvec3 up{argument(3), argument(4), argument(5)};
    if (has(6) && glm::length(up) > 0 && glm::dot(up, state_.heading) == 0) {
        state_.up = glm::normalize(up);
        state_.left = glm::cross(state_.heading, state_.up);
    } else {
        state_.untwist();
    }
}

bool CpfgTurtle::obeyTropism(char symbol) {
    if (symbol == 'p' || symbol == 'f') {
        symbol == 'p' ? state_.untwist() : state_.settle();
        return true;
    }
    if (symbol != 's' && symbol != 'i' && symbol != 'd') {
        return false;
    }
    const auto index = static_cast<std::size_t>(toInt(argument(0))) - 1;
    if (index < view_.tropisms.size()) {
        double& elasticity = state_.elasticities[index];
        const double step = argument(1, view_.tropisms[index].elasticityStep);
        elasticity = symbol == 's' ? argument(1) : elasticity + (symbol == 'i' ? step : -step);
    } else if (has(1)) {
        warn(fmt::format("the view file gives no tropism {}, so this does nothing", toInt(argument(0))));
    }
    return true;
}

bool CpfgTurtle::obeySweep(char symbol) {
    CpfgTurtleState& s = state_;
    const auto slopeFrom = [&](std::size_t first) {
        const SinCos angle = sinCosDegrees(argument(first));
        return glm::vec2(glm::dvec2{angle.cos, angle.sin} * argument(first + 1));
    };
    if (symbol == 't') {
        s.tangents = has(1) ? glm::vec2(argument(0), argument(1, argument(0))) : s.tangents;
    } else if (symbol == 'r' && has(2)) {
        s.radiusTangents = {slopeFrom(0), slopeFrom(has(4) ? 2 : 0)};
    } else if (symbol == 'r') {
        s.scalesRadiusTangents = toInt(argument(0, s.scalesRadiusTangents ? 1 : 0)) != 0;
    } else if (symbol != 's' && symbol != 'c' && symbol != 'e') {
        return false;
    } else if (pen_) {
        if (symbol == 's' || !s.sweep) {
            startSweep(1, 0, symbol != 's');
        }
        addSweepPoint(s, has(1) ? std::max(toInt(argument(0)), 1) : 0);
        if (symbol == 'e') {
            endSweep();
        }
    }
    return true;
}

void CpfgTurtle::startSweep(int kind, int slices, bool followsMoves) {
    if (kind < 1 || kind > 4) {
        warn("the argument of '{' must be 0 for a polygon, or 1 to 4 for a generalised cylinder");
        return;
    }
    state_.sweep = std::make_shared<Sweep>(Sweep{kind > 2, kind % 2 == 0, followsMoves, slices > 0 ? slices : 4});
}

void CpfgTurtle::addSweepPoint(const TurtleFrame& point, int slices) {
    auto sweep = std::make_shared<Sweep>(*state_.sweep);
    slices = std::min(slices > 0 ? slices : sweep->slices, maxSlices);
    job_.spend(std::uint64_t{100} * (slices + 1));
    const SweptSpan span = addControlPoint(*sweep, point, slices, view_);
    state_.sweep = std::move(sweep);
    if (!span.sections.empty()) {
        pen_->span(state_, span);
    }
}

void CpfgTurtle::endSweep() {
    if (const std::shared_ptr<const Sweep> sweep = state_.sweep) {
        for (const TurtleFrame& point : sweep->first) {
            addSweepPoint(point, 0);
        }
    }
    state_.sweep = nullptr;
}

bool CpfgTurtle::obeyPatch(char symbol) {
    if (symbol != 'S' && symbol != 'C' && symbol != 'D') {
        return false;
    }
    if (!pen_ || !has(1)) {
        return true;
    }
    const auto [entry, isNew] = patches_.try_emplace(toInt(argument(0)));
    job_.keep(isNew ? sizeof(PatchUnderWay) : 0);
    PatchUnderWay& patch = entry->second;
    const glm::ivec2 pair{toInt(argument(1)), toInt(argument(2))};
    if (symbol == 'S') {
        patch = {.basis =
                     pair.x == 2 ? PatchBasis::BSpline : (pair.x == 3 ? PatchBasis::Cardinal : PatchBasis::Bezier)};
    } else if (symbol == 'C' && has(3) && std::min(pair.x, pair.y) >= 0 && std::max(pair.x, pair.y) < 4) {
        patch.points[4 * pair.x + pair.y] = state_.position;
        patch.given.set(4 * pair.x + pair.y);
    } else if (symbol == 'D' && patch.given.all()) {
        pen_->patch(state_, patch.points, patch.basis, has(3) ? pair : glm::ivec2{0});
    } else {
        warn("a patch needs all of its 16 points, from @PC(id,0,0) to @PC(id,3,3)");
    }
    return true;
}

} // namespace linden::cpfg
