// The model as if nothing were shared: everything drawn, in world space and in the order that the turtle drew it.
#pragma once

#include "model/model.hpp"

#include <cstddef>
#include <functional>

namespace linden {

struct WorldSegment {
    glm::dvec3 from;
    glm::dvec3 to;
    float width;
    /// That of the segment that carries the branch on; its own at a tip.
    float endWidth;
    float color;
    /// At `to`.
    double reach;
    /// Nothing carries the branch on.
    bool tip;
};

struct WorldShape {
    glm::dvec3 position;
    glm::dmat3 rotation;
    float size;
    float color;
    double reach;
    MeshId mesh;
};

/// These take time in proportion to `stats.segments`, or to `stats.shapes + stats.polygons`: check that first.
void forEachSegment(const Model& model, const std::function<void(const WorldSegment&)>& visit);
void forEachShape(const Model& model, const std::function<void(const WorldShape&)>& visit);

/// Where `inner` lies in the space that `outer` is placed in.
Placement compose(const Placement& outer, const Placement& inner);

/// The memory that the model holds. Room that was reserved and never touched takes none.
std::size_t storedBytes(const Model& model);

} // namespace linden
