#include "cpfg/cpfg_turtle.hpp"

#include "cpfg/companions.hpp"

#include <fmt/core.h>

namespace linden::cpfg {
namespace {

constexpr double thinnestLine = 1e-7;
/// Squares of lengths must fit a float.
constexpr double farthestReach = 1e15;

} // namespace

CpfgTurtle::CpfgTurtle(CpfgJob& job, const ViewFile& view, CpfgDrawing* drawing, PlaceFinder placeOf)
    : job_(job), view_(view), placeOf_(std::move(placeOf)), angle_(sinCosDegrees(view.angle)), scales_{view.scale} {
    if (drawing != nullptr) {
        pen_.emplace(job, view, *drawing);
    }
    state_.width = view.width;
    state_.color = view.color;
    state_.sides = view.sides;
    state_.scale = view.scale;
    state_.elasticity = view.elasticity;
    std::ranges::transform(view.tropisms, state_.elasticities.begin(), &TropismLine::elasticity);
}

char CpfgTurtle::read(ModuleCursor& at) {
    if (at.done()) {
        arguments_ = {};
        return 0;
    }
    module_ = at.take();
    arguments_ = at.string->argumentsOf(module_);
    return module_.symbol;
}

void CpfgTurtle::warn(const std::string& message) {
    job_.warn(placeOf_(module_), message);
}

double CpfgTurtle::argument(std::size_t index, double otherwise) {
    if (index >= arguments_.size()) {
        return otherwise;
    }
    if (!std::isfinite(arguments_[index])) {
        warn(fmt::format("an argument of '{}' is infinite or not a number, and is taken as 0", module_.symbol));
        return 0;
    }
    return arguments_[index];
}

void CpfgTurtle::checkRange() {
    if (!(state_.reach < farthestReach && glm::dot(state_.position, state_.position) < farthestReach * farthestReach)) {
        job_.fail(placeOf_(module_), fmt::format("the turtle travels more than {:g} units, too far to draw; use fewer "
                                                 "steps, and look for a length that grows without end",
                                                 farthestReach));
    }
}

void CpfgTurtle::obey(ModuleCursor& at) {
    CpfgTurtleState& s = state_;
    const char symbol = read(at);
    job_.spend(4);
    if (pen_) {
        pen_->origin = module_.origin;
    }
    switch (symbol) {
    case '+':
    case '-':
        return turn(s.heading, s.left, symbol == '+' ? 1 : -1);
    case '&':
    case '^':
        return turn(s.heading, s.up, symbol == '&' ? 1 : -1);
    case '/':
    case '\\':
        return turn(s.left, s.up, symbol == '/' ? 1 : -1);
    case '|':
        return turnToward(s.heading, s.left, {0, -1});
    case 'F':
    case 'f':
    case 'G':
    case 'g':
        return move(symbol);
    case '[':
    case ']':
        return branch(symbol == '[');
    case '{':
    case '}':
        return brace(symbol == '{');
    case '.':
        return addVertex(toInt(argument(0)));
    case '#':
    case '!':
        s.width = has(1) ? argument(0) * s.scale : s.width + (symbol == '#' ? 1 : -1) * view_.widthStep * s.scale;
        s.width = s.width > thinnestLine ? s.width : thinnestLine;
        break;
    case ';':
        s.color = (has(1) ? toInt(argument(0)) : s.color + view_.colorStep) % 4096;
        s.color -= s.color >= colorsPerMap ? colorsPerMap : 0;
        break;
    case ',':
        s.color = (has(1) ? toInt(argument(0)) : s.color - view_.colorStep) % 4096;
        s.color += s.color < 0 ? colorsPerMap : 0;
        break;
    case '_':
        s.elasticity = argument(0, s.elasticity + view_.elasticityStep);
        break;
    case '~':
        return placeSurface(at);
    case '@':
        return obeyAtSign(at);
    case '?':
        return answerQuery(at);
    case 's':
        // The oldest form of `?P`.
        if (!pen_ && has(2) && !has(4)) {
            fill(s.position);
        }
        break;
    default:
        break;
    }
}

void CpfgTurtle::turn(glm::dvec3& first, glm::dvec3& second, double sign) {
    const SinCos angle = has(1) ? sinCosDegrees(argument(0)) : angle_;
    turnToward(first, second, {sign * angle.sin, angle.cos});
}

void CpfgTurtle::endLine() {
    if (pen_) {
        pen_->endLine(state_);
    }
}

void CpfgTurtle::move(char symbol) {
    CpfgTurtleState& s = state_;
    if (!view_.tropisms.empty()) {
        job_.spend(10 * view_.tropisms.size());
        s.bendBeforeMove(view_.tropisms);
    }
    endLine();
    const double length = argument(0, 1) * s.scale;
    const bool draws = symbol == 'F' || symbol == 'G';
    if (pen_ && draws) {
        pen_->segment(s, length);
    }
    s.position += s.heading * length;
    s.reach += std::abs(length);
    s.textureRepeats += textureAdvance(view_, s.texture, s.width, length);
    checkRange();
    if (s.elasticity != 0) {
        s.bendAfterMove(view_.tropism);
    }
    if (pen_ && (symbol == 'F' || symbol == 'f')) {
        if (pen_->inPolygon()) {
            pen_->addVertex(s);
        }
        if (s.sweep && s.sweep->followsMoves) {
            addSweepPoint(s, 0);
        }
    }
    if (draws) {
        s.settle();
    }
}

void CpfgTurtle::branch(bool opening) {
    endLine();
    if (opening) {
        saved_.push_back(state_);
        job_.checkRoom(saved_.size() * (sizeof(CpfgTurtleState) + (state_.sweep ? 4 * sizeof(TurtleFrame) : 0)));
    } else if (!saved_.empty()) {
        state_ = std::move(saved_.back());
        saved_.pop_back();
    }
    if (pen_) {
        pen_->setDepth(saved_.size());
    }
}

void CpfgTurtle::brace(bool opening) {
    if (!pen_) {
        return;
    }
    endLine();
    const int kind = toInt(argument(0));
    if (kind != 0) {
        opening ? startSweep(kind, toInt(argument(1)), true) : endSweep();
    } else if (opening) {
        pen_->openPolygon();
    } else if (pen_->inPolygon()) {
        pen_->closePolygon();
    }
}

void CpfgTurtle::addVertex(int slices) {
    if (pen_ && pen_->inPolygon()) {
        pen_->addVertex(state_);
    } else if (state_.sweep) {
        addSweepPoint(state_, slices);
    }
}

void CpfgTurtle::placeSurface(ModuleCursor& at) {
    endLine();
    const char symbol = read(at);
    const auto found = view_.surfaces.find(symbol);
    if (found == view_.surfaces.end()) {
        if (symbol != 0) {
            warn(fmt::format("the view file gives no surface '{}', so nothing is drawn for it", symbol));
        }
        return;
    }
    const double first = argument(0, 1);
    const glm::dvec3 scale = (has(3) ? glm::dvec3{first, argument(1), argument(2)} : glm::dvec3{first}) * state_.scale;
    if (pen_) {
        pen_->surface(state_, found->second, scale);
    }
    const glm::dvec3 way = state_.axes() * found->second.end * scale.x;
    state_.position += way;
    state_.reach += glm::length(way);
    checkRange();
}

void CpfgTurtle::fill(const glm::dvec3& vector) {
    for (int axis = 0; axis < 3 && has(axis + 1); ++axis) {
        arguments_[axis] = static_cast<float>(vector[axis]);
    }
}

void CpfgTurtle::answerQuery(ModuleCursor& at) {
    const char symbol = read(at);
    const std::size_t which = std::string_view("PHLU").find(symbol);
    if (which != std::string_view::npos) {
        fill(std::array{state_.position, state_.heading, state_.left, state_.up}[which]);
    } else if (symbol != 0) {
        warn(fmt::format("'?{}' is not a query that Linden answers; it knows ?P, ?H, ?L and ?U", symbol));
    }
}

void CpfgTurtle::pushScale(double factor) {
    scales_.push_back(scales_.back() * factor);
    state_.scale = scales_.back();
    state_.width *= factor;
}

void CpfgTurtle::popScale() {
    if (scales_.size() > 1) {
        const double inner = scales_.back();
        scales_.pop_back();
        state_.scale = scales_.back();
        state_.width *= inner != 0 ? state_.scale / inner : 1;
    }
}

CpfgTurtleState CpfgTurtle::detachedState() const {
    CpfgTurtleState state = state_;
    state.anchor = noMark;
    state.sweep = nullptr;
    return state;
}

void CpfgTurtle::restore(const CpfgTurtleState& state) {
    endLine();
    state_ = state;
}

void CpfgTurtle::finish() {
    if (pen_) {
        pen_->finish(state_);
    }
}

} // namespace linden::cpfg
