#include "model/flatten.hpp"

#include "base/lanes.hpp"
#include "base/parallel.hpp"
#include "model/walk.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>

namespace linden {
namespace {

/// A part with no more segments than this is flattened once, and stays in the cache while it is stamped.
constexpr std::uint64_t largestStamp = 2048;
/// A part with no more segments than this is written by one thread.
constexpr std::uint64_t largestJob = 32768;

/// A placement in floats. The fourth lane carries a width or a colour through.
class Mover {
public:
    explicit Mover(const Placement& where)
        : x_(lanes(where.rotation[0], 0)), y_(lanes(where.rotation[1], 0)), z_(lanes(where.rotation[2], 0)),
          fromOffset_(lanes(where.origin, 0)), toOffset_(lanes(where.origin, where.colorShift)) {}

    void move(const FlatSegment& segment, FlatSegment& out) const {
        Lanes ends[2];
        std::memcpy(ends, &segment, sizeof ends);
        ends[0] = turned(ends[0]) + fromOffset_;
        ends[1] = turned(ends[1]) + toOffset_;
        std::memcpy(static_cast<void*>(&out), ends, sizeof ends);
    }

private:
    static Lanes lanes(const glm::vec3& vector, float last) { return Lanes{vector.x, vector.y, vector.z, last}; }

    [[nodiscard]] Lanes turned(Lanes end) const {
        return (x_ * end[0] + y_ * end[1]) + (z_ * end[2] + Lanes{0, 0, 0, 1} * end);
    }

    Lanes x_;
    Lanes y_;
    Lanes z_;
    Lanes fromOffset_;
    Lanes toOffset_;
};

class Flattener {
public:
    explicit Flattener(const Model& model) : model_(model) {
        for (const Part& part : model.parts) {
            std::uint64_t count = std::ranges::count_if(part.joints, isSegment);
            for (const Placement& placement : part.placements) {
                count += counts_[placement.part];
            }
            std::vector<FlatSegment> stamp(count <= largestStamp ? count : 0);
            if (!stamp.empty()) {
                open({.part = static_cast<std::uint32_t>(counts_.size())}, stamp.data(), nullptr);
            }
            counts_.push_back(count);
            stamps_.push_back(std::move(stamp));
        }
    }

    void run(std::span<FlatSegment> out, int threads) const {
        assert(out.size() == counts_.back());
        std::vector<Job> jobs;
        open({.part = static_cast<std::uint32_t>(counts_.size() - 1)}, out.data(), &jobs);
        parallelFor(jobs.size(), threads, [&](std::size_t index) { write(jobs[index].where, jobs[index].out); });
    }

private:
    struct Job {
        Placement where;
        FlatSegment* out;
    };

    static bool isSegment(const Joint& joint) { return joint.kind == JointKind::Segment; }

    void write(const Placement& where, FlatSegment* out) const {
        if (counts_[where.part] > largestStamp) {
            open(where, out, nullptr);
            return;
        }
        const Mover mover(where);
        for (const FlatSegment& segment : stamps_[where.part]) {
            mover.move(segment, *out++);
        }
    }

    /// Writes a part's own segments, and writes those of the parts that it places or else leaves them to `jobs`.
    void open(const Placement& where, FlatSegment* out, std::vector<Job>* jobs) const {
        const Part& part = model_.parts[where.part];
        const Mover mover(where);
        std::size_t done = 0;
        const auto writeOwn = [&](std::size_t last) {
            for (; done < last; ++done) {
                if (const Joint& joint = part.joints[done]; isSegment(joint)) {
                    mover.move({part.joints[joint.parent].position, joint.width, joint.position, joint.color}, *out++);
                }
            }
        };
        for (const Placement& placement : part.placements) {
            writeOwn(placement.jointsBefore);
            const std::uint64_t count = counts_[placement.part];
            if (jobs == nullptr) {
                write(compose(where, placement), out);
            } else if (count > largestJob) {
                open(compose(where, placement), out, jobs);
            } else {
                jobs->push_back({compose(where, placement), out});
            }
            out += count;
        }
        writeOwn(part.joints.size());
    }

    const Model& model_;
    std::vector<std::uint64_t> counts_;
    std::vector<std::vector<FlatSegment>> stamps_;
};

} // namespace

void flattenSegments(const Model& model, std::span<FlatSegment> out, int threads) {
    Flattener(model).run(out, threads);
}

} // namespace linden
