// The one file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include "base/files.hpp"
#include "base/nearest.hpp"
#include "cli/commands.hpp"
#include "cli/flag_values.hpp"
#include "grammar/setting_table.hpp"
#include "scene/presets.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include <csignal>
#include <cstdio>

namespace linden {
namespace {

enum ExitStatus : int { Done = 0, Failed = 1, BadUsage = 2 };

constexpr const char* modelHelp = "A file, a screenshot, a preset's name, or - for standard input";
constexpr const char* examples = R"(With no command, linden opens the viewer. Examples:
  linden                               the viewer, on a tree
  linden hilbert-cube -n 4             the viewer, on a preset
  linden render tree.lsys -o tree.png  a picture, with no window
  linden export oak -o oak.glb         a mesh for other programs
  linden render --help                 the options of one command)";

/// The parsed arguments.
struct Request {
    ModelOptions model;
    ViewOptions view;
    RenderOptions render;
    ExportCommand exporting;
    BenchCommand bench;
};

/// Values reach `take` as text, because CLI11 would read 010 as octal and -1 as a huge seed.
CLI::Option* addValue(CLI::App& command, const std::string& names, const std::string& kind, const std::string& help,
                      const std::function<void(const std::string&)>& take) {
    const auto takeEach = [take](const CLI::results_t& values) {
        std::ranges::for_each(values, take);
        return true;
    };
    return command.add_option(names, CLI::callback_t(takeEach), help)->type_name(kind)->take_all();
}

void overrideSetting(Overrides& overrides, std::string_view flag, const std::string& key, const std::string& value) {
    if (key == "iterations") {
        const double count = readNumber(flag, value);
        if (count < 0 || count > maxIterations) {
            throw UsageError(fmt::format("{} takes a number from 0 to {}, not '{}'", flag, maxIterations, value));
        }
        overrides.iterations = static_cast<int>(count);
        overrides.iterationFraction = count - *overrides.iterations;
    } else if (key == "seed") {
        overrides.seed = readWholeNumber(flag, value, 0, std::numeric_limits<std::uint64_t>::max());
    } else {
        checkSettingValue(flag, key, value);
        overrides.settings[key] = value;
    }
}

void addModelOptions(CLI::App& command, ModelOptions& options) {
    Overrides& overrides = options.overrides;
    addValue(command, "-n,--iterations", "N", "Rewriting steps; 5.25 is a quarter of the way from 5 to 6",
             [&](const std::string& text) { overrideSetting(overrides, "--iterations", "iterations", text); });
    addValue(command, "--seed", "S", "The seed of all chance",
             [&](const std::string& text) { overrideSetting(overrides, "--seed", "seed", text); });
    addValue(command, "-D", "NAME=VALUE", "Give a param another value", [&](const std::string& text) {
        const auto [name, value] = readAssignment("-D", text);
        overrides.params[name] = readNumber("-D " + name, value);
    });
    addValue(command, "--entry", "NAME", "Which L-system of a file that has several",
             [&](const std::string& text) { options.entry = text; });
    addValue(command, "--dialect", "NAME", "The notation of the text (default: told by its content)",
             [&](const std::string& text) {
                 options.dialect = dialectTable()[readChoice("--dialect", text, dialectNames())].dialect;
             });
    addValue(command, "--set", "KEY=VALUE", "Give any setting another value", [&](const std::string& text) {
        const auto [key, value] = readAssignment("--set", text);
        overrideSetting(overrides, "--set " + key, readSettingKey(key), value);
    });
    addValue(command, "--forest", "N", "Plant that many trees", [&](const std::string& text) {
        const std::uint64_t trees = readWholeNumber("--forest", text, 0, std::numeric_limits<std::uint32_t>::max());
        overrideSetting(overrides, "--forest", "forest", std::to_string(trees));
    });
    addValue(command, "--threads", "N", "Threads that grow the model (default: one a core)",
             [&](const std::string& text) {
                 options.growth.threads = static_cast<int>(readWholeNumber("--threads", text, 0, 1024));
             });
    addValue(command, "--max-memory", "MB",
             fmt::format("Refuse a model that needs more (default: {})", options.growth.memoryLimit >> 20U),
             [&](const std::string& text) {
                 options.growth.memoryLimit = readWholeNumber("--max-memory", text, 1, 1U << 24U) << 20U;
             });
}

CLI::Option* addModel(CLI::App& command, ModelOptions& options, const std::string& name, const std::string& help) {
    addModelOptions(command, options);
    return command
        .add_option_function<std::string>(
            name, [&](const std::string& text) { options.model = text; }, help)
        ->type_name("");
}

/// The flags of the commands that draw.
void addSceneOptions(CLI::App& command, Overrides& overrides) {
    addValue(command, "--look", "NAME", fmt::format("One of {}", fmt::join(findSetting("look")->choices, ", ")),
             [&](const std::string& text) { overrideSetting(overrides, "--look", "look", text); });
    addValue(command, "--growth", "G", "How far the model has grown, from 0 to 1", [&](const std::string& text) {
        readNumber("--growth", text);
        overrideSetting(overrides, "--growth", "growth", text);
    });
    addValue(command, "--camera", "VIEW", "yaw,pitch[,distance[,x,y,z[,field of view]]]",
             [&](const std::string& text) { overrides.settings["camera"] = readCamera(text); });
}

void addMetadataFlag(CLI::App& command, bool& metadata) {
    command.add_flag_callback(
        "--no-metadata", [&] { metadata = false; }, "Leave the model's text out of the picture");
}

void addRenderOptions(CLI::App& command, RenderOptions& options) {
    const PictureOptions defaults;
    addValue(command, "-o,--output", "OUT.png", "The file to write, .png or .jpg, or - for a PNG on standard output",
             [&](const std::string& text) { options.output = text; })
        ->required();
    addValue(command, "--size", "WxH", fmt::format("In pixels (default: {}x{})", defaults.width, defaults.height),
             [&](const std::string& text) { options.size = readSize(text); });
    command.add_flag_callback(
        "--transparent", [&] { options.transparent = true; }, "Leave the background out");
    command.add_flag_callback(
        "--opaque", [&] { options.transparent = false; }, "Draw it, though MODEL is a transparent screenshot");
    addMetadataFlag(command, options.metadata);
    addValue(command, "--time", "SECONDS", "The moment of the wind",
             [&](const std::string& text) { options.time = readNumber("--time", text); });
}

void addMovieOptions(CLI::App& command, std::optional<MovieOptions>& options) {
    const auto movie = [&options]() -> MovieOptions& { return options ? *options : options.emplace(); };
    CLI::Option* frames =
        addValue(command, "--frames", "N", "Make a film: numbered pictures, or OUT.gif or OUT.mp4",
                 [=](const std::string& text) {
                     movie().frames = static_cast<int>(readWholeNumber("--frames", text, 1, MovieOptions::maxFrames));
                 });
    addValue(command, "--motion", "KINDS", "turntable (default), path, growth, wind or season, or several with commas",
             [=](const std::string& text) { movie().motion = readMotion(text); })
        ->needs(frames);
    addValue(command, "--frame-range", "A:B", "Only these frames, counted from 0, both included",
             [=](const std::string& text) { std::tie(movie().first, movie().last) = readFrameRange(text); })
        ->needs(frames);
    addValue(command, "--fps", "RATE", fmt::format("Frames a second (default: {})", MovieOptions{}.framesPerSecond),
             [=](const std::string& text) { movie().framesPerSecond = readFrameRate(text); })
        ->needs(frames);
}

void addExportOptions(CLI::App& command, ExportCommand& exporting) {
    ExportOptions& options = exporting.options;
    std::string formats = "Formats:";
    for (const ExportFormat& format : exportFormats()) {
        formats += fmt::format("\n  .{:6}{}{}", format.extension, format.purpose,
                               format.defaultSize > 0 ? fmt::format(" (default size: {} mm)", format.defaultSize) : "");
    }
    command.footer(formats);
    addValue(command, "-o,--output", "OUT.EXT", "The file to write, or - for standard output",
             [&](const std::string& text) { exporting.output = text; })
        ->required();
    addValue(command, "--format", "EXT", "The format (default: the file's extension)",
             [&](const std::string& text) { exporting.format = text; });
    addValue(command, "--detail", "LEVEL", "Meshes: low, medium (default) or high", [&](const std::string& text) {
        options.detail = static_cast<ExportDetail>(readChoice("--detail", text, exportDetailNames));
    });
    addValue(command, "--triangles", "N", "Meshes: the most triangles, over all trees",
             [&](const std::string& text) { options.triangles = readWholeNumber("--triangles", text, 1, UINT32_MAX); });
    addValue(command, "--lods", "N", "GLB and OBJ: levels of detail, each a third of the last, ending in a billboard",
             [&](const std::string& text) {
                 options.lods = static_cast<int>(readWholeNumber("--lods", text, 2, ExportOptions::maxLods));
             });
    command.add_flag_callback(
        "--no-textures", [&] { options.textures = false; }, "Meshes: vertex colours alone; points: no colours");
    addValue(command, "--size", "MM", "STL and SVG: the longest side",
             [&](const std::string& text) { options.size = readMillimetres("--size", text); });
    addValue(command, "--min-thickness", "MM",
             fmt::format("STL: thicken whatever is thinner (default: {})", ExportOptions::defaultThickness),
             [&](const std::string& text) { options.minThickness = readMillimetres("--min-thickness", text); });
    addValue(command, "--pen", "MM", "SVG: one width for every line, and no fills",
             [&](const std::string& text) { options.pen = readMillimetres("--pen", text); });
    command.add_flag_callback(
        "--no-hidden-lines", [&] { options.hiddenLines = false; },
        fmt::format("SVG: draw only what is seen, with one pen (default: {} mm)", ExportOptions::defaultPen));
}

void addBenchOptions(CLI::App& command, BenchCommand& bench) {
    BenchOptions& options = bench.options;
    addValue(command, "--size", "WxH", fmt::format("In pixels (default: {}x{})", options.size.x, options.size.y),
             [&](const std::string& text) { std::tie(options.size.x, options.size.y) = readSize(text); });
    addValue(command, "--detail", "MODE", "auto (default), as the viewer chooses it, or full",
             [&](const std::string& text) {
                 options.detail = static_cast<DetailMode>(readChoice("--detail", text, detailModeNames));
             });
    addValue(command, "--motion", "KIND", "orbit (default), fly, wind or growth", [&](const std::string& text) {
        options.motion = static_cast<PathMotion>(readChoice("--motion", text, pathMotionNames));
    });
    addValue(command, "--frames", "N", fmt::format("The length of the path (default and least: {})", options.frames),
             [&](const std::string& text) {
                 options.frames = static_cast<int>(
                     readWholeNumber("--frames", text, BenchOptions::fewestFrames, BenchOptions::mostFrames));
             });
    addValue(command, "--pairs", "N",
             fmt::format("Frames to compare with their finished pictures (default: {})", options.pairs),
             [&](const std::string& text) {
                 options.pairs = static_cast<int>(readWholeNumber("--pairs", text, 0, BenchOptions::mostPairs));
             });
    addValue(command, "--save", "DIR", "Write those pairs there as PNGs",
             [&](const std::string& text) { bench.saveFolder = text.empty() ? "." : text; });
}

void describeCommands(CLI::App& app, Request& request) {
    app.set_version_flag("--version", "linden " LINDEN_VERSION);
    app.require_subcommand(0, 1);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.get_formatter()->column_width(32);
    app.group("Commands");
    addModel(app, request.model, "MODEL", modelHelp);
    addSceneOptions(app, request.model.overrides);
    addValue(app, "--screenshot-dir", "DIR", "Where F12 saves (default: your pictures folder)",
             [&](const std::string& text) { request.view.screenshotFolder = text.empty() ? "." : text; });
    addMetadataFlag(app, request.view.metadata);

    CLI::App& render =
        *app.add_subcommand("render", "Draw a model to a PNG, a JPEG or a film, with no window or display");
    addRenderOptions(render, request.render);
    addMovieOptions(render, request.render.movie);
    addSceneOptions(render, request.model.overrides);
    addModel(render, request.model, "MODEL", modelHelp)->required();
    CLI::App& exporting = *app.add_subcommand("export", "Write a mesh, a drawing, a table or the model's text");
    addExportOptions(exporting, request.exporting);
    addSceneOptions(exporting, request.model.overrides);
    addModel(exporting, request.model, "MODEL", modelHelp)->required();
    addModel(*app.add_subcommand("derive", "Print the derived word"), request.model, "MODEL", modelHelp)->required();
    addModel(*app.add_subcommand("stats", "Print counts and bounds as JSON"), request.model, "MODEL", modelHelp)
        ->required();
    CLI::App& bench = *app.add_subcommand("bench", "Time the viewer's moving frames, and print the figures as JSON");
    addBenchOptions(bench, request.bench);
    addSceneOptions(bench, request.model.overrides);
    addModel(bench, request.model, "MODEL", modelHelp);
    addModel(*app.add_subcommand("list", "List the presets, or the entries of a file"), request.model, "FILE",
             "The file to look into");
    app.footer(examples); // Last, so that the commands do not inherit it.
}

/// A mistyped command would otherwise pass for the name of a model.
void checkCommandName(const CLI::App& app, const std::string& word) {
    std::error_code ignored;
    if (word.starts_with('-') || findPreset(word) != nullptr || std::filesystem::exists(word, ignored)) {
        return;
    }
    std::vector<std::string_view> names;
    for (const CLI::App* command : app.get_subcommands({})) {
        names.push_back(command->get_name());
    }
    if (std::ranges::count(names, word) > 0) {
        return;
    }
    // A word that is nearer to a preset, as "brich" is to "birch" and not to "bench", is a mistyped model.
    for (const Preset& preset : presets()) {
        names.push_back(preset.name);
    }
    if (const auto guess = nearestWord(word, names); guess && *guess != word && findPreset(*guess) == nullptr) {
        throw UsageError(fmt::format("there is no command '{}'; did you mean '{}'?", word, *guess));
    }
}

void run(const CLI::App& app, const Request& request) {
    if (app.get_option("MODEL")->count() > 0 && !app.get_subcommands().empty()) {
        throw UsageError("the command comes before the model, as in 'linden stats MODEL'");
    }
    if (app.got_subcommand("list") && !request.model.model) {
        runListPresets();
        return;
    }
    const ModelSource source = app.got_subcommand("list") ? findModel(request.model) : loadModel(request.model);
    try {
        if (app.got_subcommand("render")) {
            runRender(source, request.render);
        } else if (app.got_subcommand("export")) {
            runExport(source, request.exporting);
        } else if (app.got_subcommand("derive")) {
            runDerive(source);
        } else if (app.got_subcommand("stats")) {
            runStats(source);
        } else if (app.got_subcommand("bench")) {
            runBench(source, request.bench);
        } else if (app.got_subcommand("list")) {
            runListEntries(source);
        } else {
            ViewOptions view = request.view;
            view.offersLastModel = !request.model.model;
            runView(source, view);
        }
    } catch (const ModelError& error) {
        printDiagnostics(source, error.diagnostics());
        throw Reported{};
    }
}

void parseAndRun(int argumentCount, const char* const* arguments) {
    Request request;
    CLI::App app("Linden grows L-systems and shows them in 3D.", "linden");
    describeCommands(app, request);
    if (argumentCount > 1) {
        checkCommandName(app, arguments[1]);
    }
    try {
        app.parse(argumentCount, arguments);
    } catch (const CLI::CallForHelp&) {
        writeStandardOutput(app.help());
        return;
    } catch (const CLI::CallForVersion& version) {
        writeStandardOutput(fmt::format("{}\n", version.what()));
        return;
    } catch (const CLI::ParseError& error) {
        const auto chosen = app.get_subcommands();
        throw UsageError(fmt::format("{}; see 'linden {}--help'", error.what(),
                                     chosen.empty() ? "" : chosen.front()->get_name() + ' '));
    }
    run(app, request);
}

int printError(const char* message, ExitStatus status) {
    std::fprintf(stderr, "linden: error: %s\n", message);
    return status;
}

} // namespace

int runCommandLine(int argumentCount, const char* const* arguments) {
    // A failed write then comes back as an error, which can be cleaned up after and explained.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        parseAndRun(argumentCount, arguments);
        return Done;
    } catch (const UsageError& error) {
        return printError(error.what(), BadUsage);
    } catch (const Reported&) {
        return Failed;
    } catch (const std::bad_alloc&) {
        return printError("out of memory; use fewer iterations, or a smaller picture", Failed);
    } catch (const std::exception& error) {
        return printError(error.what(), Failed);
    }
}

} // namespace linden
