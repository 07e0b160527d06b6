// Times the way from text to a Model against cpfg or the plain route. docs/performance.md explains the figures.
#include "base/files.hpp"
#include "base/heap.hpp"
#include "bench/cpfg.hpp"
#include "bench/timing.hpp"
#include "grammar/parse.hpp"
#include "model/walk.hpp"
#include "reference/flatten.hpp"
#include "reference/reference.hpp"
#include "turtle/build_model.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cstring>
#include <optional>
#include <utility>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace linden::bench {
namespace {

enum class Kind : std::uint8_t { Shared, Streamed, StreamedByChance, WholeWord, Queries, Light };

struct Workload {
    std::string_view name;
    Kind kind;
    /// Its rules, or for one that looks around their file in the repository.
    std::string_view source;

    [[nodiscard]] bool looksAround() const { return kind == Kind::Queries || kind == Kind::Light; }
    [[nodiscard]] Grammar parse() const {
        constexpr std::size_t maxBytes = 1U << 20U;
        return looksAround() ? parseGrammar(readFile(std::filesystem::path(LINDEN_SOURCE_DIR) / source, maxBytes))
                             : parseGrammar(source);
    }
};

constexpr std::array<Workload, 7> workloads{{
    {"plant", Kind::Shared, "axiom: X\nangle: 25\niterations: 10\nX -> F+[[X]-X]-F[-FX]+X\nF -> FF\n"},
    {"hilbert", Kind::Shared, "axiom: X\niterations: 7\nX -> ^\\XF^\\XFX-F^//XFX&F+//XFX-F/X-/\n"},
    {"chance", Kind::StreamedByChance,
     "axiom: F\nangle: 25\niterations: 11\nF -> F[+F]F[-F]F : 1\nF -> F[+F]F : 1\nF -> F[-F]F : 1\n"},
    {"ternary", Kind::Streamed,
     "axiom: !(1)F(200)/(45)A\niterations: 12\ntropism: 0, -1, 0\nelasticity: 0.14\n"
     "A -> !(1.732)F(50)[&(18.95)F(50)A]/(94.74)[&(18.95)F(50)A]/(132.63)[&(18.95)F(50)A]\n"
     "F(l) -> F(l*1.109)\n!(w) -> !(w*1.732)\n"},
    {"context", Kind::WholeWord,
     "axiom: F1F1F1\nangle: 22.5\niterations: 51\nignore: +-F\n"
     "0 < 0 > 0 -> 0\n0 < 0 > 1 -> 1[+F1F1]\n0 < 1 > 0 -> 1\n0 < 1 > 1 -> 1\n"
     "1 < 0 > 0 -> 0\n1 < 0 > 1 -> 1F1\n1 < 1 > 0 -> 0\n1 < 1 > 1 -> 0\n+ -> -\n- -> +\n"},
    {"topiary", Kind::Queries, "tests/bench/workloads/topiary.lsys"},
    {"linden", Kind::Light, "presets/linden.lsys"},
}};

struct Options {
    std::string cpfg;
    std::string twins = LINDEN_SOURCE_DIR "/../shared/bench";
    std::string only;
    int rounds = 11;
    /// By the processor's clock, which suits a busy machine, one thread does all the work.
    Clock clock = Clock::Wall;
};

Model build(const Workload& workload, int threads = 2) {
    return buildModel(workload.parse(), {.threads = threads});
}

/// The most memory that a copy of this process holds while it does the work.
double peakBytes(const std::function<void()>& work) {
    const pid_t child = fork();
    if (child == 0) {
        work();
        _exit(0);
    }
    int status = -1;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        throw std::runtime_error("could not measure memory in a child process");
    }
#ifdef __APPLE__
    return static_cast<double>(usage.ru_maxrss);
#else
    return static_cast<double>(usage.ru_maxrss) * 1024;
#endif
}

void report(std::string_view what, double value, std::string_view relation, double target) {
    const bool met = relation == "at least" ? value >= target : value <= target;
    fmt::print("  {:<44}{:>8.2f}   {} {:g}: {}\n", what, value, relation, target, met ? "met" : "MISSED");
}

/// Our time and the peer's: for a word as long as ours, or for `ternary` where it cannot sense light.
std::array<double, 2> race(const Workload& workload, const std::function<void()>& ours, const ModelStats& stats,
                           const Cpfg& cpfg, const Options& options) {
    const std::string_view twin = workload.kind == Kind::Light ? "ternary" : workload.name;
    if (workload.kind == Kind::Queries &&
        std::cmp_not_equal(std::ranges::count(cpfg.word(twin), 'F'), stats.segments)) {
        throw std::runtime_error(fmt::format("cpfg grew another '{}'", twin));
    }
    const auto times =
        medianTimes({ours, [&] { cpfg.run(twin); }, [&] { cpfg.startUp(); }}, options.rounds, options.clock);
    const double share = workload.kind == Kind::StreamedByChance
                             ? static_cast<double>(stats.modules) / static_cast<double>(cpfg.word(twin).size())
                             : 1;
    return {times[0], (times[1] - times[2]) * share};
}

void reportRace(const Workload& workload, std::array<double, 2> times) {
    const auto [own, peer] = times;
    if (workload.kind == Kind::Light) {
        report(fmt::format("time over cpfg's ternary ({:.0f} ms, {:.0f} ms)", own, peer), own / peer, "at most", 4);
    } else {
        const double target = workload.kind == Kind::Shared ? 20 : workload.kind == Kind::Queries ? 3 : 10;
        report(fmt::format("speed over cpfg ({:.1f} ms, {:.0f} ms)", own, peer), peer / own, "at least", target);
    }
}

