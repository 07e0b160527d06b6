// Times moving frames along a fixed path that orbits each scene and then flies into it.
#include "render/frames.hpp"
#include "base/files.hpp"
#include "bench/usual_viewer.hpp"
#include "formats/png.hpp"
#include "grammar/decode.hpp"
#include "grammar/parse.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"
#include "render/viewport.hpp"
#include "scene/framing.hpp"
#include "scene/presets.hpp"
#include "scene/scene_builder.hpp"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>

namespace linden::bench {
namespace {

constexpr glm::ivec2 frameSize{1280, 720};
constexpr int pathLength = 80;
/// The budget needs a few frames to find its level.
constexpr int warmUp = 24;

struct Options {
    std::string only;
    /// Where to leave every tenth frame.
    std::string folder;
};

Shot shotAt(const std::shared_ptr<const Scene>& scene, Camera camera, int frame) {
    const double inward = std::max(2.0 * frame / pathLength - 1, 0.0);
    camera.yaw += scene->drawnInLines() ? 20 * std::sin(0.08 * frame) : 2.0 * frame;
    camera.distance *= std::pow(0.04, inward);
    return {.scene = scene, .camera = camera, .size = frameSize};
}

template <class Work>
double milliseconds(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

void forgetPeakMemory() {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";
}

double peakMegabytes() {
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word && word != "VmHWM:";) {
    }
    status >> kilobytes;
    return kilobytes / 1024;
}

class Bench {
public:
    explicit Bench(Options options) : options_(std::move(options)) {}

    void run() {
        fmt::print("{}, {}x{}\n{:<22}{:>10}{:>10}{:>10}{:>11}{:>7}{:>10}{:>9}{:>9}\n",
                   reinterpret_cast<const char*>(glGetString(GL_RENDERER)), frameSize.x, frameSize.y, "scene",
                   "median ms", "orbit ms", "inside ms", "instances", "calls", "upload MB", "peak MB", "flicker");

        compare("hilbert-cube", {.iterations = 6}, {.iterations = 10}, "n=6", "n=10");
        compare("dragon-curve", {.iterations = 18}, {.iterations = 30}, "n=18", "n=30");
        compare("forest", {.settings = {{"forest", "100"}}}, {.settings = {{"forest", "10000"}}}, "100", "10000");
        if (wants("opening")) {
            const double moving = fly("opening", openingPreset().text, {});
            std::vector<double> stills;
            for (int frame = 0; frame < pathLength; frame += pathLength / 3) {
                stills.push_back(milliseconds([&] { renderStill(renderer_, shotAt(scene_, opening_, frame)); }));
            }
            fmt::print("  {:.1f}x faster than at full quality ({:.0f} ms)\n", median(stills) / moving, median(stills));
        }
        // Last, because the driver keeps the memory that the usual viewer took.
        if (wants("ternary")) {
            againstUsualViewer();
        }
    }

private:
    [[nodiscard]] bool wants(std::string_view name) const { return options_.only.empty() || options_.only == name; }

    /// Returns the median time of a frame.
    double fly(const std::string& label, std::string_view text, const Overrides& overrides) {
        scene_.reset();
        forgetPeakMemory();
        scene_ = SceneBuilder().build(parseGrammar(text, overrides));
        opening_ = openingCamera(*scene_, static_cast<double>(frameSize.x) / frameSize.y);
        Viewport viewport(renderer_);
        std::vector<double> times;
        std::vector<double> instances;
        std::vector<double> calls;
        std::vector<double> uploads;
        for (int frame = -warmUp; frame < pathLength; ++frame) {
            const double time = milliseconds([&] {
                window_.bind(frameSize);
                viewport.draw(shotAt(scene_, opening_, frame), {0, 0});
                glFinish();
            });
            if (frame >= 0) {
                times.push_back(time);
                instances.push_back(static_cast<double>(viewport.stats().primitives));
                calls.push_back(static_cast<double>(viewport.stats().drawCalls));
                uploads.push_back(static_cast<double>(viewport.stats().uploadedBytes) / 1e6);
            }
            if (frame >= 0 && frame % 10 == 9 && !options_.folder.empty()) {
                writeFile(fmt::format("{}/{} {:02}.png", options_.folder, label, frame),
                          encodePng(pictures::readBack(window_)));
            }
        }
        const double peak = peakMegabytes();
        const auto half = times.begin() + pathLength / 2;
        fmt::print("{:<22}{:>10.1f}{:>10.1f}{:>10.1f}{:>11.0f}{:>7.0f}{:>10.1f}{:>9.0f}{:>9.2f}\n", label,
                   median(times), median({times.begin(), half}), median({half, times.end()}), median(instances),
                   median(calls), median(uploads), peak, flickerOf(viewport));
        return median(times);
    }

    /// While creeping toward the middle of the opening view, at under half a pixel a frame.
    double flickerOf(Viewport& viewport) {
        std::vector<Image> frames;
        Shot shot = shotAt(scene_, opening_, 0);
        for (int frame = -warmUp; frame < 12; ++frame) {
            shot.camera.yaw += 0.01;
            shot.camera.distance *= 0.9996;
            window_.bind(frameSize);
            viewport.draw(shot, {0, 0});
            if (frame >= 0) {
                frames.push_back(pictures::readBack(window_));
            }
        }
        return pictures::flicker(frames);
    }

    void compare(const std::string& preset, const Overrides& small, const Overrides& large, const char* smallLabel,
                 const char* largeLabel) {
        if (wants(preset)) {
            const double smallTime = fly(preset + ' ' + smallLabel, findPreset(preset)->text, small);
            const double largeTime = fly(preset + ' ' + largeLabel, findPreset(preset)->text, large);
            fmt::print("  {} takes {:.2f}x the time of {}\n", largeLabel, largeTime / smallTime, smallLabel);
        }
    }

    void againstUsualViewer() {
        const std::string text = readFile(LINDEN_SOURCE_DIR "/../shared/bench/ternary.lsys", maxFileBytes);
        const double moving = fly("ternary", text, {});
        UsualViewer usual(*scene_->specimens.front().model);
        std::vector<double> times;
        for (int frame = 5; frame < pathLength; frame += 10) {
            times.push_back(milliseconds([&] { usual.draw(shotAt(scene_, opening_, frame)); }));
        }
        fmt::print("  {:.1f}x faster than the usual viewer ({:.0f} ms)\n", median(times) / moving, median(times));
    }

    Options options_;
    HeadlessContext context_;
    Renderer renderer_;
    Target window_{{GL_RGBA8}};
    std::shared_ptr<const Scene> scene_;
    Camera opening_;
};

} // namespace
} // namespace linden::bench

int main(int count, char** words) {
    linden::bench::Options options;
    for (int i = 1; i < count; i += 2) {
        const std::string_view flag = words[i];
        if (i + 1 == count || (flag != "--only" && flag != "--save")) {
            fmt::print(stderr, "usage: ./dev bench frames [--only ternary|hilbert-cube|dragon-curve|forest|opening] "
                               "[--save FOLDER]\n");
            return 2;
        }
        (flag == "--only" ? options.only : options.folder) = words[i + 1];
    }
    try {
        linden::bench::Bench(options).run();
    } catch (const std::exception& error) {
        fmt::print(stderr, "bench: {}\n", error.what());
        return 1;
    }
}
