#pragma once

#include "render/lod/splat_sampler.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/material.hpp"

#include <array>

namespace linden {

/// Turns a record that was baked of a morphing model into a pair, one for each of its keyframes. The vertex shaders
/// interpolate between the two.
class RecordMorph {
public:
    /// What the records stand for.
    struct Subject {
        ItemList list = ItemList::Joints;
        /// In the list's ClusterTree; -1 for a single segment or shape.
        int level = -1;
        std::uint32_t index = 0;

        bool operator==(const Subject&) const = default;
    };

    /// `scale` is from the model's units to the records'.
    RecordMorph(const Model& model, TubeStyle tubes, float scale) : model_(model), tubes_(tubes), scale_(scale) {}

    /// Of a cluster of the model.
    [[nodiscard]] Subject subjectOf(const Cluster& cluster) const;
    /// Says what the next records stand for, and the SplatItems after the `sampled` ones that there are already.
    void begin(Subject subject, std::size_t sampled);

    template <class Record>
    std::array<Record, 2> pairOf(const Record& record) {
        select(begun_);
        return {at(0, record), at(1, record)};
    }
    std::vector<SplatRecord> pairsOf(const SplatSets& sets);

private:
    void select(Subject subject);

    [[nodiscard]] SwollenRecord at(std::size_t keyframe, SwollenRecord record) const;
    [[nodiscard]] LeafRecord at(std::size_t keyframe, LeafRecord record) const;
    [[nodiscard]] SegmentRecord at(std::size_t keyframe, SegmentRecord record) const;
    [[nodiscard]] CylinderRecord at(std::size_t keyframe, CylinderRecord record) const;
    [[nodiscard]] ShapeRecord at(std::size_t keyframe, ShapeRecord record) const;
    [[nodiscard]] OwnShapeRecord at(std::size_t keyframe, OwnShapeRecord record) const;
    [[nodiscard]] TriangleRecord at(std::size_t keyframe, TriangleRecord record) const;
    [[nodiscard]] SplatRecord at(std::size_t keyframe, SplatRecord record) const;

    /// The subject in one part. Only a segment has an axis; the rest have their size in both radii.
    struct Pose {
        glm::vec3 origin{0};
        glm::vec3 axis{0};
        glm::vec2 radii{0};
        glm::vec2 reaches{0};
        glm::quat rotation{1, 0, 0, 0};
        float color = 0;
    };

    [[nodiscard]] Pose poseIn(const Part& part) const;
    /// The share of the way along the segment at which a point of the baked records lies.
    [[nodiscard]] float shareAlong(glm::vec3 point) const;
    /// The factor on a size.
    [[nodiscard]] float growthIn(const Pose& pose) const;
    [[nodiscard]] glm::quat turnIn(const Pose& pose) const;
    void move(const Pose& pose, glm::vec3& point, float& radius, float& reach) const;

    const Model& model_;
    TubeStyle tubes_;
    float scale_;
    Subject begun_;
    /// One for each SplatItem before those of `begun_`.
    std::vector<Subject> sampled_;
    /// What the poses are of. At first it is the origin, which is no segment.
    Subject subject_;
    Pose baked_;
    std::array<Pose, 2> poses_;
};

} // namespace linden