void measure(const Workload& workload, double peak, const std::optional<Cpfg>& cpfg, const Options& options) {
    const Model model = build(workload);
    const auto stored = static_cast<double>(storedBytes(model));
    fmt::print("{}: {} segments, {:.2f} MB stored\n", workload.name, model.stats.segments, stored / (1 << 20U));
    const bool flat = workload.kind == Kind::Shared;
    std::vector<FlatSegment> buffer(flat ? model.stats.segments : 0);
    const int threads = options.clock == Clock::Wall ? 2 : 1;
    const auto ours = [&] {
        if (const Model built = build(workload, threads); flat) {
            flattenSegments(built, buffer, threads);
        }
    };

    if (cpfg) {
        reportRace(workload, race(workload, ours, model.stats, *cpfg, options));
    } else if (workload.looksAround()) {
        // The plain route has no senses.
        fmt::print("  {:<44}{:>8.2f}\n", "time, ms", medianTimes({ours}, options.rounds, options.clock)[0]);
    } else {
        const Grammar grammar = workload.parse();
        const auto times =
            medianTimes({ours, [&] { reference::draw(grammar, reference::derive(grammar)); }}, 3, options.clock);
        fmt::print("  {:<44}{:>8.2f}\n", fmt::format("speed over plain ({:.1f} ms, {:.0f} ms)", times[0], times[1]),
                   times[1] / times[0]);
    }
    if (flat) {
        const auto clear = [&] { std::memset(static_cast<void*>(buffer.data()), 0, std::span(buffer).size_bytes()); };
        const auto times = medianTimes({ours, clear}, 3 * options.rounds, options.clock);
        report(fmt::format("time over memset ({:.1f} ms, {:.1f} ms)", times[0], times[1]), times[0] / times[1],
               "at most", 2);
    } else if (workload.looksAround()) {
        fmt::print("  {:<44}{:>8.2f}\n", "peak memory, MB", peak / (1 << 20U));
    } else {
        report("bytes a segment", stored / static_cast<double>(model.stats.segments), "at most", 40);
        report("peak memory over stored", peak / stored, "at most", 1.5);
    }
    if (threads == 2 && (workload.kind == Kind::Streamed || workload.kind == Kind::StreamedByChance)) {
        // Each is timed after a run of its own: one thread is slowed by what two have left in the other core's cache.
        const auto single = [&] { build(workload, 1); };
        const auto times = medianTimes({ours, ours, single, single}, 3 * options.rounds, options.clock);
        report(fmt::format("two threads over one ({:.1f} ms, {:.1f} ms)", times[1], times[3]), times[3] / times[1],
               "at least", 1.6);
    }
    if (threads == 2 && !flat) {
        const Model alone = build(workload, 1);
        if (!std::ranges::equal(std::as_bytes(std::span(alone.root().joints)),
                                std::as_bytes(std::span(model.root().joints)))) {
            throw std::runtime_error("one thread and two drew different models");
        }
    }
}

std::optional<Options> readOptions(std::span<char*> words) {
    Options options;
    for (; words.size() >= 2; words = words.subspan(2)) {
        const std::string_view flag = words[0];
        const std::string_view value = words[1];
        if (flag == "--rounds") {
            options.rounds = 0;
            std::from_chars(value.data(), value.data() + value.size(), options.rounds);
        } else if (flag == "--clock" && (value == "wall" || value == "processor")) {
            options.clock = value == "wall" ? Clock::Wall : Clock::Processor;
        } else if (flag == "--cpfg" || flag == "--twins" || flag == "--only") {
            (flag == "--cpfg" ? options.cpfg : flag == "--twins" ? options.twins : options.only) = words[1];
        } else {
            return std::nullopt;
        }
    }
    const bool known = options.only.empty() || std::ranges::count(workloads, options.only, &Workload::name) > 0;
    return words.empty() && options.rounds > 0 && known ? std::optional(options) : std::nullopt;
}

void run(const Options& options) {
    std::optional<Cpfg> cpfg;
    if (options.cpfg.empty()) {
        fmt::print("No --cpfg PATH was given, so the peer is the plain reference route of the tests.\n");
    } else {
        cpfg.emplace(options.cpfg, options.twins);
    }
    // Memory comes first, while this process holds no freed blocks that a copy could reuse.
    std::vector<std::pair<const Workload*, double>> chosen;
    const double idle = peakBytes([] { buildModel(parseGrammar("axiom: F")); });
    for (const Workload& workload : workloads) {
        if (options.only.empty() || options.only == workload.name) {
            chosen.emplace_back(&workload, peakBytes([&] { build(workload); }) - idle);
        }
    }
    for (const auto& [workload, peak] : chosen) {
        measure(*workload, peak, cpfg, options);
    }
}

} // namespace
} // namespace linden::bench

int main(int count, char** words) {
    linden::tuneAllocator();
    const auto options = linden::bench::readOptions(std::span(words, count).subspan(1));
    if (!options) {
        fmt::print(stderr,
                   "usage: ./dev bench generation [--cpfg PATH] [--twins FOLDER] [--rounds N]\n"
                   "                              [--clock wall|processor]\n"
                   "                              [--only plant|hilbert|chance|ternary|context|topiary|linden]\n");
        return 2;
    }
    try {
        linden::bench::run(*options);
    } catch (const std::exception& error) {
        fmt::print(stderr, "bench: {}\n", error.what());
        return 1;
    }
}
