#include "turtle/sketch.hpp"

#include "growth/work_meter.hpp"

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

std::uint32_t Sketch::append(const Sketch& other, std::uint32_t joint, bool onAxis) {
    makeRoom(other.joints.size() - 1, other.shapes.size());
    const auto offset = static_cast<std::uint32_t>(joints.size() - 1);
    const auto moved = [&](std::uint32_t index) { return index == 0 ? joint : index + offset; };
    joints.resize(offset + other.joints.size());
    Joint* copy = joints.data() + offset;
    for (const Joint& original : std::span(other.joints).subspan(1)) {
        const std::uint32_t parent = moved(original.parent);
        // Tips come at random, so a branch here would often be mispredicted.
        const std::uint32_t next = std::min(original.next + offset, noJoint);
        *++copy = Joint{original.position, original.reach, original.width, original.color, parent, original.kind, next};
    }
    for (Shape shape : other.shapes) {
        shape.joint = moved(shape.joint);
        shapes.push_back(shape);
    }
    other.leads.forEach(onAxis, [&](Leads::Lead lead, bool axial) {
        link(joint, {lead.width, lead.joint + offset}, axial);
    });
    return offset;
}

Part Sketch::toPart() && {
    return {trimmed(std::move(joints)), trimmed(std::move(shapes)), std::move(placements)};
}

} // namespace linden
