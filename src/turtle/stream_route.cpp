#include "base/parallel.hpp"
#include "growth/expander.hpp"
#include "growth/rewriter.hpp"
#include "turtle/routes.hpp"
#include "turtle/slices.hpp"
#include "turtle/turtle.hpp"

#include <memory>
#include <mutex>

namespace linden {
namespace {

/// The limits are applied to a forecast. These catch one that was far off, and spare one that was a little off.
std::uint64_t mostBytes(const GrowthOptions& options) {
    return options.memoryLimit / 4 * 5;
}
std::uint64_t mostWork(const GrowthOptions& options) {
    return workLimit(options) / 2 * 3;
}

struct Sheet {
    Sketch sketch;
    Outlines outlines;
    Tally tally;
    std::uint32_t endJoint = 0;

    explicit Sheet(const GrowthOptions& options) : sketch(mostBytes(options)), outlines(mostBytes(options)) {}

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
    SliceDrawer(const Program& program, const TurtleSettings& settings, const GrowthOptions& options, const Word& word,
                int step, const SlicedWord& sliced, Sheet& whole, WorkBudget& budget)
        : program_(program), settings_(settings), options_(options), word_(word), step_(step), sliced_(sliced),
          whole_(whole), budget_(budget), waiting_(sliced.slices.size()), endJoints_(sliced.slices.size() + 1) {}

    void draw(std::size_t index) {
        std::unique_lock lock(mutex_);
        if (index == joined_) {
            lock.unlock();
            endJoints_[index + 1] = drawOn(whole_, index, startJoint(index));
            lock.lock();
            ++joined_;
        } else {
            std::unique_ptr<Sheet> sheet = spareSheet();
            lock.unlock();
            sheet->endJoint = drawOn(*sheet, index, 0);
            lock.lock();
            waiting_[index] = std::move(sheet);
        }
        // Taking a sheet out keeps the other threads away until `joined_` moves on.
        while (joined_ < waiting_.size() && waiting_[joined_]) {
            const std::size_t next = joined_;
            std::unique_ptr<Sheet> sheet = std::move(waiting_[next]);
            lock.unlock();
            join(*sheet, next);
            lock.lock();
            spare_.push_back(std::move(sheet));
            ++joined_;
        }
    }

private:
    [[nodiscard]] std::uint32_t startJoint(std::size_t index) const {
        return endJoints_[sliced_.slices[index].start.anchor.joint];
    }

    std::unique_ptr<Sheet> spareSheet() {
        if (spare_.empty()) {
            return std::make_unique<Sheet>(options_);
        }
        std::unique_ptr<Sheet> sheet = std::move(spare_.back());
        spare_.pop_back();
        return sheet;
    }

    std::uint32_t drawOn(Sheet& sheet, std::size_t index, std::uint32_t joint) {
        const Slice& slice = sliced_.slices[index];
        Turtle turtle(settings_, slice.start, sheet.sketch, sheet.outlines);
        turtle.pen.anchor.joint = joint;
        WorkMeter meter(budget_);
        Expander expander(program_, turtle, meter);
        for (std::size_t position = slice.first; position < slice.last; ++position) {
            expander.grow(moduleAt(program_, word_, position), step_);
        }
        meter.settle();
        turtle.tally.modules = expander.modules();
        turtle.tally.branches |= sliced_.inBranch[index] && turtle.tally.segments > 0;
        sheet.tally.add(turtle.tally);
        return turtle.pen.anchor.joint;
    }

    void join(Sheet& sheet, std::size_t index) {
        std::vector<MeshId> meshes;
        for (MeshId mesh = 0; mesh < sheet.outlines.size(); ++mesh) {
            meshes.push_back(whole_.outlines.add(sheet.outlines[firstPolygonMesh + mesh]));
        }
        for (Shape& shape : sheet.sketch.shapes) {
            shape.mesh = shape.mesh < firstPolygonMesh ? shape.mesh : meshes[shape.mesh - firstPolygonMesh];
        }
        const std::uint32_t offset = whole_.sketch.append(sheet.sketch, startJoint(index), true);
        endJoints_[index + 1] = sheet.endJoint == 0 ? startJoint(index) : sheet.endJoint + offset;
        whole_.tally.add(sheet.tally);
        sheet.sketch.clear();
        sheet.outlines.clear();
        sheet.tally = {};
    }

    const Program& program_;
    const TurtleSettings& settings_;
    const GrowthOptions& options_;
    const Word& word_;
    int step_;
    const SlicedWord& sliced_;
    Sheet& whole_;
    WorkBudget& budget_;

    std::mutex mutex_;
    /// How many slices are part of the whole. Only the thread that holds the next one may touch the whole.
    std::size_t joined_ = 0;
    std::vector<std::unique_ptr<Sheet>> waiting_;
    std::vector<std::unique_ptr<Sheet>> spare_;
    std::vector<std::uint32_t> endJoints_;
};

/// The step whose word is cut into slices, or 0 for none. It must not depend on the number of threads.
int slicingStep(const Program& program, std::span<const SizeEstimate> sizes) {
    const double work = sizes.back().work;
    if (!program.traits.uses(Action::Push) || !program.traits.polygonsAreLocal || work < 200'000) {
        return 0;
    }
    std::size_t step = 0;
    while (step + 2 < sizes.size() && sizes[step + 1].modules < std::min(work / 2000, 50'000.0) && step < 1000) {
        ++step;
    }
    return static_cast<int>(step);
}

} // namespace

Drawing drawStreamed(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                     std::span<const SizeEstimate> sizes) {
    Sheet whole(options);
    const SizeEstimate& size = sizes.back();
    const double margin = size.exact ? 1 : 1.5;
    whole.sketch.reserve(jointCount(size) * margin + 1, (size.shapes + size.polygons) * margin);
    WorkBudget budget{options.stop, mostWork(options)};

    if (const int step = slicingStep(program, sizes); step > 0) {
        Word word = axiomWord(program);
        Rewriter rewriter(program, options.memoryLimit);
        WorkBudget scouting{options.stop, mostWork(options)};
        for (int done = 0; done < step; ++done) {
            rewriter.rewrite(word, done, scouting);
        }
        WorkMeter meter(scouting);
        if (const std::optional<SlicedWord> sliced = sliceWord(program, settings, word, step, meter)) {
            SliceDrawer drawer(program, settings, options, word, step, *sliced, whole, budget);
            parallelFor(sliced->slices.size(), options.threads, [&](std::size_t index) { drawer.draw(index); });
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
    Sheet whole(options);
    whole.sketch.reserve(static_cast<double>(word.size()) + 1, 0);
    Turtle turtle(settings, settings.start, whole.sketch, whole.outlines);
    WorkBudget budget{options.stop, mostWork(options)};
    forEachDrawn(program, word, budget, turtle);
    whole.tally = turtle.tally;
    whole.tally.modules = word.size();
    return std::move(whole).toDrawing(turtle.pen.position);
}

} // namespace linden
