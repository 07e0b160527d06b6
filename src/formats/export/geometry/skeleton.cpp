#include "formats/export/geometry/skeleton.hpp"

namespace linden {

/// Within a part, joints name their parents. Between parts nothing does, so a stem that starts a part or follows one
/// is matched, by its place and reach, with the stems on the turtle's way back to the root.
class Skeleton::Builder {
public:
    Builder(Skeleton& skeleton, ExportJob& job) : skeleton_(skeleton), stems_(skeleton.stems_), job_(job) {
        const Box box = skeleton.model.box();
        weldDistance_ = storedError * std::max(glm::length(box.min), glm::length(box.max));
        stems_.reserve(skeleton.model.stats.segments);
        predecessors_.reserve(skeleton.model.stats.segments);
    }

    /// `from` is the last stem on the way to the frame.
    void walk(const PartFrame& frame, std::uint32_t from) {
        const Part& part = *frame.part;
        const auto frameIndex = static_cast<std::uint32_t>(skeleton_.frames_.size());
        const auto isSegment = [](const Joint& joint) { return joint.kind == JointKind::Segment; };
        if (!part.shapes.empty() || std::ranges::any_of(part.joints, isSegment)) {
            skeleton_.frames_.push_back(frame);
        }
        std::vector<std::uint32_t> stemAt(part.joints.size(), noStem);
        std::vector<std::uint32_t> lastStemAt(part.joints.size(), from);
        const std::size_t firstShape = skeleton_.shapeStems_.size();
        skeleton_.shapeStems_.resize(firstShape + part.shapes.size());
        std::uint32_t joint = 0;
        const auto addStemsBefore = [&](std::size_t end) {
            for (; joint < end; ++joint) {
                if (isSegment(part.joints[joint])) {
                    stemAt[joint] = add(frameIndex, joint, stemAt[part.joints[joint].parent]);
                }
                if (joint > 0) {
                    lastStemAt[joint] = stemAt[joint] != noStem ? stemAt[joint] : lastStemAt[part.joints[joint].parent];
                }
            }
        };
        for (std::uint32_t index = 0; index < part.placements.size(); ++index) {
            const Placement& placement = part.placements[index];
            addStemsBefore(placement.jointsBefore);
            if (skeleton_.model.parts[placement.part].whole.radius >= 0) {
                walk(frame.enter(skeleton_.model, index), lastStemAt[placement.joint]);
            }
        }
        addStemsBefore(part.joints.size());
        for (std::size_t index = 0; index < part.shapes.size(); ++index) {
            skeleton_.shapeStems_[firstShape + index] = lastStemAt[part.shapes[index].joint];
        }
    }

private:
    /// The share of a place or a reach that a few roundings to a float can lose.
    static constexpr double storedError = 1e-6;

    [[nodiscard]] const PartFrame& frameOf(std::uint32_t stem) const { return skeleton_.frames_[stems_[stem].frame]; }
    [[nodiscard]] const Joint& jointOf(std::uint32_t stem) const {
        return frameOf(stem).part->joints[stems_[stem].joint];
    }
    [[nodiscard]] double reachOf(std::uint32_t stem) const { return frameOf(stem).reach + jointOf(stem).reach; }

    std::uint32_t add(std::uint32_t frameIndex, std::uint32_t joint, std::uint32_t parent) {
        job_.step();
        const PartFrame& frame = skeleton_.frames_[frameIndex];
        const Joint& tip = frame.part->joints[joint];
        const Joint& base = frame.part->joints[tip.parent];
        const double reach = frame.reach + base.reach;
        if (!skeleton_.growth_.reached(reach)) {
            return noStem;
        }
        const auto stem = static_cast<std::uint32_t>(stems_.size());
        std::uint32_t before = parent;
        bool carriesOn = base.next == joint;
        if (parent == noStem) {
            before = stem == 0 ? noStem : stem - 1;
            while (before != noStem && reachOf(before) > reach * (1 + storedError)) {
                before = predecessors_[before];
            }
            parent = endingAt(frame.place(base.position), reach, before);
            if (parent != noStem) {
                const Joint& successor = frameOf(parent).part->joints[jointOf(parent).next];
                carriesOn = successor.kind == JointKind::Stub && successor.width == tip.width;
                before = parent;
            }
        }
        if (parent != noStem && carriesOn) {
            stems_[parent].next = stem;
        }
        stems_.push_back({frameIndex, joint, parent});
        predecessors_.push_back(before);
        return stem;
    }

    [[nodiscard]] std::uint32_t endingAt(const glm::dvec3& point, double reach, std::uint32_t stem) const {
        constexpr int maxCandidates = 256;
        std::uint32_t nearest = noStem;
        double least = weldDistance_;
        for (int i = 0; i < maxCandidates && stem != noStem && reachOf(stem) >= reach * (1 - storedError); ++i) {
            const double distance = glm::distance(frameOf(stem).place(jointOf(stem).position), point);
            if (distance < least && jointOf(stem).next != noJoint) {
                nearest = stem;
                least = distance;
            }
            stem = predecessors_[stem];
        }
        return nearest;
    }

