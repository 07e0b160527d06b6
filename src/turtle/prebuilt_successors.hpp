// Most of a plant's segments come from the last step. Where a successor only turns, branches and draws bare segments,
// it always has the same shape, so it is drawn once and then copied.
#pragma once

#include "growth/turtle_settings.hpp"
#include "turtle/part_builder.hpp"

#include <memory>
#include <vector>

namespace linden {

/// What a successor draws from the origin with a step of 1.
struct PrebuiltSuccessor {
    /// Each coordinate is in both lanes, ready to multiply.
    struct Point {
        Doubles x;
        Doubles y;
        Doubles z;
        Doubles zAndReach;
    };
    struct Node {
        Point point;
        /// As `storeSegment` takes them: the origin is 0, and the first node 1.
        Words links;
        /// The lanes of `links` that name a node, and that name the origin.
        Words offsetMask;
        Words startMask;
    };
    std::vector<Node> nodes;
    double length = 0;
    Point endPoint{};
    bool endsAtLastNode = false;
    Continuations continuations;
    TurtleState end;
    bool branches = false;
    /// It leaves the turtle facing another way.
    bool turns = false;
};

class PrebuiltSuccessors {
public:
    PrebuiltSuccessors(const Program& program, const TurtleSettings& settings);

    /// Null if the rule's successor is not prebuilt.
    [[nodiscard]] const PrebuiltSuccessor* find(const Production& rule) const { return byRule_[rule.number].get(); }

private:
    std::vector<std::unique_ptr<PrebuiltSuccessor>> byRule_;
};

} // namespace linden
