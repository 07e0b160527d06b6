// A specimen with its instancing flattened, without wind and at its growth stage, with each segment linked to its
// parent.
#pragma once

#include "formats/export/export_job.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/motion.hpp"
#include "scene/palette.hpp"
#include "scene/scene.hpp"
#include "scene/tube.hpp"

namespace linden {

inline constexpr std::uint32_t noStem = UINT32_MAX;

/// One use of a segment. Stems are in drawing order, so a parent comes first.
struct Stem {
    std::uint32_t frame = 0;
    std::uint32_t joint = 0;
    /// The one that ends where this starts, with no move between them.
    std::uint32_t parent = noStem;
    /// The child that carries the branch on.
    std::uint32_t next = noStem;
};

/// A cross-section of a stem, in its model's space.
struct CrossSection {
    glm::dvec3 position{0};
    glm::dvec3 tangent{0, 1, 0};
    /// With the flare.
    double radius = 0;
    double flare = 0;
    /// How fast the radius grows along the tangent.
    double slope = 0;
    glm::vec3 color{0};
    /// From 0 at the root to 1 at the farthest tip.
    float reachShare = 0;
};

/// A stem's surface, and what it takes to place it.
struct PlacedTube {
    Tube tube;
    const PartFrame* frame = nullptr;
    double startReach = 0;
    double endReach = 0;
    float colorIndex = 0;

    [[nodiscard]] double length() const {
        return glm::distance(glm::dvec3(tube.start.position), glm::dvec3(tube.end.position));
    }
};

/// A leaf, a ball or a polygon, in its model's space.
struct SkeletonShape {
    glm::dvec3 origin{0};
    glm::dmat3 rotation{1};
    double size = 0;
    glm::vec3 color{0};
    MeshId mesh = 0;
    /// A stable random number from 0 to 1, which decides whether simplification keeps it.
    double random = 0;
    float reachShare = 0;
    /// The one that it grows from, if any.
    std::uint32_t stem = noStem;
};

class Skeleton {
public:
    /// What one segment or shape takes, with its share of a frame.
    static constexpr double bytesPerElement = 32;

    /// The planting, an index for Scene::plant, seeds the variation of its leaves. It takes a step of the job for each
    /// segment.
    Skeleton(const Scene& scene, std::size_t planting, ExportJob& job);

    const Model& model;
    const Material& material;
    const Palette palette;

    [[nodiscard]] const std::vector<Stem>& stems() const { return stems_; }
    [[nodiscard]] bool startsBranch(std::uint32_t stem) const {
        return stems_[stem].parent == noStem || stems_[stems_[stem].parent].next != stem;
    }
    [[nodiscard]] PlacedTube tubeOf(std::uint32_t stem) const;
    [[nodiscard]] CrossSection sectionAt(const PlacedTube& placed, float along) const;
    /// Appends the cross-sections after the tube's start that approximate it within `tolerance`.
    void trace(const PlacedTube& placed, double tolerance, std::vector<CrossSection>& sections) const;

    /// Leaves out what has fallen or has yet to unfold.
    void forEachPlacedShape(const std::function<void(const SkeletonShape&)>& visit) const;

private:
    class Builder;

    [[nodiscard]] glm::vec3 solidColor(const glm::dvec3& point, float colorIndex, double reach) const {
        return palette.solid({colorIndex, reach, point - middle_});
    }

    [[nodiscard]] float shareOf(double reach) const {
        return model.reach > 0 ? static_cast<float>(reach / model.reach) : 0;
    }

    GrowthFront growth_;
    glm::dvec3 middle_;
    std::vector<PartFrame> frames_;
    std::vector<Stem> stems_;
    /// For each shape of each frame, the stem that it grows from.
    std::vector<std::uint32_t> shapeStems_;
};

/// The skeletons of the specimens that are planted.
class Skeletons {
public:
    /// Takes the job's progress to `until`.
    Skeletons(ExportJob& job, double until);

    /// Empty for a specimen that stands nowhere.
    std::vector<std::optional<Skeleton>> bySpecimen;

    [[nodiscard]] const Skeleton& of(const Planting& planting) const { return *bySpecimen[planting.specimen]; }

    /// How many segments and shapes they would hold. It is quick at any size, so ask before making them.
    static double elementsIn(const Scene& scene);
};

} // namespace linden
