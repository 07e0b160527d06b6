#pragma once

#include "turtle/sketch.hpp"

namespace linden {

/// All that a turtle leaves behind when it draws a model, or a slice of one, as one part.
struct Page {
    Sketch sketch;
    Outlines outlines;
    Tally tally;

    explicit Page(std::uint64_t mostBytes) : sketch(mostBytes), outlines(mostBytes) {}

    [[nodiscard]] std::uint64_t bytes() const {
        return sketch.joints.size() * sizeof(Joint) + sketch.shapes.size() * sizeof(Shape) + outlines.bytes();
    }

    void clear() {
        sketch.clear();
        outlines.clear();
        tally = {};
    }

    Drawing toDrawing(const glm::dvec3& end) && {
        Drawing drawing{{}, std::move(outlines), tally, end};
        drawing.parts.push_back(std::move(sketch).toPart());
        return drawing;
    }
};

} // namespace linden
