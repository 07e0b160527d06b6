#include "turtle/twigs.hpp"

#include "turtle/turtle.hpp"

namespace linden {
namespace {

bool draws(const Item& item) {
    return item.action == Action::Draw || item.action == Action::DrawOffPolygon;
}

bool suitsATwig(const Item& item) {
    const Action action = item.action;
    const bool steers = action == Action::None || action == Action::Yaw || action == Action::Pitch ||
                        action == Action::Roll || action == Action::Push || action == Action::Pop;
    return !item.varies && item.drawnAsItIs && (steers || (draws(item) && item.argumentCount == 0));
}

Twig drawTwig(const Program& program, const Production& rule) {
    const TurtleSettings plain;
    Sketch sketch(UINT64_MAX);
    Outlines outlines(0);
    Turtle turtle(plain, plain.start, sketch, outlines);
    Twig twig;
    for (const Item& item : rule.successor) {
        turtle(item, program.constants.data() + item.firstArgument);
        if (draws(item)) {
            twig.nodes.push_back({turtle.pen.position, turtle.pen.reach, sketch.joints.back().parent, noJoint});
        }
    }
    for (std::size_t index = 0; index < twig.nodes.size(); ++index) {
        twig.nodes[index].next = sketch.joints[index + 1].next;
    }
    twig.leads = sketch.leads;
    twig.end = turtle.pen;
    twig.branches = turtle.tally.branches;
    twig.turns = turtle.pen.rotation() != plain.start.rotation();
    return twig;
}

} // namespace

Twigs::Twigs(const Program& program, const TurtleSettings& settings) : byRule_(program.ruleCount, UINT32_MAX) {
    if (settings.tropism || settings.relativeWidthFloor) {
        return;
    }
    for (const ModuleType& type : program.types) {
        for (const Production& rule : type.rules) {
            if (std::ranges::all_of(rule.successor, suitsATwig) && std::ranges::count_if(rule.successor, draws) >= 2) {
                byRule_[rule.number] = static_cast<std::uint32_t>(twigs_.size());
                twigs_.push_back(drawTwig(program, rule));
            }
        }
    }
}

} // namespace linden
