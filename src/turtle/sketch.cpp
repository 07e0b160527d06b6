#include "turtle/sketch.hpp"

#include "base/lanes.hpp"
#include "growth/work_meter.hpp"

#include <bit>

namespace linden {
namespace {

template <class T>
void growTo(BulkVector<T>& list, std::size_t wanted, std::size_t most) {
    if (wanted > most) {
        throw OverLimit{};
    }
    if (wanted > list.capacity()) {
        list.reserve(std::min(most, std::max(wanted, 2 * list.capacity())));
    }
}

/// The unused end of a large block was never touched, so it takes no memory and is not worth a copy.
template <class T>
BulkVector<T> trimmed(BulkVector<T> list) {
    if (list.size() < 65536) {
        list.shrink_to_fit();
    }
    return list;
}

} // namespace

void Tally::add(const Tally& other) {
    modules += other.modules;
    segments += other.segments;
    shapes += other.shapes;
    polygons += other.polygons;
    if ((modules | segments | shapes | polygons) >> 63U != 0) {
        throw OverLimit{};
    }
    length += other.length;
    reach = std::max(reach, other.reach);
    branches = branches || other.branches;
    bounds.add(other.bounds);
    shapeBounds.add(other.shapeBounds);
}

Sketch::Sketch(std::uint64_t mostBytes) : mostBytes_(mostBytes) {
    clear();
}

void Sketch::clear() {
    joints.assign(1, Joint{glm::vec3{0}, 0, 0, 0, noJoint, JointKind::Move, noJoint});
    shapes.clear();
    placements.clear();
    sequels.clear();
    leads = {};
}

void Sketch::reserve(double jointCount, double shapeCount) {
    const auto most = static_cast<double>(mostBytes_);
    joints.reserve(static_cast<std::size_t>(std::min({jointCount, most / sizeof(Joint), double{noJoint}})));
    shapes.reserve(static_cast<std::size_t>(std::min(shapeCount, most / sizeof(Shape))));
}

void Sketch::makeRoom(std::size_t moreJoints, std::size_t moreShapes) {
    const auto roomBeside = [&](std::uint64_t bytes) { return mostBytes_ - std::min(mostBytes_, bytes); };
    growTo(joints, joints.size() + moreJoints,
           std::min<std::size_t>(noJoint, roomBeside(shapes.size() * sizeof(Shape)) / sizeof(Joint)));
    growTo(shapes, shapes.size() + moreShapes,
           std::min<std::size_t>(noJoint, roomBeside(joints.size() * sizeof(Joint)) / sizeof(Shape)));
}

void Sketch::addShape(const Shape& shape) {
    if (shapes.size() == shapes.capacity()) {
        makeRoom(0, 1);
    }
    shapes.push_back(shape);
}

void Sketch::addStub(std::uint32_t parent, float width, bool onAxis) {
    const Joint from = joints[parent];
    const std::uint32_t stub =
        addJoint(Joint{from.position, from.reach, width, from.color, parent, JointKind::Stub, noJoint});
    link(parent, {width, stub}, onAxis);
}

bool Sketch::hasRoomFor(const Sketch& other) const {
    return joints.size() + other.joints.size() - 1 <= joints.capacity() &&
           shapes.size() + other.shapes.size() <= shapes.capacity();
}

Sketch::Gap Sketch::makeGap(const Sketch& other, std::uint32_t origin) {
    makeRoom(other.joints.size() - 1, other.shapes.size());
    const Gap gap{origin, static_cast<std::uint32_t>(joints.size() - 1), joints.data() + joints.size(),
                  shapes.data() + shapes.size(), other.leads};
    joints.resize(joints.size() + other.joints.size() - 1);
    shapes.resize(shapes.size() + other.shapes.size());
    return gap;
}

void Sketch::Gap::fill(const Sketch& other) const {
    // A copy, which the compiler knows that no store can change.
    const Gap gap = *this;
    // Tips come at random, so a branch here would often be mispredicted.
    const auto nextOf = [&gap](const Joint& joint) { return std::min(joint.next + gap.offset, noJoint); };
    const std::span<const Joint> originals = std::span(other.joints).subspan(1);
    if (originals.size() < 1024) {
        std::ranges::transform(originals, gap.joints, [&](Joint joint) {
            joint.parent = gap.jointOf(joint.parent);
            joint.next = nextOf(joint);
            return joint;
        });
    } else {
        static_assert(std::endian::native == std::endian::little && offsetof(Joint, next) == 28);
        auto* to = reinterpret_cast<Words*>(gap.joints);
        for (const Joint& joint : originals) {
            const Words links{gap.jointOf(joint.parent) | static_cast<std::uint32_t>(joint.kind) << 30U, nextOf(joint)};
            storePastCache(to++, loadLanes<Words>(&joint));
            storePastCache(to++, __builtin_shufflevector(loadLanes<Words>(&joint.width), links, 0, 1, 4, 5));
        }
        finishStores();
    }
    std::ranges::transform(other.shapes, gap.shapes, [&gap](Shape shape) {
        shape.joint = gap.jointOf(shape.joint);
        return shape;
    });
}

void Sketch::linkFilled(const Gap& gap, bool onAxis) {
    gap.leads.forEach(onAxis, [&](Leads::Lead lead, bool axial) {
        link(gap.origin, {lead.width, lead.joint + gap.offset}, axial);
    });
}

std::uint32_t Sketch::append(const Sketch& other, std::uint32_t joint, bool onAxis) {
    const Gap gap = makeGap(other, joint);
    gap.fill(other);
    linkFilled(gap, onAxis);
    return gap.offset;
}

Part Sketch::toPart() && {
    return {trimmed(std::move(joints)), trimmed(std::move(shapes)), std::move(placements)};
}

} // namespace linden
