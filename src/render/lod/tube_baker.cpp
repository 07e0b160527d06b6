#include "render/lod/tube_baker.hpp"

#include "scene/fork.hpp"

#include <glm/geometric.hpp>

namespace linden {
namespace {

/// In pixels: the least radius of a cylinder, the largest for each of `cylinderSides` but the last, and the largest
/// for each BarkDetail but the last.
constexpr float leastCylinderRadius = 1.4F;
constexpr std::array<float, 4> largestCylinderRadius{3, 8, 26, 140};
constexpr std::array<float, 2> largestBarkRadius{30, 70};

std::size_t classOf(std::span<const float> largest, float value) {
    return std::ranges::lower_bound(largest, value) - largest.begin();
}

/// Where to cut a bent tube into straight ones that keep within a fraction of a pixel of the curve.
std::vector<float> bendCuts(const Tube& tube, float pixel) {
    const glm::vec3 chord = tube.end.position - tube.start.position;
    const float length = glm::length(chord);
    const float bow = glm::length(tube.start.tangent * length - chord) + glm::length(tube.end.tangent * length - chord);
    const float error = bow / (3 * pixel);
    const int pieces = error > 1 ? 1 + static_cast<int>(std::min(std::sqrt(error), 9.0F)) : 1;
    std::vector<float> cuts;
    for (int i = 1; i <= pieces; ++i) {
        cuts.push_back(static_cast<float>(i) / static_cast<float>(pieces));
    }
    return cuts;
}

/// Cuts so many times between two reaches, wherever that is within the segment. With a `power` over 1 the cuts crowd
/// toward the first.
void addCuts(std::vector<float>& cuts, const SegmentRecord& segment, glm::vec2 reaches, int count, float power) {
    for (int i = 0; i <= count; ++i) {
        const float reach = glm::mix(reaches.x, reaches.y, std::pow(static_cast<float>(i) / count, power));
        const float along = (reach - segment.startReach) / (segment.endReach - segment.startReach);
        if (along > 1e-4F && along < 0.9999F) {
            cuts.insert(std::ranges::lower_bound(cuts, along), along);
        }
    }
}

} // namespace

std::optional<SwollenRecord> TubeBaker::collarOf(const PartFrame& frame, std::uint32_t joint) const {
    const std::optional<Fork> fork = forkOf(*frame.part, joint);
    if (!fork) {
        return std::nullopt;
    }
    const glm::mat3 rotation = frame.rotation / scale_;
    const auto scaled = [&](float length) { return static_cast<float>(length * scale_); };
    return SwollenRecord{.cylinder = {.slope = fork->parentSlope},
                         .parent = {frame.place(fork->parent.position), scaled(fork->parent.radius),
                                    rotation * fork->parent.tangent,
                                    static_cast<float>(frame.reach + fork->parentReach)},
                         .branchRadius = scaled(fork->radius),
                         .forkReach = static_cast<float>(frame.reach + fork->reach),
                         .collarLength = fork->length,
                         .parentColorIndex = fork->parentColor + frame.colorShift,
                         .branchDirection = rotation * fork->direction};
}

void TubeBaker::add(const PartFrame& frame, std::uint32_t joint, const SegmentRecord& segment) {
    const float length = glm::distance(segment.start, segment.end);
    Tube tube = tubeOf(*frame.part, joint,
                       length > 6 * pixel_ || segment.startRadius > 3 * pixel_ ? source_.tubes : TubeStyle::Pipe);
    const glm::mat3 rotation = frame.rotation / scale_;
    tube.start = {segment.start, segment.startRadius, rotation * tube.start.tangent};
    tube.end = {segment.end, segment.endRadius, rotation * tube.end.tangent};
    std::vector<float> cuts = bendCuts(tube, pixel_);

    const bool wood = source_.tubes == TubeStyle::Wood;
    const float radius = std::max(tube.start.radius, tube.end.radius);
    const bool round = radius >= leastCylinderRadius * std::min(pixel_, 2 * side_);
    const std::size_t finest = cylinderSides.size() - (wood ? 1 : 2);
    std::size_t roundness = std::min(classOf(largestCylinderRadius, radius / pixel_), finest);
    const auto bark = static_cast<std::uint8_t>(wood ? classOf(largestBarkRadius, radius / pixel_) : 0);

    const std::optional<SwollenRecord> collar = wood && roundness > 0 ? collarOf(frame, joint) : std::nullopt;
    SwollenRecord swollen = collar.value_or(SwollenRecord{});
    float swollenUntil = collar ? collar->forkReach + collar->collarLength : -HUGE_VALF;
    if (collar) {
        // Most of the way through its parent, a branch is hidden.
        const auto hidden = static_cast<float>(std::max(collar->parent.radius - 1.5F * radius, 0.0F) / scale_);
        addCuts(cuts, segment, {collar->forkReach + hidden, swollenUntil}, 1 << (roundness + 1), 1);
    }
    // A part does not know where it is placed, so this may be no foot. The shader knows.
    if (const auto flareEnd = static_cast<float>(4 * flareLength * radius / scale_);
        wood && round && segment.startReach < flareEnd) {
        const bool roots = roundness > 0 && radius > 0.8 * source_.trunkRadius * scale_;
        addCuts(cuts, segment, {0, flareEnd}, 3 + 4 * static_cast<int>(roundness), 2.4F);
        roundness = roots ? std::min(roundness + 2, finest) : roundness;
        swollen.roots = roots ? 1 : 0;
        swollenUntil = std::max(swollenUntil, flareEnd);
    }

    const float slope = std::clamp((tube.end.radius - tube.start.radius) / (length + 1e-20F), -1.0F, 1.0F);
    CylinderRecord::Ring from{tube.start.position, tube.start.radius, tube.start.tangent, segment.startReach};
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const bool last = i + 1 == cuts.size();
        const TubeEnd at = last ? tube.end : tube.at(cuts[i]);
        const CylinderRecord::Ring to{at.position, at.radius, at.tangent,
                                      glm::mix(segment.startReach, segment.endReach, cuts[i])};
        const glm::bvec2 caps{tube.capped && i == 0, tube.capped && last};
        const CylinderRecord cylinder{from, to, slope, segment.colorIndex, caps.x ? 1.0F : 0, caps.y ? 1.0F : 0};
        if (!round) {
            records_.add(Primitive::Ribbon, SegmentRecord{from.centre, from.radius, to.centre, to.radius, from.reach,
                                                          to.reach, segment.colorIndex});
        } else if (from.reach < swollenUntil) {
            swollen.cylinder = cylinder;
            swollen.cylinder.slope = collar ? collar->cylinder.slope : 0;
            records_.add(swollenPrimitive(roundness, glm::any(caps)), swollen, bark);
        } else {
            records_.add(cylinderPrimitive(roundness, glm::any(caps)), cylinder, bark);
        }
        from = to;
    }
}

} // namespace linden
