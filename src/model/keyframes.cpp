#include "model/keyframes.hpp"

#include "base/cancel.hpp"
#include "model/clusters.hpp"

#include <glm/common.hpp>

#include <bit>
#include <cassert>

namespace linden {
namespace {

constexpr std::uint32_t unmatched = UINT32_MAX;

bool isPolygonMesh(MeshId mesh) {
    return mesh >= firstPolygonMesh && mesh < firstOwnMesh;
}

/// Where each of the earlier things goes in a list that starts with the later ones: to the one with its id, if they
/// are `alike(earlier, later)`, and else to a new place at the end.
template <class Alike>
std::vector<std::uint32_t> matchIds(std::span<const ThingId> earlier, std::span<const ThingId> later, Alike alike) {
    // Open addressing. Ids are hashes already.
    std::vector<std::uint32_t> table(std::bit_ceil(2 * later.size() + 1), unmatched);
    const auto slotOf = [&](ThingId id) -> std::uint32_t& {
        std::size_t slot = id & (table.size() - 1);
        while (table[slot] != unmatched && later[table[slot]] != id) {
            slot = (slot + 1) & (table.size() - 1);
        }
        return table[slot];
    };
    for (std::uint32_t index = 0; index < later.size(); ++index) {
        slotOf(later[index]) = index;
    }
    std::vector<bool> taken(later.size());
    std::vector<std::uint32_t> places(earlier.size());
    auto next = static_cast<std::uint32_t>(later.size());
    for (std::uint32_t index = 0; index < earlier.size(); ++index) {
        const std::uint32_t found = slotOf(earlier[index]);
        const bool matches = found != unmatched && !taken[found] && alike(index, found);
        places[index] = matches ? found : next++;
        if (matches) {
            taken[found] = true;
        }
    }
    return places;
}

std::size_t lengthWith(std::size_t later, std::span<const std::uint32_t> places) {
    return places.empty() ? later : std::max<std::size_t>(later, std::ranges::max(places) + 1);
}

/// One stage in the common order.
struct Keyframe {
    Part part;
    std::vector<bool> hasJoint;
    std::vector<bool> hasShape;
};

/// Gives the stage a joint of the other one, with no length. It must have the parent already.
void collapseJoint(Part& part, const Part& other, std::uint32_t index, float tipTaper) {
    Joint joint = other.joints[index];
    const Joint& parent = part.joints[joint.parent];
    joint.position = parent.position;
    joint.reach = parent.reach;
    // What carries a branch on starts as wide as that ends.
    const bool carriesOn = other.joints[joint.parent].next == index;
    const float endWidth = parent.next != noJoint && parent.next != index ? part.joints[parent.next].width
                           : parent.next == index                         ? parent.width
                                                                          : parent.width * tipTaper;
    const bool forked = parent.next != noJoint && other.joints[joint.parent].next != parent.next &&
                        other.joints[parent.next].parent == joint.parent;
    joint.width = carriesOn && !forked ? endWidth : 0;
    part.joints[index] = joint;
}

void collapseShapes(Keyframe& stage, const Keyframe& other) {
    for (std::size_t index = 0; index < stage.hasShape.size(); ++index) {
        if (!stage.hasShape[index]) {
            Shape shape = other.part.shapes[index];
            const Joint& here = stage.part.joints[shape.joint];
            const Joint& there = other.part.joints[shape.joint];
            const bool stays = stage.hasJoint[shape.joint];
            shape.position = here.position + (stays ? shape.position - there.position : glm::vec3{0});
            shape.reach = here.reach + (stays ? shape.reach - there.reach : 0);
            shape.size = 0;
            stage.part.shapes[index] = shape;
        }
    }
}

class Morpher {
public:
    Morpher(const Model& earlier, const Model& later) : earlier_(earlier), later_(later) {
        const Part& from = earlier.root();
        const Part& to = later.root();
        joints_ = matchIds(std::span(from.jointIds).subspan(1), to.jointIds, [&](std::uint32_t a, std::uint32_t b) {
            return b > 0 && from.joints[a + 1].kind == to.joints[b].kind;
        });
        joints_.insert(joints_.begin(), 0);
        shapes_ = matchIds(from.shapeIds, to.shapeIds, [&](std::uint32_t a, std::uint32_t b) {
            return sameMesh(from.shapes[a].mesh, to.shapes[b].mesh);
        });
    }

