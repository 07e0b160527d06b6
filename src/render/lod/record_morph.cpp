#include "render/lod/record_morph.hpp"

#include "scene/fork.hpp"

#include <bit>
#include <functional>
#include <utility>

namespace linden {
namespace {

float ratioOr(float value, float whole, float fallback) {
    return whole > 0 ? value / whole : fallback;
}

/// Of the upper half of a float.
std::uint16_t scaledHalf(std::uint16_t half, float factor) {
    const float value = std::bit_cast<float>(std::uint32_t{half} << 16U) * factor;
    return static_cast<std::uint16_t>((std::bit_cast<std::uint32_t>(value) + 0x8000U) >> 16U);
}

} // namespace

RecordMorph::Subject RecordMorph::subjectOf(const Cluster& cluster) const {
    for (const ItemList list : {ItemList::Joints, ItemList::Shapes}) {
        const auto& levels = treeOf(model_.root(), list).levels;
        for (std::size_t level = 0; level < levels.size(); ++level) {
            const Cluster* const first = levels[level].data();
            if (std::less_equal()(first, &cluster) && std::less()(&cluster, first + levels[level].size())) {
                return {list, static_cast<int>(level), static_cast<std::uint32_t>(&cluster - first)};
            }
        }
    }
    return {ItemList::PlacedPart, 0};
}

RecordMorph::Pose RecordMorph::poseIn(const Part& part) const {
    if (subject_.level >= 0) {
        const Cluster& cluster = subject_.list == ItemList::PlacedPart
                                     ? part.whole
                                     : treeOf(part, subject_.list).levels[subject_.level][subject_.index];
        // A cluster's splat has the area of what it holds, but no more than its disc.
        const float side =
            std::max(cluster.radius, 0.0F) * std::sqrt(1 - std::exp(-cluster.tubeCover - cluster.shapeCover));
        return {
            .origin = cluster.centre * scale_, .radii = glm::vec2(side * scale_), .reaches = glm::vec2(cluster.reach)};
    }
    if (subject_.list == ItemList::Shapes) {
        const Shape& shape = part.shapes[subject_.index];
        return {shape.position * scale_, {}, glm::vec2(shape.size * scale_), glm::vec2(shape.reach), shape.rotation};
    }
    const Joint& tip = part.joints[subject_.index];
    const Joint& base = part.joints[tip.parent];
    return {.origin = base.position * scale_,
            .axis = (tip.position - base.position) * scale_,
            .radii = glm::vec2(tip.width / 2, endRadius(part, tip, tubes_)) * scale_,
            .reaches = {base.reach, tip.reach},
            .color = tip.color};
}

void RecordMorph::begin(Subject subject, std::size_t sampled) {
    sampled_.resize(sampled, begun_);
    begun_ = subject;
}

std::vector<SplatRecord> RecordMorph::pairsOf(const SplatSets& sets) {
    std::vector<SplatRecord> pairs;
    pairs.reserve(2 * sets.records.size());
    for (std::size_t i = 0; i < sets.records.size(); ++i) {
        select(sets.items[i] < sampled_.size() ? sampled_[sets.items[i]] : begun_);
        pairs.insert(pairs.end(), {at(0, sets.records[i]), at(1, sets.records[i])});
    }
    return pairs;
}

void RecordMorph::select(Subject subject) {
    if (std::exchange(subject_, subject) == subject) {
        return;
    }
    baked_ = poseIn(model_.root());
    poses_ = {poseIn(model_.keyframes[0]), poseIn(model_.keyframes[1])};
}

float RecordMorph::shareAlong(glm::vec3 point) const {
    return std::clamp(ratioOr(glm::dot(point - baked_.origin, baked_.axis), glm::dot(baked_.axis, baked_.axis), 0),
                      0.0F, 1.0F);
}

float RecordMorph::growthIn(const Pose& pose) const {
    return ratioOr(pose.radii.x, baked_.radii.x, 0);
}

glm::quat RecordMorph::turnIn(const Pose& pose) const {
    const glm::quat turn = pose.rotation * glm::conjugate(baked_.rotation);
    return turn.w < 0 ? -turn : turn;
}

void RecordMorph::move(const Pose& pose, glm::vec3& point, float& radius, float& reach) const {
    const float along = shareAlong(point);
    const glm::vec3 bow = point - baked_.origin - baked_.axis * along;
    point = pose.origin + pose.axis * along + bow * ratioOr(glm::length(pose.axis), glm::length(baked_.axis), 0);
    radius = glm::mix(pose.radii.x, pose.radii.y, along);
    reach = glm::mix(pose.reaches.x, pose.reaches.y, along);
}

SegmentRecord RecordMorph::at(std::size_t keyframe, SegmentRecord record) const {
    const Pose& pose = poses_.at(keyframe);
    if (subject_.level >= 0) {
        record.start = record.end = pose.origin;
        record.endRadius *= growthIn(pose);
        record.linesRadius = std::max(record.linesRadius * growthIn(pose), 1e-30F);
        return record;
    }
    move(pose, record.start, record.startRadius, record.startReach);
    move(pose, record.end, record.endRadius, record.endReach);
    record.colorIndex = pose.color;
    return record;
}

CylinderRecord RecordMorph::at(std::size_t keyframe, CylinderRecord record) const {
    const Pose& pose = poses_.at(keyframe);
    for (CylinderRecord::Ring* ring : {&record.start, &record.end}) {
        move(pose, ring->centre, ring->radius, ring->reach);
    }
    record.colorIndex = pose.color;
    return record;
}

SwollenRecord RecordMorph::at(std::size_t keyframe, SwollenRecord record) const {
    record.cylinder = at(keyframe, record.cylinder);
    if (record.collarLength == 0) {
        return record;
    }
    if (const std::optional<Fork> fork = forkOf(model_.keyframes[keyframe], subject_.index)) {
        record.parent = {fork->parent.position * scale_, fork->parent.radius * scale_, record.parent.tangent,
                         fork->parentReach};
        record.branchRadius = fork->radius * scale_;
        record.forkReach = fork->reach;
        record.collarLength = fork->length;
    } else {
        record.branchRadius = record.collarLength = 0;
    }
    return record;
}

LeafRecord RecordMorph::at(std::size_t keyframe, LeafRecord record) const {
    record.shape = at(keyframe, record.shape);
    return record;
}

ShapeRecord RecordMorph::at(std::size_t keyframe, ShapeRecord record) const {
    const Pose& pose = poses_.at(keyframe);
    const glm::vec4 baked = record.rotation;
    const glm::quat rotation = turnIn(pose) * glm::quat(baked.w, baked.x, baked.y, baked.z);
    record.origin = pose.origin + turnIn(pose) * (record.origin - baked_.origin) * growthIn(pose);
    record.size *= growthIn(pose);
    record.rotation = {rotation.x, rotation.y, rotation.z, rotation.w};
    record.reach = pose.reaches.x;
    return record;
}

OwnShapeRecord RecordMorph::at(std::size_t keyframe, OwnShapeRecord record) const {
    const ShapeRecord posed = at(keyframe, ShapeRecord{record.origin, record.size, record.rotation, record.reach});
    record.origin = posed.origin;
    record.size = posed.size;
    record.rotation = posed.rotation;
    record.reach = posed.reach;
    return record;
}

TriangleRecord RecordMorph::at(std::size_t keyframe, TriangleRecord record) const {
    const Pose& pose = poses_.at(keyframe);
    for (glm::vec3* corner : {&record.first, &record.second, &record.third}) {
        *corner = turnIn(pose) * *corner * growthIn(pose);
    }
    record.origin = pose.origin;
    record.reach = pose.reaches.x;
    return record;
}

SplatRecord RecordMorph::at(std::size_t keyframe, SplatRecord record) const {
    const Pose& pose = poses_.at(keyframe);
    float longer = growthIn(pose);
    float wider = longer;
    if (subject_.level < 0 && subject_.list == ItemList::Joints) {
        longer = ratioOr(glm::length(pose.axis), glm::length(baked_.axis), 0);
        wider = ratioOr(pose.radii.x + pose.radii.y, baked_.radii.x + baked_.radii.y, 0);
        float radius = 0;
        move(pose, record.centre, radius, record.reach);
    } else {
        record.centre = pose.origin + turnIn(pose) * (record.centre - baked_.origin) * longer;
        record.reach = pose.reaches.x;
    }
    record.side = scaledHalf(record.side, std::sqrt(longer * wider));
    record.spread = scaledHalf(record.spread, longer);
    return record;
}

} // namespace linden
