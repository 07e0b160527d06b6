#include "base/parallel.hpp"
#include "growth/expander.hpp"
#include "turtle/routes.hpp"
#include "turtle/slices.hpp"
#include "turtle/turtle.hpp"

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

namespace linden {
namespace {

struct Sheet {
    Sketch sketch;
    Outlines outlines;
    Tally tally;
    std::uint32_t endJoint = 0;
    std::uint64_t work = 0;

    explicit Sheet(std::uint64_t mostBytes) : sketch(mostBytes), outlines(mostBytes) {}

    [[nodiscard]] std::uint64_t bytes() const {
        return sketch.joints.size() * sizeof(Joint) + sketch.shapes.size() * sizeof(Shape) + outlines.bytes();
    }

    void clear() {
        sketch.clear();
        outlines.clear();
        tally = {};
    }

    Drawing toDrawing(const glm::dvec3& end) && {
        Drawing drawing{{}, std::move(outlines), tally, end};
        drawing.parts.push_back(std::move(sketch).toPart());
        return drawing;
    }
};

/// Draws slices on several threads and joins them in order. A slice whose turn has come is drawn straight onto the
/// whole; any other waits on a sheet of its own. Both give the same bits.
class SliceDrawer {
public:
    /// The sheets that wait hold about `spareBytes` at most.
    SliceDrawer(const Program& program, const TurtleSettings& settings, const SlicedWord& sliced, Sheet& whole,
                WorkBudget& budget, std::uint64_t spareBytes)
        : program_(program), settings_(settings), twigs_(program, settings), sliced_(sliced), whole_(whole),
          budget_(budget), spareBytes_(spareBytes), waiting_(sliced.slices.size()),
          endJoints_(sliced.slices.size() + 1) {}

    void run(int threads) {
        mostSheets_ = 2 * static_cast<std::size_t>(threads > 0 ? threads : std::thread::hardware_concurrency());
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
    }

private:
    struct Waiting {
        bool ready = false;
        /// Empty if the slice is still to be drawn.
        std::unique_ptr<Sheet> sheet;
    };

    void draw(std::size_t index) {
        std::unique_lock lock(mutex_);
        moved_.wait(lock, [&] {
            return failed_ || index == joined_ || (sheetsInUse_ < mostSheets_ && waitingBytes_ < spareBytes_);
        });
        if (failed_) {
            return;
        }
        std::unique_ptr<Sheet> sheet;
        if (index != joined_) {
            sheet = borrowSheet();
            lock.unlock();
            const bool drawn = drawAside(*sheet, index);
            lock.lock();
            if (drawn) {
                waitingBytes_ += sheet->bytes();
            } else {
                giveBack(std::move(sheet));
            }
        }
        waiting_[index] = {true, std::move(sheet)};
        joinWhatIsReady(lock);
    }

    void joinWhatIsReady(std::unique_lock<std::mutex>& lock) {
        // Clearing `ready` keeps the other threads away until `joined_` moves on.
        while (joined_ < waiting_.size() && std::exchange(waiting_[joined_].ready, false)) {
            const std::size_t index = joined_;
            std::unique_ptr<Sheet> sheet = std::move(waiting_[index].sheet);
            lock.unlock();
            endJoints_[index + 1] = sheet ? join(*sheet, index) : drawOn(whole_, index, startJoint(index), budget_);
            lock.lock();
            if (sheet) {
                waitingBytes_ -= sheet->bytes();
                giveBack(std::move(sheet));
            }
            ++joined_;
            moved_.notify_all();
        }
    }

    /// Returns false to have the slice drawn in its turn instead: if it is too large for a sheet, too small to be worth
    /// one, or has an error. So neither an error nor the work spent depends on timing.
    bool drawAside(Sheet& sheet, std::size_t index) {
        WorkBudget own{budget_.stop, budget_.limit / 4};
        try {
            sheet.endJoint = drawOn(sheet, index, 0, own);
            sheet.work = own.spent;
            return sheet.work > 200;
        } catch (const OverLimit&) {
            return false;
        } catch (const ModelError&) {
            return false;
        }
    }

    [[nodiscard]] std::uint32_t startJoint(std::size_t index) const {
        return endJoints_[sliced_.slices[index].start.anchor.joint];
    }

