// A slice is drawn aside on a draft, given its place in the whole once all before it have theirs, and then copied
// there. Only the placing goes in turn. The thread that drew a draft copies it, because moving it to another core's
// cache can take as long as drawing it.
#include "turtle/draw_slices.hpp"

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

struct Draft {
    Page page;
    std::thread::id author = std::this_thread::get_id();
    std::uint32_t endJoint = 0;
    std::uint64_t work = 0;
    Sketch::Gap place;
};

using Drafts = std::vector<std::unique_ptr<Draft>>;

/// Removes and returns one that this thread drew, or else null.
std::unique_ptr<Draft> takeOwn(Drafts& drafts) {
    const auto own = std::ranges::find(drafts, std::this_thread::get_id(), &Draft::author);
    if (own == drafts.end()) {
        return nullptr;
    }
    std::unique_ptr<Draft> draft = std::move(*own);
    drafts.erase(own);
    return draft;
}

std::unique_ptr<Draft> takeAny(Drafts& drafts) {
    std::unique_ptr<Draft> draft = std::move(drafts.back());
    drafts.pop_back();
    return draft;
}

class SliceDrawer {
public:
    SliceDrawer(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced, Page& whole,
                WorkBudget& budget, std::uint64_t spareBytes)
        : program_(program), settings_(settings), twigs_(program, settings), sliced_(sliced), whole_(whole),
          budget_(budget), spareBytes_(spareBytes), scrap_{Page(spareBytes)}, endJoints_(sliced.slices.size() + 1),
          waiting_(sliced.slices.size()) {}

