// Each slice is drawn into a buffer, gets its range of the output once all before it have theirs, and is then copied
// there. Only the placing is sequential. The thread that filled a buffer copies it, because moving it to another core's
// cache can take as long as drawing it.
#include "turtle/slices.hpp"

#include "base/parallel.hpp"
#include "growth/expander.hpp"
#include "turtle/turtle.hpp"

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

namespace linden {
namespace {

/// A slice of no more work than this, in the units of a WorkBudget, is quicker to draw again than to keep.
constexpr std::uint64_t tinySliceWork = 200;
constexpr std::size_t buffersPerThread = 4;
/// Enough for most slices, and short of a huge page, so only what is used takes memory.
constexpr double jointsPerBuffer = 60'000;

struct SliceBuffer {
    GeometryBuffer geometry;
    std::thread::id owner = std::this_thread::get_id();
    std::uint32_t endJoint = 0;
    std::uint64_t work = 0;
    PartBuilder::Reservation place;
};

using SliceBuffers = std::vector<std::unique_ptr<SliceBuffer>>;

/// Removes and returns one that this thread drew, or else null.
std::unique_ptr<SliceBuffer> takeOwn(SliceBuffers& buffers) {
    const auto own = std::ranges::find(buffers, std::this_thread::get_id(), &SliceBuffer::owner);
    if (own == buffers.end()) {
        return nullptr;
    }
    std::unique_ptr<SliceBuffer> buffer = std::move(*own);
    buffers.erase(own);
    return buffer;
}

std::unique_ptr<SliceBuffer> takeAny(SliceBuffers& buffers) {
    std::unique_ptr<SliceBuffer> buffer = std::move(buffers.back());
    buffers.pop_back();
    return buffer;
}

class SliceDrawer {
public:
    SliceDrawer(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced,
                GeometryBuffer& output, WorkBudget& budget, std::uint64_t bufferLimit)
        : program_(program), settings_(settings), prebuilt_(program, settings), sliced_(sliced), output_(output),
          budget_(budget), bufferLimit_(bufferLimit), tinySliceBuffer_{GeometryBuffer(bufferLimit)},
          endJoints_(sliced.slices.size() + 1), waiting_(sliced.slices.size()) {}