    std::unique_ptr<Sheet> borrowSheet() {
        ++sheetsInUse_;
        if (spare_.empty()) {
            // Enough for most slices, and short of a huge page, so only what is used takes memory.
            spare_.emplace_back(std::make_unique<Sheet>(spareBytes_))->sketch.reserve(60'000, 0);
        }
        std::unique_ptr<Sheet> sheet = std::move(spare_.back());
        spare_.pop_back();
        return sheet;
    }

    void giveBack(std::unique_ptr<Sheet> sheet) {
        --sheetsInUse_;
        sheet->clear();
        spare_.push_back(std::move(sheet));
    }

    /// These two return the joint of the whole, or of the sheet drawn on, where the slice ends.
    std::uint32_t drawOn(Sheet& sheet, std::size_t index, std::uint32_t joint, WorkBudget& budget) {
        const Slice& slice = sliced_.slices[index];
        Turtle turtle(settings_, slice.start, sheet.sketch, sheet.outlines);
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
        sheet.tally.add(turtle.tally);
        return turtle.pen.anchor.joint;
    }

    std::uint32_t join(Sheet& sheet, std::size_t index) {
        WorkMeter meter(budget_);
        meter.add(sheet.work);
        meter.settle();
        std::vector<MeshId> meshes;
        meshes.reserve(sheet.outlines.size());
        for (MeshId mesh = 0; mesh < sheet.outlines.size(); ++mesh) {
            meshes.push_back(whole_.outlines.add(sheet.outlines[firstPolygonMesh + mesh]));
        }
        for (Shape& shape : sheet.sketch.shapes) {
            shape.mesh = shape.mesh < firstPolygonMesh ? shape.mesh : meshes[shape.mesh - firstPolygonMesh];
        }
        const std::uint32_t offset = whole_.sketch.append(sheet.sketch, startJoint(index), true);
        whole_.tally.add(sheet.tally);
        return sheet.endJoint == 0 ? startJoint(index) : sheet.endJoint + offset;
    }

    const Program& program_;
    const TurtleSettings& settings_;
    Twigs twigs_;
    const SlicedWord& sliced_;
    Sheet& whole_;
    WorkBudget& budget_;
    std::uint64_t spareBytes_;
    std::size_t mostSheets_ = 0;

    std::mutex mutex_;
    std::condition_variable moved_;
    bool failed_ = false;
    std::uint64_t waitingBytes_ = 0;
    /// How many slices are part of the whole. Only the thread that holds the next one may touch the whole.
    std::size_t joined_ = 0;
    std::size_t sheetsInUse_ = 0;
    std::vector<Waiting> waiting_;
    std::vector<std::unique_ptr<Sheet>> spare_;
    std::vector<std::uint32_t> endJoints_;
};

/// The step whose word is cut into slices, or 0 for none. It must not depend on the number of threads.
int slicingStep(const Program& program, std::span<const SizeEstimate> sizes) {
    const double work = sizes.back().work;
    if (!program.traits.uses(Action::Push) || !program.traits.polygonsAreLocal || work < 400'000) {
        return 0;
    }
    std::size_t step = 0;
    while (step + 2 < sizes.size() && sizes[step + 1].modules < std::min(work / 8000, longestSlicedWord / 2.0) &&
           step < 1000) {
        ++step;
    }
    return static_cast<int>(step);
}

} // namespace

Drawing drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                     std::span<const SizeEstimate> sizes) {
    Sheet whole(bytesAtWorst(options));
    const SizeEstimate& size = sizes.back();
    const double margin = size.exact ? 1 : 1.5;
    whole.sketch.reserve(jointCount(size) * margin + 1, (size.shapes + size.polygons) * margin);
    WorkBudget budget{options.stop, workAtWorst(options)};

    if (const int step = slicingStep(program, sizes); step > 0) {
        if (const std::optional<SlicedWord> sliced = sliceWord(program, settings, step, options)) {
            const auto spareBytes = static_cast<std::uint64_t>(std::max(Limits{options}.bytesOf(size) / 10, 2e6));
            SliceDrawer(program, settings, *sliced, whole, budget, spareBytes).run(options.threads);
            whole.tally.modules += sliced->looseModules;
            return std::move(whole).toDrawing(sliced->end);
        }
    }

    Turtle turtle(settings, settings.start, whole.sketch, whole.outlines);
    WorkMeter meter(budget);
    Expander expander(program, turtle, meter);
    expander.growAxiom();
    whole.tally = turtle.tally;
    whole.tally.modules = expander.modules();
    return std::move(whole).toDrawing(turtle.pen.position);
}

Drawing drawWord(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                 const Word& word) {
    Sheet whole(bytesAtWorst(options));
    whole.sketch.reserve(static_cast<double>(word.size()) + 1, 0);
    Turtle turtle(settings, settings.start, whole.sketch, whole.outlines);
    WorkBudget budget{options.stop, workAtWorst(options)};
    forEachDrawn(program, word, budget, turtle);
    whole.tally = turtle.tally;
    whole.tally.modules = word.size();
    return std::move(whole).toDrawing(turtle.pen.position);
}

} // namespace linden
