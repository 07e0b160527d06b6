#include "turtle/prebuilt_successors.hpp"

#include "growth/fast_routes.hpp"
#include "turtle/turtle.hpp"

namespace linden {
namespace {

bool canPrebuild(const Item& item) {
    const bool steers = item.action == Action::None || isTurn(item.action) || bracketStep(item.action) != 0;
    return !item.varies && item.drawnUnchanged && (steers || (drawsSegment(item.action) && item.argumentCount == 0));
}

PrebuiltSuccessor::Point pointOf(const TurtleState& turtle) {
    const glm::dvec3& at = turtle.position;
    return {Doubles{at.x, at.x}, Doubles{at.y, at.y}, Doubles{at.z, at.z}, Doubles{at.z, turtle.reach}};
}

PrebuiltSuccessor prebuild(const Program& program, const Production& rule) {
    const TurtleSettings plain;
    PartBuilder part(UINT64_MAX);
    PolygonPool polygonPool(0);
    Turtle turtle(plain, plain.start, part, polygonPool);
    PrebuiltSuccessor prebuilt;
    for (const Item& item : rule.successor) {
        turtle(item, program.constants.data() + item.firstArgument);
        if (drawsSegment(item.action)) {
            prebuilt.nodes.emplace_back().point = pointOf(turtle.state);
        }
    }
    for (std::size_t index = 0; index < prebuilt.nodes.size(); ++index) {
        const Joint& joint = part.joints[index + 1];
        const auto maskOf = [](bool set) { return set ? UINT32_MAX : 0; };
        PrebuiltSuccessor::Node& node = prebuilt.nodes[index];
        node.links = Words{0, 0, joint.parent, joint.next};
        node.offsetMask = Words{0, 0, maskOf(joint.parent != 0), maskOf(joint.next != noJoint)};
        node.startMask = Words{0, 0, maskOf(joint.parent == 0), 0};
    }
    prebuilt.length = static_cast<double>(prebuilt.nodes.size());
    prebuilt.endPoint = pointOf(turtle.state);
    prebuilt.endsAtLastNode = turtle.state.anchor.joint == prebuilt.nodes.size();
    prebuilt.continuations = part.continuations;
    prebuilt.end = turtle.state;
    prebuilt.branches = turtle.totals.branches;
    prebuilt.turns = turtle.state.rotation() != plain.start.rotation();
    return prebuilt;
}

} // namespace

PrebuiltSuccessors::PrebuiltSuccessors(const Program& program, const TurtleSettings& settings)
    : byRule_(program.ruleCount) {
    if (!fast_route::prebuiltSuccessors.includes(featuresOf(program, settings))) {
        return;
    }
    for (const ModuleType& type : program.types) {
        for (const Production& rule : type.rules) {
            if (std::ranges::all_of(rule.successor, canPrebuild) &&
                std::ranges::count_if(rule.successor, drawsSegment, &Item::action) >= 2) {
                byRule_[rule.number] = std::make_unique<PrebuiltSuccessor>(prebuild(program, rule));
            }
        }
    }
}

} // namespace linden
