#include "model/walk.hpp"

namespace linden {
namespace {

/// Calls `visit(part, where, first, last)` for each run of a part's own things between its placements.
template <class Count, class Visit>
void walkRuns(const Model& model, Count count, std::uint32_t Placement::*before, Visit visit) {
    std::vector<bool> holdsAny;
    for (const Part& part : model.parts) {
        bool any = count(part) > 0;
        for (const Placement& placement : part.placements) {
            any = any || holdsAny[placement.part];
        }
        holdsAny.push_back(any);
    }
    const auto walk = [&](const auto& self, const Placement& where) -> void {
        const Part& part = model.parts[where.part];
        std::size_t done = 0;
        for (const Placement& placement : part.placements) {
            if (holdsAny[placement.part]) {
                visit(part, where, done, placement.*before);
                done = placement.*before;
                self(self, compose(where, placement));
            }
        }
        visit(part, where, done, count(part));
    };
    if (!model.parts.empty()) {
        walk(walk, Placement{.part = static_cast<std::uint32_t>(model.parts.size() - 1)});
    }
}

template <class Vector>
std::size_t bytesOf(const Vector& vector) {
    return vector.size() * sizeof(typename Vector::value_type);
}

} // namespace

Placement compose(const Placement& outer, const Placement& inner) {
    Placement result = inner;
    result.rotation = outer.rotation * inner.rotation;
    result.origin = outer.origin + outer.rotation * inner.origin;
    result.reach += outer.reach;
    result.colorShift += outer.colorShift;
    return result;
}

void forEachSegment(const Model& model, const std::function<void(const WorldSegment&)>& visit) {
    const auto count = [](const Part& part) { return part.joints.size() > 1 ? part.joints.size() : 0; };
    const auto visitRun = [&](const Part& part, const Placement& where, std::size_t first, std::size_t last) {
        const auto world = [&](const Joint& at) { return where.origin + where.rotation * glm::dvec3(at.position); };
        for (std::size_t index = first; index < last; ++index) {
            const Joint& joint = part.joints[index];
            if (joint.kind == JointKind::Segment) {
                const bool tip = joint.next == noJoint;
                visit({world(part.joints[joint.parent]), world(joint), joint.width,
                       tip ? joint.width : part.joints[joint.next].width, joint.color + where.colorShift,
                       joint.reach + where.reach, tip});
            }
        }
    };
    walkRuns(model, count, &Placement::jointsBefore, visitRun);
}

void forEachShape(const Model& model, const std::function<void(const WorldShape&)>& visit) {
    const auto count = [](const Part& part) { return part.shapes.size(); };
    const auto visitRun = [&](const Part& part, const Placement& where, std::size_t first, std::size_t last) {
        for (std::size_t index = first; index < last; ++index) {
            const Shape& shape = part.shapes[index];
            visit({where.origin + where.rotation * glm::dvec3(shape.position),
                   where.rotation * glm::dmat3(glm::mat3_cast(shape.rotation)), shape.size,
                   shape.color + where.colorShift, shape.reach + where.reach, shape.mesh});
        }
    };
    walkRuns(model, count, &Placement::shapesBefore, visitRun);
}

std::size_t storedBytes(const Model& model) {
    std::size_t bytes = bytesOf(model.parts) + bytesOf(model.polygons);
    for (const Part& part : model.parts) {
        bytes += bytesOf(part.joints) + bytesOf(part.shapes) + bytesOf(part.placements);
        for (const ClusterTree* tree : {&part.jointClusters, &part.shapeClusters, &part.placementClusters}) {
            for (const auto& level : tree->levels) {
                bytes += bytesOf(level);
            }
        }
    }
    for (const PolygonMesh& mesh : model.polygons) {
        bytes += bytesOf(mesh.vertices) + bytesOf(mesh.triangles);
    }
    return bytes;
}

} // namespace linden
