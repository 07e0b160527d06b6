#include "bench/benchmark.hpp"

#include "bench/gl_counter.hpp"
#include "bench/likeness.hpp"
#include "bench/read_back.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <cmath>
#include <cstring>
#include <map>
#include <thread>
#include <vector>

#include <sys/resource.h>

namespace linden {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int editCount = 3;
constexpr int memcpyCount = 21;
/// The share of the progress that the path stands for; the finished pictures take the rest.
constexpr double pathProgress = 0.7;

double millisecondsSince(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

/// By nearest rank, so the result is one of the values.
template <class Value>
Value percentile(std::vector<Value> values, std::size_t percent) {
    assert(!values.empty() && percent > 0);
    std::ranges::sort(values);
    return values[(values.size() * percent + 99) / 100 - 1];
}

std::optional<double> medianOf(const std::vector<double>& values) {
    return values.empty() ? std::nullopt : std::optional(percentile(values, 50));
}

struct FrameCost {
    double frameMs = 0;
    double cpuMs = 0;
    GlCounts counts;
};

/// Stands in for the viewer's window.
class OffscreenWindow {
public:
    OffscreenWindow(Renderer& renderer, DetailMode detail) : viewport_(renderer, detail) {}

    FrameCost draw(const Shot& shot) {
        const Clock::time_point start = Clock::now();
        target_.bind(shot.size);
        counter_.take();
        const Clock::time_point drawStart = Clock::now();
        viewport_.draw(shot, {0, 0});
        const double drawMs = millisecondsSince(drawStart);
        const GlCounts counts = counter_.take();
        glFinish(); // In place of the swap.
        return {millisecondsSince(start), std::max(drawMs - 1e3 * counts.gpuSeconds, 0.0), counts};
    }

    void drawUntilFinished(const Shot& shot) {
        // The viewer's pace where no display sets one. Spinning would take a core from background work.
        constexpr std::chrono::milliseconds interval{4};
        while (!viewport_.finished()) {
            const Clock::time_point next = Clock::now() + interval;
            draw(shot);
            std::this_thread::sleep_until(next);
        }
    }

    [[nodiscard]] Image picture() const { return readBack(target_); }

private:
    GlCounter counter_;
    Target target_{{GL_RGBA8}};
    Viewport viewport_;
};

void summarise(const std::vector<FrameCost>& costs, BenchReport& report) {
    const auto over = [&](std::size_t percent, auto figureOf) {
        std::vector<decltype(figureOf(costs.front()))> figures(costs.size());
        std::ranges::transform(costs, figures.begin(), figureOf);
        return percentile(std::move(figures), percent);
    };
    report.frameMs = over(50, [](const FrameCost& cost) { return cost.frameMs; });
    report.frameMsP95 = over(95, [](const FrameCost& cost) { return cost.frameMs; });
    report.cpuMs = over(50, [](const FrameCost& cost) { return cost.cpuMs; });
    report.uploadBytes = over(50, [](const FrameCost& cost) { return cost.counts.uploadBytes; });
    report.drawCalls = over(50, [](const FrameCost& cost) { return cost.counts.drawCalls; });
    report.triangles = over(50, [](const FrameCost& cost) { return cost.counts.triangles; });
    report.blockingCalls = over(100, [](const FrameCost& cost) { return cost.counts.blockingCalls; });
}

/// Returns the frames that are to be compared, by their numbers: evenly spaced over the second half, up to the last.
std::map<int, Image> followPath(OffscreenWindow& window, const CameraPath& path, const BenchOptions& options,
                                const BenchCallbacks& callbacks, BenchReport& report) {
    std::map<int, Image> kept;
    for (int pair = 0; pair < options.pairs; ++pair) {
        kept[options.frames - pair * (options.frames / 2) / options.pairs] = {};
    }
    std::vector<FrameCost> costs;
    for (int frame = 1; frame <= options.frames; ++frame) {
        // The viewer too makes a shot each frame, and copies the scene while it grows.
        const Clock::time_point start = Clock::now();
        costs.push_back(window.draw(path.shotAt(frame)));
        costs.back().frameMs = millisecondsSince(start);
        if (kept.contains(frame)) {
            kept[frame] = window.picture();
        }
        callbacks.showProgress(pathProgress * frame / options.frames);
    }
    summarise(costs, report);
    return kept;
}

void compareWithStills(Renderer& renderer, const CameraPath& path, const std::map<int, Image>& frames,
                       const BenchCallbacks& callbacks, BenchReport& report) {
    std::vector<double> times;
    std::vector<double> scores;
    for (const auto& [frame, moving] : frames) {
        Shot shot = path.shotAt(frame);
        shot.scene = withoutMorphing(shot.scene);
        const Clock::time_point start = Clock::now();
        const Image finished = renderStill(renderer, shot);
        times.push_back(millisecondsSince(start));
        if (const std::optional<double> score = likeness(moving, finished)) {
            scores.push_back(*score);
        }
        callbacks.takePair(frame, moving, finished);
        callbacks.showProgress(
            std::lerp(pathProgress, 1.0, static_cast<double>(times.size()) / static_cast<double>(frames.size())));
    }
    report.stillMs = medianOf(times);
    report.likeness = medianOf(scores);
}

double timeEdits(OffscreenWindow& window, Shot shot, const BenchCallbacks& callbacks) {
    // Not timed, so that the jump back from the path's end is not charged to the first edit.
    window.draw(shot);
    std::vector<double> times;
    for (int edit = 0; edit < editCount; ++edit) {
        shot.scene = callbacks.rebuildScene();
        times.push_back(window.draw(shot).frameMs);
    }
    return percentile(times, 50);
}

double timeMemcpy(glm::ivec2 size) {
    const std::vector<char> from(std::size_t{4} * size.x * size.y, 1);
    std::vector<char> to(from.size(), 2);
    // Volatile, or the compiler would drop copies that nothing reads.
    char* volatile destination = to.data();
    std::vector<double> times;
    for (int copy = 0; copy < memcpyCount; ++copy) {
        const Clock::time_point start = Clock::now();
        std::memcpy(destination, from.data(), from.size());
        times.push_back(millisecondsSince(start));
    }
    return percentile(times, 50);
}

double peakMegabytes() {
#ifdef __APPLE__
    constexpr double unitsPerMegabyte = 1024 * 1024;
#else
    constexpr double unitsPerMegabyte = 1024;
#endif
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / unitsPerMegabyte;
}

} // namespace

BenchReport runBenchmark(const std::shared_ptr<const Scene>& scene, const BenchOptions& options,
                         const BenchCallbacks& callbacks) {
    assert(options.frames > 0 && options.pairs <= options.frames / 2);
    const CameraPath path(scene, options.size, options.motion, options.frames);
    const Shot atRest = path.shotAt(0);
    const HeadlessContext context;
    BenchReport report{.renderer = reinterpret_cast<const char*>(glGetString(GL_RENDERER))};

    const Clock::time_point start = Clock::now();
    Renderer renderer;
    OffscreenWindow window(renderer, options.detail);
    window.draw(atRest);
    report.firstFrameMs = millisecondsSince(start);
    window.drawUntilFinished(atRest);

    const std::map<int, Image> frames = followPath(window, path, options, callbacks, report);
    report.peakMemoryMb = peakMegabytes();
    compareWithStills(renderer, path, frames, callbacks, report);
    report.memcpyMs = timeMemcpy(options.size);
    report.editMs = timeEdits(window, atRest, callbacks);
    return report;
}

} // namespace linden