    Skeleton& skeleton_;
    std::vector<Stem>& stems_;
    ExportJob& job_;
    double weldDistance_ = 0;
    /// For each stem, the one before it on the turtle's way there, whether or not they touch.
    std::vector<std::uint32_t> predecessors_;
};

Skeleton::Skeleton(const Scene& scene, std::size_t planting, ExportJob& job)
    : model(*scene.specimens[scene.plant(planting).specimen].model),
      material(scene.specimens[scene.plant(planting).specimen].material), palette(material, model, scene.season),
      growth_(model, scene.growth), middle_(middleOf(model.box())) {
    if (model.stats.segments >= noStem) {
        throw std::runtime_error("the model has too many segments to export; use fewer iterations");
    }
    Builder(*this, job).walk({.part = &model.root(), .key = seedKey(planting)}, noStem);
}

PlacedTube Skeleton::tubeOf(std::uint32_t stem) const {
    const PartFrame& frame = frames_[stems_[stem].frame];
    const Joint& tip = frame.part->joints[stems_[stem].joint];
    PlacedTube placed{linden::tubeOf(*frame.part, stems_[stem].joint, material.tubes), &frame,
                      frame.reach + frame.part->joints[tip.parent].reach, frame.reach + tip.reach,
                      tip.color + frame.colorShift};
    if (!growth_.complete()) {
        if (const float extension = growth_.extension(placed.startReach, placed.endReach); extension < 1) {
            placed.tube = {placed.tube.start, placed.tube.at(extension)};
            placed.endReach = glm::mix(placed.startReach, placed.endReach, double{extension});
        }
        placed.tube.start.radius *= growth_.thickness(placed.startReach);
        placed.tube.end.radius *= growth_.thickness(placed.endReach);
    }
    return placed;
}

CrossSection Skeleton::sectionAt(const PlacedTube& placed, float along) const {
    const Tube& tube = placed.tube;
    const TubeEnd at = along == 0 ? tube.start : (along == 1 ? tube.end : tube.at(along));
    const double reach = glm::mix(placed.startReach, placed.endReach, double{along});
    CrossSection section{placed.frame->place(at.position),
                         glm::normalize(placed.frame->rotation * glm::dvec3(at.tangent)), at.radius};
    section.color = solidColor(section.position, placed.colorIndex, reach);
    section.reachShare = shareOf(reach);
    if (material.tubes == TubeStyle::Wood) {
        section.flare = at.radius > 0 ? rootFlare(static_cast<float>(reach), at.radius) : 0;
        section.radius *= 1 + section.flare;
        section.slope = -section.flare / flareLength;
    } else if (const double length = placed.length(); length > 0) {
        section.slope = std::clamp((tube.end.radius - tube.start.radius) / length, -1.0, 1.0);
    }
    return section;
}

void Skeleton::trace(const PlacedTube& placed, double tolerance, std::vector<CrossSection>& sections) const {
    const Tube& tube = placed.tube;
    const glm::dvec3 chord = glm::dvec3(tube.end.position) - glm::dvec3(tube.start.position);
    const double length = glm::length(chord);
    const double bow = glm::distance(glm::dvec3(tube.start.tangent) * length, chord) +
                       glm::distance(glm::dvec3(tube.end.tangent) * length, chord);
    int pieces = 1 + static_cast<int>(std::min(std::sqrt(bow / (4 * tolerance)), 11.0));
    const bool flared = material.tubes == TubeStyle::Wood && tube.start.radius > tolerance &&
                        rootFlare(static_cast<float>(placed.startReach), tube.start.radius) > 0;
    // A blend of three colours or more has turns that two ends would miss.
    const bool blends = material.colorBy != ColorBy::Index && material.colors.size() > 2;
    pieces = std::max({pieces, flared ? 9 : 1, blends && length > 0 ? static_cast<int>(16 * length / model.reach) : 1});
    for (int piece = 1; piece <= pieces; ++piece) {
        const float along = static_cast<float>(piece) / static_cast<float>(pieces);
        sections.push_back(sectionAt(placed, flared ? along * along : along));
    }
}

void Skeleton::forEachPlacedShape(const std::function<void(const SkeletonShape&)>& visit) const {
    auto stem = shapeStems_.begin();
    for (const PartFrame& frame : frames_) {
        for (std::uint32_t index = 0; index < frame.part->shapes.size(); ++index) {
            const Shape& shape = frame.part->shapes[index];
            const double reach = frame.reach + shape.reach;
            SkeletonShape placed{.origin = frame.place(shape.position),
                                 .rotation = frame.rotation * glm::dmat3(glm::mat3_cast(shape.rotation)),
                                 .size = double{shape.size} * growth_.unfolded(reach),
                                 .mesh = shape.mesh,
                                 .random = uniform(childKey(childKey(frame.key, frame.part->foliageIndex(index)), 0))};
            if (palette.isFoliage(shape.mesh)) {
                const Foliage& foliage = palette.foliage(shape.mesh, frame.key, frame.part->foliageIndex(index));
                placed.color = model.colorsAreLight ? solidColor(placed.origin, shape.color, reach) : foliage.color;
                placed.size *= shape.mesh < firstPolygonMesh ? foliage.scale : std::min(foliage.scale * 1.3F, 1.0F);
            } else {
                placed.color = solidColor(placed.origin, shape.color + frame.colorShift, reach);
            }
            placed.reachShare = shareOf(reach);
            placed.stem = *stem++;
            if (placed.size > 0) {
                visit(placed);
            }
        }
    }
}

Skeletons::Skeletons(ExportJob& job, double until) : bySpecimen(job.scene().specimens.size()) {
    const Scene& scene = job.scene();
    job.beginStage(until, elementsIn(scene));
    for (std::size_t planting = 0; planting < scene.plantings.size(); ++planting) {
        if (std::optional<Skeleton>& skeleton = bySpecimen[scene.plantings[planting].specimen]; !skeleton) {
            skeleton.emplace(scene, planting, job);
        }
    }
}

double Skeletons::elementsIn(const Scene& scene) {
    double elements = 0;
    for (const Specimen& specimen : scene.specimens) {
        const ModelStats& stats = specimen.model->stats;
        elements += static_cast<double>(stats.segments) + static_cast<double>(stats.shapes + stats.polygons);
    }
    return elements;
}

} // namespace linden