    void run(int threads) {
        mostDrafts_ = 4 * static_cast<std::size_t>(threads > 0 ? threads : std::thread::hardware_concurrency());
        parallelFor(sliced_.slices.size(), threads, [this](std::size_t index) {
            try {
                draw(index);
            } catch (...) {
                const std::scoped_lock lock(mutex_);
                failed_ = true;
                moved_.notify_all();
                throw;
            }
        });
        completeWhole();
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    struct Waiting {
        bool ready = false;
        /// It is drawn again in its turn, rather than hold on to a draft.
        bool tiny = false;
        /// Empty if the slice is still to be drawn.
        std::unique_ptr<Draft> draft;
    };

    [[nodiscard]] bool hasRoomAside() const { return draftsInUse_ < mostDrafts_ && draftedBytes_ < spareBytes_; }

    void draw(std::size_t index) {
        Lock lock(mutex_);
        while (!failed_ && index != turn_ && !hasRoomAside()) {
            if (placed_.empty()) {
                moved_.wait(lock);
            } else {
                copy(takeAny(placed_), lock);
            }
        }
        if (failed_) {
            return;
        }
        const bool straightOn = index == turn_ && (draftsInUse_ == 0 || !hasRoomAside());
        waiting_[index] = straightOn ? Waiting{.ready = true} : tryAside(index, lock);
        placeWhatIsReady(lock);
        while (std::unique_ptr<Draft> own = takeOwn(placed_)) {
            copy(std::move(own), lock);
        }
    }

    /// A slice that is too large for a draft or has an error is left for its turn, so that neither an error nor the
    /// work spent depends on timing.
    Waiting tryAside(std::size_t index, Lock& lock) {
        std::unique_ptr<Draft> draft = borrowDraft();
        lock.unlock();
        const bool drawn = drawAside(*draft, index);
        lock.lock();
        if (!drawn || draft->work <= 200) {
            giveBack(std::move(draft));
            return {.ready = true, .tiny = drawn};
        }
        draftedBytes_ += draft->page.bytes();
        return {.ready = true, .draft = std::move(draft)};
    }

    void placeWhatIsReady(Lock& lock) {
        // Clearing `ready` keeps the other threads away until `turn_` moves on.
        while (turn_ < waiting_.size() && std::exchange(waiting_[turn_].ready, false)) {
            const std::size_t index = turn_;
            Waiting slice = std::move(waiting_[index]);
            lock.unlock();
            if (slice.draft) {
                place(*slice.draft, index);
            } else if (slice.tiny && drawAside(scrap_, index)) {
                place(scrap_, index);
                scrap_.place.fill(scrap_.page.sketch);
            } else {
                completeWhole();
                endJoints_[index + 1] = drawOn(whole_, index, startJoint(index), budget_);
            }
            lock.lock();
            if (slice.draft) {
                placed_.push_back(std::move(slice.draft));
            }
            ++turn_;
            moved_.notify_all();
        }
    }

    void place(Draft& draft, std::size_t index) {
        WorkMeter meter(budget_);
        meter.add(draft.work);
        meter.settle();
        Page& page = draft.page;
        if (page.outlines.size() > 0) {
            adoptOutlines(page);
        }
        if (!whole_.sketch.hasRoomFor(page.sketch)) {
            completeWhole();
        }
        draft.place = whole_.sketch.makeGap(page.sketch, startJoint(index));
        unlinked_.push_back(draft.place);
        whole_.tally.add(page.tally);
        endJoints_[index + 1] = draft.place.jointOf(draft.endJoint);
    }

    void adoptOutlines(Page& page) {
        std::vector<MeshId> meshes;
        meshes.reserve(page.outlines.size());
        for (MeshId mesh = 0; mesh < page.outlines.size(); ++mesh) {
            meshes.push_back(whole_.outlines.add(page.outlines[firstPolygonMesh + mesh]));
        }
        for (Shape& shape : page.sketch.shapes) {
            shape.mesh = shape.mesh < firstPolygonMesh ? shape.mesh : meshes[shape.mesh - firstPolygonMesh];
        }
    }

    void copy(std::unique_ptr<Draft> draft, Lock& lock) {
        ++copying_;
        lock.unlock();
        draft->place.fill(draft->page.sketch);
        lock.lock();
        --copying_;
        draftedBytes_ -= draft->page.bytes();
        giveBack(std::move(draft));
        moved_.notify_all();
    }

    /// Leaves no gap in the whole, so that it may be read, or move in memory.
    void completeWhole() {
        Lock lock(mutex_);
        while (!placed_.empty()) {
            copy(takeAny(placed_), lock);
        }
        moved_.wait(lock, [this] { return copying_ == 0; });
        for (const Sketch::Gap& gap : unlinked_) {
            whole_.sketch.linkFilled(gap, true);
        }
        unlinked_.clear();
    }

    std::unique_ptr<Draft> borrowDraft() {
        ++draftsInUse_;
        std::unique_ptr<Draft> draft = takeOwn(spare_);
        if (!draft && spare_.size() + draftsInUse_ > mostDrafts_) {
            draft = takeAny(spare_);
            draft->author = std::this_thread::get_id();
        } else if (!draft) {
            draft = std::make_unique<Draft>(Draft{Page(spareBytes_)});
            // Enough for most slices, and short of a huge page, so only what is used takes memory.
            draft->page.sketch.reserve(60'000, 0);
        }
        return draft;
    }

    void giveBack(std::unique_ptr<Draft> draft) {
        --draftsInUse_;
        spare_.insert(spare_.begin(), std::move(draft));
    }

    bool drawAside(Draft& draft, std::size_t index) {
        WorkBudget own{budget_.stop, budget_.limit / 4};
        draft.page.clear();
        try {
            draft.endJoint = drawOn(draft.page, index, 0, own);
            draft.work = own.spent;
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
    std::uint32_t drawOn(Page& page, std::size_t index, std::uint32_t joint, WorkBudget& budget) {
        const Slice& slice = sliced_.slices[index];
        Turtle turtle(settings_, slice.start, page.sketch, page.outlines);
        turtle.pen.anchor.joint = joint;
        turtle.twigs = &twigs_;
        WorkMeter meter(budget);
        Expander expander(program_, turtle, meter);
        for (std::size_t position = slice.first; position < slice.last; ++position) {
            expander.grow(moduleAt(program_, sliced_.word, position), sliced_.step);
        }
        meter.settle();
        turtle.tally.modules = expander.modules();
        turtle.tally.branches |= slice.inBranch && turtle.tally.segments > 0;
        page.tally.add(turtle.tally);
        return turtle.pen.anchor.joint;
    }

    const Program& program_;
    const TurtleSettings& settings_;
    Twigs twigs_;
    const SlicedWord& sliced_;
    Page& whole_;
    WorkBudget& budget_;
    std::uint64_t spareBytes_;
    std::size_t mostDrafts_ = 0;

    // These, like the whole, belong to the thread that has the turn.
    Draft scrap_;
    std::vector<std::uint32_t> endJoints_;
    std::vector<Sketch::Gap> unlinked_;

    std::mutex mutex_;
    std::condition_variable moved_;
    bool failed_ = false;
    /// The first slice that has no place yet.
    std::size_t turn_ = 0;
    std::uint64_t draftedBytes_ = 0;
    std::size_t draftsInUse_ = 0;
    std::size_t copying_ = 0;
    std::vector<Waiting> waiting_;
    Drafts placed_;
    Drafts spare_;
};

} // namespace

void drawSlices(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced, Page& whole,
                WorkBudget& budget, std::uint64_t spareBytes, int threads) {
    SliceDrawer(program, settings, sliced, whole, budget, spareBytes).run(threads);
}

} // namespace linden