    void run(int threads) {
        maxBuffers_ =
            buffersPerThread * static_cast<std::size_t>(threads > 0 ? threads : std::thread::hardware_concurrency());
        parallelFor(sliced_.slices.size(), threads, [this](std::size_t index) {
            try {
                draw(index);
            } catch (...) {
                const std::scoped_lock lock(mutex_);
                failed_ = true;
                progressed_.notify_all();
                throw;
            }
        });
        flushPending();
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    struct Waiting {
        bool ready = false;
        /// It is drawn again in its turn, rather than hold on to a buffer.
        bool tiny = false;
        /// Empty if the slice is still to be drawn.
        std::unique_ptr<SliceBuffer> buffer;
    };

    [[nodiscard]] bool canBuffer() const { return buffersInUse_ < maxBuffers_ && bufferedBytes_ < bufferLimit_; }

    void draw(std::size_t index) {
        Lock lock(mutex_);
        while (!failed_ && index != nextToPlace_ && !canBuffer()) {
            if (placed_.empty()) {
                progressed_.wait(lock);
            } else {
                copy(takeAny(placed_), lock);
            }
        }
        if (failed_) {
            return;
        }
        const bool direct = index == nextToPlace_ && (buffersInUse_ == 0 || !canBuffer());
        waiting_[index] = direct ? Waiting{.ready = true} : tryBuffering(index, lock);
        placeWhatIsReady(lock);
        while (std::unique_ptr<SliceBuffer> own = takeOwn(placed_)) {
            copy(std::move(own), lock);
        }
    }

    /// A slice that is too large for a buffer or has an error is left for its turn, so that neither an error nor the
    /// work spent depends on timing.
    Waiting tryBuffering(std::size_t index, Lock& lock) {
        std::unique_ptr<SliceBuffer> buffer = acquireBuffer();
        lock.unlock();
        const bool drawn = drawIntoBuffer(*buffer, index);
        lock.lock();
        if (!drawn || buffer->work <= tinySliceWork) {
            releaseBuffer(std::move(buffer));
            return {.ready = true, .tiny = drawn};
        }
        bufferedBytes_ += buffer->geometry.bytes();
        return {.ready = true, .buffer = std::move(buffer)};
    }

    void placeWhatIsReady(Lock& lock) {
        // Clearing `ready` keeps the other threads away until `nextToPlace_` moves on.
        while (nextToPlace_ < waiting_.size() && std::exchange(waiting_[nextToPlace_].ready, false)) {
            const std::size_t index = nextToPlace_;
            Waiting slice = std::move(waiting_[index]);
            lock.unlock();
            if (slice.buffer) {
                place(*slice.buffer, index);
            } else if (slice.tiny && drawIntoBuffer(tinySliceBuffer_, index)) {
                place(tinySliceBuffer_, index);
                tinySliceBuffer_.place.fill(tinySliceBuffer_.geometry.part);
            } else {
                flushPending();
                endJoints_[index + 1] = drawOn(output_, index, startJoint(index), budget_);
            }
            lock.lock();
            if (slice.buffer) {
                placed_.push_back(std::move(slice.buffer));
            }
            ++nextToPlace_;
            progressed_.notify_all();
        }
    }

    void place(SliceBuffer& buffer, std::size_t index) {
        WorkMeter meter(budget_);
        meter.add(buffer.work);
        meter.flush();
        GeometryBuffer& geometry = buffer.geometry;
        if (geometry.polygonPool.size() > 0) {
            mergePolygons(geometry);
        }
        if (!output_.part.hasRoomFor(geometry.part)) {
            flushPending();
        }
        buffer.place = output_.part.reserveFor(geometry.part, startJoint(index));
        unlinked_.push_back(buffer.place);
        output_.totals.add(geometry.totals);
        endJoints_[index + 1] = buffer.place.jointOf(buffer.endJoint);
    }

    void mergePolygons(GeometryBuffer& geometry) {
        std::vector<MeshId> meshes;
        meshes.reserve(geometry.polygonPool.size());
        for (MeshId mesh = 0; mesh < geometry.polygonPool.size(); ++mesh) {
            meshes.push_back(output_.polygonPool.add(geometry.polygonPool[firstPolygonMesh + mesh]));
        }
        for (Shape& shape : geometry.part.shapes) {
            if (shape.mesh >= firstPolygonMesh && shape.mesh < firstOwnMesh) {
                shape.mesh = meshes[shape.mesh - firstPolygonMesh];
            }
        }
    }

    void copy(std::unique_ptr<SliceBuffer> buffer, Lock& lock) {
        ++copying_;
        lock.unlock();
        buffer->place.fill(buffer->geometry.part);
        lock.lock();
        --copying_;
        bufferedBytes_ -= buffer->geometry.bytes();
        releaseBuffer(std::move(buffer));
        progressed_.notify_all();
    }

    /// Fills every reservation, so that the output may be read, or move in memory.
    void flushPending() {
        Lock lock(mutex_);
        while (!placed_.empty()) {
            copy(takeAny(placed_), lock);
        }
        progressed_.wait(lock, [this] { return copying_ == 0; });
        for (const PartBuilder::Reservation& reservation : unlinked_) {
            output_.part.linkFilled(reservation, true);
        }
        unlinked_.clear();
    }

    std::unique_ptr<SliceBuffer> acquireBuffer() {
        ++buffersInUse_;
        std::unique_ptr<SliceBuffer> buffer = takeOwn(idle_);
        if (!buffer && idle_.size() + buffersInUse_ > maxBuffers_) {
            buffer = takeAny(idle_);
            buffer->owner = std::this_thread::get_id();
        } else if (!buffer) {
            buffer = std::make_unique<SliceBuffer>(SliceBuffer{GeometryBuffer(bufferLimit_)});
            buffer->geometry.part.reserve(jointsPerBuffer, 0);
        }
        return buffer;
    }

    void releaseBuffer(std::unique_ptr<SliceBuffer> buffer) {
        --buffersInUse_;
        idle_.insert(idle_.begin(), std::move(buffer));
    }

    bool drawIntoBuffer(SliceBuffer& buffer, std::size_t index) {
        WorkBudget own{budget_.stop, budget_.limit / 4};
        buffer.geometry.clear();
        try {
            buffer.endJoint = drawOn(buffer.geometry, index, 0, own);
            buffer.work = own.spent;
            return true;
        } catch (const OverLimit&) {
            return false;
        } catch (const ModelError&) {
            return false;
        }
    }

    [[nodiscard]] std::uint32_t startJoint(std::size_t index) const {
        return endJoints_[sliced_.slices[index].start.anchor.joint];
    }

    /// Returns the joint where the slice ends.
    std::uint32_t drawOn(GeometryBuffer& geometry, std::size_t index, std::uint32_t joint, WorkBudget& budget) {
        const WordSlice& slice = sliced_.slices[index];
        Turtle turtle(settings_, slice.start, geometry.part, geometry.polygonPool);
        turtle.state.anchor.joint = joint;
        turtle.prebuiltSuccessors = &prebuilt_;
        WorkMeter meter(budget);
        Expander expander(program_, turtle, meter);
        for (std::size_t position = slice.first; position < slice.last; ++position) {
            expander.grow(moduleAt(program_, sliced_.word, position), sliced_.step);
        }
        meter.flush();
        turtle.totals.modules = expander.modules();
        turtle.totals.branches |= slice.inBranch && turtle.totals.segments > 0;
        geometry.totals.add(turtle.totals);
        return turtle.state.anchor.joint;
    }

    const Program& program_;
    const TurtleSettings& settings_;
    PrebuiltSuccessors prebuilt_;
    const SlicedWord& sliced_;
    GeometryBuffer& output_;
    WorkBudget& budget_;
    std::uint64_t bufferLimit_;
    std::size_t maxBuffers_ = 0;

    // These, like the output, belong to the thread that is placing a slice.
    SliceBuffer tinySliceBuffer_;
    std::vector<std::uint32_t> endJoints_;
    std::vector<PartBuilder::Reservation> unlinked_;

    std::mutex mutex_;
    std::condition_variable progressed_;
    bool failed_ = false;
    /// The first slice that has no place yet.
    std::size_t nextToPlace_ = 0;
    std::uint64_t bufferedBytes_ = 0;
    std::size_t buffersInUse_ = 0;
    std::size_t copying_ = 0;
    std::vector<Waiting> waiting_;
    SliceBuffers placed_;
    SliceBuffers idle_;
};

} // namespace

void drawSlices(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced,
                GeometryBuffer& output, WorkBudget& budget, std::uint64_t bufferLimit, int threads) {
    SliceDrawer(program, settings, sliced, output, budget, bufferLimit).run(threads);
}

} // namespace linden
