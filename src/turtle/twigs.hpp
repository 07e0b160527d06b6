// Most of a plant's segments come from the last step. Where a successor only turns, branches and draws bare segments,
// it always has the same shape, so it is drawn once and then copied.
#pragma once

#include "turtle/sketch.hpp"

#include <optional>
#include <vector>

namespace linden {

/// What a successor draws from the origin with a step of 1.
struct Twig {
    struct Node {
        glm::dvec3 position;
        double reach;
        /// As for a Joint: the origin is 0, and the first node 1.
        std::uint32_t parent;
        std::uint32_t next;
    };
    std::vector<Node> nodes;
    Leads leads;
    Pen end;
    bool branches = false;
    /// It leaves the turtle facing another way.
    bool turns = false;
};

class Twigs {
public:
    Twigs(const Program& program, const TurtleSettings& settings);

    /// Null if the rule's successor is no twig.
    [[nodiscard]] const Twig* find(const Production& rule) const {
        const std::uint32_t index = byRule_[rule.number];
        return index < twigs_.size() ? &twigs_[index] : nullptr;
    }

private:
    std::vector<Twig> twigs_;
    std::vector<std::uint32_t> byRule_;
};

} // namespace linden