    Model run(float tipTaper, const std::stop_token& stop) && {
        Model model{
            .polygons = later_.polygons, .ownShapes = later_.ownShapes, .stats = later_.stats, .extent = later_.extent};
        Keyframe last = laterStage();
        Keyframe first = earlierStage(last, model.polygons);
        throwIfStopped(stop);
        // In each stage's own order, where a parent comes first.
        for (std::uint32_t index = 1; index < later_.root().joints.size(); ++index) {
            if (!first.hasJoint[index]) {
                collapseJoint(first.part, last.part, index, tipTaper);
            }
        }
        for (const std::uint32_t index : joints_) {
            if (!last.hasJoint[index]) {
                collapseJoint(last.part, first.part, index, tipTaper);
            }
        }
        collapseShapes(first, last);
        collapseShapes(last, first);

        model.parts.push_back(fullerOf(first, last));
        if (earlier_.extent) {
            const Box box = later_.extent.value_or(*earlier_.extent);
            model.extent = {glm::min(box.min, earlier_.extent->min), glm::max(box.max, earlier_.extent->max)};
        }
        model.reach = std::max(earlier_.reach, later_.reach);
        model.width = later_.width;
        model.flat = earlier_.flat && later_.flat;
        model.branches = earlier_.branches || later_.branches;
        model.setsColors = later_.setsColors;
        model.colorsAreLight = later_.colorsAreLight;
        buildClusters(model, 1, stop);
        for (Keyframe* stage : {&first, &last}) {
            Model keyframe{.polygons = model.polygons, .ownShapes = model.ownShapes};
            keyframe.parts.push_back(std::move(stage->part));
            buildClusters(keyframe, 1, stop);
            model.keyframes.push_back(std::move(keyframe.parts.front()));
        }
        return model;
    }

private:
    /// A polygon keeps its later outline throughout.
    [[nodiscard]] bool sameMesh(MeshId from, MeshId to) const {
        if (!isPolygonMesh(from) || !isPolygonMesh(to)) {
            return from == to;
        }
        return earlier_.polygons[from - firstPolygonMesh].vertices.size() ==
               later_.polygons[to - firstPolygonMesh].vertices.size();
    }

    [[nodiscard]] Keyframe laterStage() const {
        const Part& part = later_.root();
        Keyframe stage{
            {part.joints, part.shapes}, std::vector(part.joints.size(), true), std::vector(part.shapes.size(), true)};
        stage.hasJoint.resize(lengthWith(part.joints.size(), joints_));
        stage.hasShape.resize(lengthWith(part.shapes.size(), shapes_));
        stage.part.joints.resize(stage.hasJoint.size(), Joint{});
        stage.part.shapes.resize(stage.hasShape.size(), Shape{});
        return stage;
    }

    /// Adds the outlines of the polygons that only it has.
    [[nodiscard]] Keyframe earlierStage(const Keyframe& last, std::vector<PolygonMesh>& polygons) const {
        const Part& part = earlier_.root();
        Keyframe stage{{}, std::vector(last.hasJoint.size(), false), std::vector(last.hasShape.size(), false)};
        stage.part.joints.resize(stage.hasJoint.size(), Joint{});
        stage.part.shapes.resize(stage.hasShape.size(), Shape{});
        const auto placeOf = [&](std::uint32_t joint) { return joint == noJoint ? noJoint : joints_[joint]; };
        for (std::size_t index = 0; index < part.joints.size(); ++index) {
            Joint joint = part.joints[index];
            joint.parent = placeOf(joint.parent);
            joint.next = placeOf(joint.next);
            stage.part.joints[joints_[index]] = joint;
            stage.hasJoint[joints_[index]] = true;
        }
        const auto meshShift = static_cast<MeshId>(polygons.size());
        polygons.insert(polygons.end(), earlier_.polygons.begin(), earlier_.polygons.end());
        for (std::size_t index = 0; index < part.shapes.size(); ++index) {
            Shape shape = part.shapes[index];
            shape.joint = joints_[shape.joint];
            shape.mesh += isPolygonMesh(shape.mesh) ? meshShift : 0;
            stage.part.shapes[shapes_[index]] = shape;
            stage.hasShape[shapes_[index]] = true;
        }
        return stage;
    }

    /// The geometry that levels of detail are chosen for.
    [[nodiscard]] Part fullerOf(const Keyframe& first, const Keyframe& last) const {
        Part part{last.part.joints, last.part.shapes};
        for (std::size_t index = later_.root().joints.size(); index < part.joints.size(); ++index) {
            part.joints[index] = first.part.joints[index];
        }
        for (std::size_t index = 0; index < part.shapes.size(); ++index) {
            const Shape& earlier = first.part.shapes[index];
            Shape& shape = part.shapes[index];
            shape.position = last.hasShape[index] ? shape.position : earlier.position;
            shape.size = std::max(shape.size, earlier.size);
        }
        if (!earlier_.root().foliageIndices.empty() || !later_.root().foliageIndices.empty()) {
            part.foliageIndices = later_.root().foliageIndices;
            part.foliageIndices.resize(part.shapes.size());
            for (std::uint32_t index = 0; index < shapes_.size(); ++index) {
                part.foliageIndices[shapes_[index]] = earlier_.root().foliageIndex(index);
            }
        }
        return part;
    }

    const Model& earlier_;
    const Model& later_;
    /// The places of the earlier stage's things.
    std::vector<std::uint32_t> joints_;
    std::vector<std::uint32_t> shapes_;
};

} // namespace

Model morphBetween(const Model& earlier, const Model& later, float tipTaper, const std::stop_token& stop) {
    assert(earlier.root().jointIds.size() == earlier.root().joints.size());
    assert(later.root().jointIds.size() == later.root().joints.size());
    return Morpher(earlier, later).run(tipTaper, stop);
}

} // namespace linden
