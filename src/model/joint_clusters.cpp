// Four clusters are made at once, each in a lane of its own.
#include "model/joint_clusters.hpp"

#include "base/lanes.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <numbers>

namespace linden {
namespace {

constexpr std::size_t slots = ClusterTree::fanOut;
constexpr std::size_t laneCount = 4;
constexpr std::size_t jointsAtOnce = slots * laneCount;
/// As for all geometry, in model units.
constexpr double widestStored = 1e30;

using Integers [[gnu::vector_size(16)]] = std::int32_t;

/// Another thread may be making it final.
float sharedWidthOf(Joint& joint) {
    return std::atomic_ref(joint.width).load(std::memory_order_relaxed);
}

void setSharedWidth(Joint& joint, float width) {
    std::atomic_ref(joint.width).store(width, std::memory_order_relaxed);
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

/// Where the segments of four clusters start and go on, by slot and then lane.
struct SegmentLinks {
    std::array<Words, slots> own;
    std::array<Words, slots> parents;
    /// At a tip, the joint itself.
    std::array<Words, slots> nexts;
};

/// Gives joints the default width. Neighbours mostly have the same multiple of it, so the last one is kept.
class DefaultWidth {
public:
    explicit DefaultWidth(double width) : width_(width) {}

    Lanes applyTo(Lanes widths) {
        widths = widths == given_ ? made_ : widths;
        for (std::size_t lane = 0; anyNegative(widths); ++lane) [[unlikely]] {
            if (widths[lane] < 0) {
                given_ = Lanes{} + widths[lane];
                made_ = Lanes{} + finalWidth(widths[lane], width_);
                widths = widths == given_ ? made_ : widths;
            }
        }
        return widths;
    }

private:
    double width_;
    Lanes given_ = Lanes{} - 1;
    Lanes made_ = Lanes{} + finalWidth(-1, width_);
};

/// Makes the widths of `jointsAtOnce` joints final, and reads their links. Returns whether all are segments.
bool readLinks(Joint* joints, std::uint32_t first, DefaultWidth& defaultWidth, SegmentLinks& links,
               SegmentLanes& lanes) {
    static_assert(std::endian::native == std::endian::little && offsetof(Joint, width) == 16 &&
                  offsetof(Joint, next) == 28 && JointKind::Segment == JointKind{});
    Words kinds{};
    Words own = Words{0, slots, 2 * slots, 3 * slots} + first;
    for (std::size_t slot = 0; slot < slots; ++slot, own += 1) {
        Joint* const at = joints + first + slot;
        const Transposed tails = transposed({loadLanes(&at[0].width), loadLanes(&at[slots].width),
                                             loadLanes(&at[2 * slots].width), loadLanes(&at[3 * slots].width)});
        lanes.widths[slot] = tails.x;
        if (anyNegative(tails.x)) {
            lanes.widths[slot] = defaultWidth.applyTo(tails.x);
            for (std::size_t lane = 0; lane < laneCount; ++lane) {
                setSharedWidth(at[lane * slots], lanes.widths[slot][lane]);
            }
        }
        const auto nexts = loadLanes<Words>(&tails.w);
        links.own[slot] = own;
        links.parents[slot] = loadLanes<Words>(&tails.z);
        links.nexts[slot] = nexts == noJoint ? own : nexts;
        kinds |= links.parents[slot];
    }
    lanes.empty = {};
    return (kinds[0] | kinds[1] | kinds[2] | kinds[3]) <= noJoint;
}

/// For where some are missing, or are no segments: such a slot repeats another of its cluster, with no width.
[[gnu::noinline]] void readLinksWithGaps(std::span<Joint> joints, std::size_t first, SegmentLinks& links,
                                         SegmentLanes& lanes) {
    const auto isSegment = [](const Joint& joint) { return joint.kind == JointKind::Segment; };
    for (std::size_t lane = 0; lane < laneCount; ++lane) {
        const std::size_t start = std::min(first + lane * slots, joints.size());
        const std::span<const Joint> members = joints.subspan(start, std::min(slots, joints.size() - start));
        const auto filler = std::ranges::find_if(members, isSegment);
        lanes.empty[lane] = filler == members.end();
        for (std::size_t slot = 0; slot < slots; ++slot) {
            const bool filled = slot < members.size() && isSegment(members[slot]);
            const Joint& joint = filled ? members[slot] : lanes.empty[lane] ? joints[first] : *filler;
            const auto own = static_cast<std::uint32_t>(&joint - joints.data());
            links.own[slot][lane] = own;
            links.parents[slot][lane] = lanes.empty[lane] ? own : joint.parent;
            links.nexts[slot][lane] = joint.next == noJoint ? own : joint.next;
            lanes.widths[slot][lane] = filled ? joint.width : 0;
        }
    }
}

void gatherSegments(Joint* joints, const SegmentLinks& links, DefaultWidth& defaultWidth, SegmentLanes& lanes) {
    static_assert(offsetof(Joint, reach) == 12);
    Lanes widest{};
    for (std::size_t slot = 0; slot < slots; ++slot) {
        const auto placesOf = [joints](const Words& indices) {
            return transposed({loadLanes(joints + indices[0]), loadLanes(joints + indices[1]),
                               loadLanes(joints + indices[2]), loadLanes(joints + indices[3])});
        };
        lanes.from[slot] = placesOf(links.parents[slot]);
        lanes.to[slot] = placesOf(links.own[slot]);
        const Words& nexts = links.nexts[slot];
        const Lanes carried =
            defaultWidth.applyTo(Lanes{sharedWidthOf(joints[nexts[0]]), sharedWidthOf(joints[nexts[1]]),
                                       sharedWidthOf(joints[nexts[2]]), sharedWidthOf(joints[nexts[3]])});
        widest = maxLanes(maxLanes(carried, lanes.widths[slot]), widest);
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
    for (Joint& joint : joints) {
        if (joint.width < 0) {
            setSharedWidth(joint, finalWidth(joint.width, defaultWidth));
        }
    }
}

LINDEN_ALSO_FOR_AVX2 void clusterJoints(std::span<Joint> joints, double defaultWidth, std::size_t first,
                                        std::span<Cluster> clusters) {
    DefaultWidth width(defaultWidth);
    SegmentLinks links;
    SegmentLanes lanes;
    for (; !clusters.empty(); first += jointsAtOnce) {
        if (first + jointsAtOnce > joints.size()) {
            applyDefaultWidth(joints.subspan(first), defaultWidth);
            readLinksWithGaps(joints, first, links, lanes);
        } else if (!readLinks(joints.data(), static_cast<std::uint32_t>(first), width, links, lanes)) {
            readLinksWithGaps(joints, first, links, lanes);
        }
        gatherSegments(joints.data(), links, width, lanes);
        const std::size_t count = std::min(laneCount, clusters.size());
        finishClusters(lanes, &joints[first], clusters.first(count));
        clusters = clusters.subspan(count);
    }
}

} // namespace linden
