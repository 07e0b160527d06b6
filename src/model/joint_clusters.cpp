// Four clusters are made at once, each in a lane of its own.
#include "model/joint_clusters.hpp"

#include "base/lanes.hpp"

#include <array>
#include <atomic>
#include <numbers>

namespace linden {
namespace {

constexpr std::size_t slots = ClusterTree::fanOut;
constexpr std::size_t laneCount = 4;
constexpr std::size_t jointsAtOnce = slots * laneCount;
/// How far widths are made final ahead of the clusters, in joints. Few joints have their `next` farther on.
constexpr std::size_t widthsAhead = 128;
/// As for all geometry, in model units.
constexpr double widestStored = 1e30;

using Integers [[gnu::vector_size(16)]] = std::int32_t;

/// Another thread may be making it final.
float sharedWidthOf(Joint& joint) {
    return std::atomic_ref(joint.width).load(std::memory_order_relaxed);
}

float finalWidth(float width, double defaultWidth) {
    return width < 0 ? static_cast<float>(std::min(-width * defaultWidth, widestStored)) : width;
}

/// Four vectors, with a Lanes for each of their components.
struct Transposed {
    Lanes x;
    Lanes y;
    Lanes z;
    Lanes w;
};

[[gnu::always_inline]] inline Transposed transposed(const std::array<Lanes, laneCount>& rows) {
    const Lanes abLow = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
    const Lanes cdLow = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
    const Lanes abHigh = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
    const Lanes cdHigh = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
    return {__builtin_shufflevector(abLow, cdLow, 0, 1, 4, 5), __builtin_shufflevector(abLow, cdLow, 2, 3, 6, 7),
            __builtin_shufflevector(abHigh, cdHigh, 0, 1, 4, 5), __builtin_shufflevector(abHigh, cdHigh, 2, 3, 6, 7)};
}

Lanes rootsOf(Lanes squares) {
#ifdef __SSE2__
    return _mm_sqrt_ps(squares);
#else
    return Lanes{std::sqrt(squares[0]), std::sqrt(squares[1]), std::sqrt(squares[2]), std::sqrt(squares[3])};
#endif
}

/// The segments of four clusters. A joint's position and reach load as one vector.
struct SegmentLanes {
    std::array<Transposed, slots> from;
    std::array<Transposed, slots> to;
    std::array<Lanes, slots> widths;
    /// Of the segments, and of those that carry them on.
    Lanes widest;
    std::array<bool, laneCount> empty;
};

/// `Whole` says that all the joints are there, and are segments. If not, a slot with no segment repeats another of its
/// cluster, with no width.
template <bool Whole>
void gatherSegments(std::span<Joint> joints, double defaultWidth, std::size_t first, SegmentLanes& lanes) {
    static_assert(offsetof(Joint, reach) == 12);
    const auto isSegment = [&](std::size_t at) {
        return Whole || (at < joints.size() && joints[at].kind == JointKind::Segment);
    };
    std::array<std::size_t, laneCount> fillers{};
    for (std::size_t lane = 0; lane < laneCount; ++lane) {
        lanes.empty[lane] = true;
        fillers[lane] = first;
        for (std::size_t at = first + lane * slots; at < first + (lane + 1) * slots && lanes.empty[lane]; ++at) {
            lanes.empty[lane] = !isSegment(at);
            fillers[lane] = lanes.empty[lane] ? first : at;
        }
    }
    Lanes widest{};
    for (std::size_t slot = 0; slot < slots; ++slot) {
        std::array<Lanes, laneCount> from;
        std::array<Lanes, laneCount> to;
        std::array<float, laneCount> own;
        std::array<float, laneCount> carried;
        for (std::size_t lane = 0; lane < laneCount; ++lane) {
            const bool filled = isSegment(first + lane * slots + slot);
            const std::size_t at = filled ? first + lane * slots + slot : fillers[lane];
            const Joint& joint = joints[at];
            from[lane] = loadLanes(&joints[Whole || !lanes.empty[lane] ? joint.parent : at]);
            to[lane] = loadLanes(&joint);
            own[lane] = filled ? joint.width : 0;
            // Tips come at random, so this must not branch.
            const std::size_t isTip = (std::size_t{joint.next} + 1) / (std::size_t{noJoint} + 1);
            carried[lane] = sharedWidthOf(joints[joint.next + isTip * (at - noJoint)]);
        }
        lanes.from[slot] = transposed(from);
        lanes.to[slot] = transposed(to);
        lanes.widths[slot] = Lanes{own[0], own[1], own[2], own[3]};
        Lanes next{carried[0], carried[1], carried[2], carried[3]};
        if (anyNegative(next)) [[unlikely]] {
            for (std::size_t lane = 0; lane < laneCount; ++lane) {
                next[lane] = finalWidth(next[lane], defaultWidth);
            }
        }
        widest = maxLanes(maxLanes(next, lanes.widths[slot]), widest);
    }
    lanes.widest = widest;
}

void finishClusters(const SegmentLanes& lanes, const Joint* joints, std::span<Cluster> clusters) {
    Transposed low = lanes.to[0];
    Transposed high = low;
    for (std::size_t slot = 0; slot < slots; ++slot) {
        const Transposed& a = lanes.from[slot];
        const Transposed& b = lanes.to[slot];
        low = {minLanes(low.x, minLanes(a.x, b.x)), minLanes(low.y, minLanes(a.y, b.y)),
               minLanes(low.z, minLanes(a.z, b.z)), minLanes(low.w, minLanes(a.w, b.w))};
        high = {maxLanes(high.x, maxLanes(a.x, b.x)), maxLanes(high.y, maxLanes(a.y, b.y)),
                maxLanes(high.z, maxLanes(a.z, b.z)), high.w};
    }
    // Lengths are measured in units of the cluster's size, so that their squares stay within a float's range.
    const Transposed centre{(low.x + high.x) * 0.5F, (low.y + high.y) * 0.5F, (low.z + high.z) * 0.5F};
    const Lanes unit = maxLanes(maxLanes(high.x - low.x, high.y - low.y), maxLanes(high.z - low.z, Lanes{} + 1e-36F));
    const Lanes perUnit = 1 / unit;
    const auto squareBetween = [&](const Transposed& a, const Transposed& b) {
        const Transposed way{(b.x - a.x) * perUnit, (b.y - a.y) * perUnit, (b.z - a.z) * perUnit};
        return way.x * way.x + way.y * way.y + way.z * way.z;
    };
    Lanes farthest{};
    std::array<Doubles, 2> areaSums{};
    std::array<Doubles, 2> reachSums{};
    // A positive float orders as its bits do, so with its slot in the lowest three the largest is found with no branch.
    Integers largest{};
    for (std::size_t slot = 0; slot < slots; ++slot) {
        const Transposed& from = lanes.from[slot];
        const Transposed& to = lanes.to[slot];
        farthest = maxLanes(farthest, maxLanes(squareBetween(centre, from), squareBetween(centre, to)));
        const Lanes area = rootsOf(squareBetween(from, to)) * lanes.widths[slot];
        const std::array<Doubles, 2> areas = toDoubles(area);
        const std::array<Doubles, 2> reaches = toDoubles((from.w + to.w) / 2);
        for (std::size_t half = 0; half < 2; ++half) {
            areaSums[half] += areas[half];
            reachSums[half] += areas[half] * reaches[half];
        }
        largest = maxLanes(largest, (loadLanes<Integers>(&area) & 0x7ffffff8) | static_cast<std::int32_t>(7 - slot));
    }
    const Lanes radius = rootsOf(farthest) * unit + lanes.widest / 2;
    for (std::size_t lane = 0; lane < clusters.size(); ++lane) {
        Cluster& cluster = clusters[lane] = {};
        if (!lanes.empty[lane]) {
            const double scale = unit[lane] * (std::numbers::pi / 4);
            cluster.tubeColor = joints[lane * slots + 7 - (static_cast<std::size_t>(largest[lane]) & 7U)].color;
            cluster.firstReach = low.w[lane];
            ClusterSums{areaSums[lane / 2][lane % 2] * scale, 0, reachSums[lane / 2][lane % 2] * scale}.finish(
                cluster, {centre.x[lane], centre.y[lane], centre.z[lane]}, radius[lane]);
        }
    }
}

} // namespace

void applyDefaultWidth(std::span<Joint> joints, double defaultWidth) {
    // Neighbours mostly have the same.
    float given = 0;
    float made = 0;
    for (Joint& joint : joints) {
        if (joint.width < 0) {
            if (joint.width != given) {
                given = joint.width;
                made = finalWidth(given, defaultWidth);
            }
            std::atomic_ref(joint.width).store(made, std::memory_order_relaxed);
        }
    }
}

void clusterJoints(std::span<Joint> joints, double defaultWidth, std::size_t first, std::span<Cluster> clusters) {
    const std::size_t last = std::min(joints.size(), first + clusters.size() * slots);
    SegmentLanes lanes;
    for (std::size_t widened = first; !clusters.empty(); first += jointsAtOnce) {
        const std::size_t ahead = std::min(last, first + widthsAhead);
        applyDefaultWidth(joints.subspan(widened, ahead - widened), defaultWidth);
        widened = ahead;
        bool whole = first + jointsAtOnce <= last;
        if (whole) {
            std::uint32_t kinds = 0;
            for (const Joint& joint : joints.subspan(first).first<jointsAtOnce>()) {
                kinds |= static_cast<std::uint32_t>(joint.kind);
            }
            whole = kinds == static_cast<std::uint32_t>(JointKind::Segment);
        }
        whole ? gatherSegments<true>(joints, defaultWidth, first, lanes)
              : gatherSegments<false>(joints, defaultWidth, first, lanes);
        const std::size_t count = std::min(laneCount, clusters.size());
        finishClusters(lanes, &joints[first], clusters.first(count));
        clusters = clusters.subspan(count);
    }
}

} // namespace linden
