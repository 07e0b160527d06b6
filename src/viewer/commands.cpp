#include "viewer/commands.hpp"

#include "grammar/kinds.hpp"
#include "grammar/setting_table.hpp"
#include "viewer/document/variations.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/picture_actions.hpp"
#include "viewer/workbench.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace linden {
namespace {

using Bench = Workbench;

constexpr Modifiers control{.control = true};
constexpr Modifiers shift{.shift = true};
constexpr Modifiers controlShift{.control = true, .shift = true};

bool hasScene(const Bench& bench) {
    return bench.scene() != nullptr;
}

bool showsScene(const Bench& bench) {
    return hasScene(bench) && bench.sheet == Sheet::None;
}

bool isReadable(const Bench& bench) {
    return bench.generator.readable() && bench.sheet != Sheet::Variations;
}

bool canOrbit(const Bench& bench) {
    return showsScene(bench) && bench.director.canOrbit();
}

bool canMove(const Bench& bench) {
    return showsScene(bench) && !bench.scene()->fractal;
}

bool canIterate(const Bench& bench) {
    return isReadable(bench) && kindOf(bench.generator.grammar()).uses("iterations");
}

bool canReseed(const Bench& bench) {
    return isReadable(bench) && kindOf(bench.generator.grammar()).uses("seed");
}

bool canVary(const Bench& bench) {
    const Grammar& grammar = bench.generator.grammar();
    return bench.generator.readable() &&
           (isLSystem(grammar) || std::ranges::any_of(grammar.params, &Param::adjustable));
}

template <int steps>
void addIterations(Bench& bench) {
    const int now = bench.iterations();
    // One more or less would not show in a limit of thousands.
    const int next = isLSystem(bench.generator.grammar()) ? now + steps : std::max(steps > 0 ? now * 2 : now / 2, 1);
    bench.set("iterations", std::to_string(std::clamp(next, 0, maxIterations)));
}

void newSeed(Bench& bench) {
    const Grammar& grammar = bench.generator.grammar();
    bench.set("seed", std::to_string(grammar.seed + 1));
    if (isLSystem(grammar) && !dependsOnSeed(grammar)) {
        bench.messages.tell("This model leaves nothing to chance, so every seed gives the same one");
    }
}

void toggleWind(Bench& bench) {
    bench.playback.windy = !bench.playback.windy;
    if (bench.playback.windy && bench.scene()->wind == 0) {
        bench.set("wind", "0.5");
    }
}

template <Sheet sheet>
void toggleSheet(Bench& bench) {
    bench.showSheet(bench.sheet == sheet ? Sheet::None : sheet);
}

template <Sheet sheet>
bool showsSheet(const Bench& bench) {
    return bench.sheet == sheet;
}

void toggleEditor(Bench& bench) {
    bench.preferences.editorOpen = !bench.editorShown();
    bench.panelShown = true;
    bench.showSheet(Sheet::None);
}

void togglePanel(Bench& bench) {
    bench.panelShown = !bench.panelShown;
    if (!bench.panelShown) {
        bench.messages.tell("Tab brings the panel back");
    }
}

template <int steps>
void resizeInterface(Bench& bench) {
    float& scale = bench.preferences.interfaceScale;
    scale = std::clamp(scale + steps * 0.125F, 0.75F, 2.0F);
}

// clang-format off
std::vector<Command> fileCommands() {
    return {
        {"new", "File", "New model", {{'N', control}}, openNew},
        {"open", "File", "Open…", {{'O', control}}, chooseAndOpen},
        {.name = "save", .menu = "File", .label = "Save", .chords = {{'S', control}},
         .run = [](Bench& bench) { save(bench); }, .startsGroup = true},
        {"save-as", "File", "Save as…", {{'S', controlShift}}, [](Bench& bench) { saveAs(bench); }},
        {"export", "File", "Export…", {{'E', control}}, [](Bench& bench) { bench.exportChoices.asking = true; }, hasScene},
        {.name = "screenshot", .menu = "File", .label = "Screenshot", .chords = {{GLFW_KEY_F12}},
         .run = [](Bench& bench) { takeScreenshot(bench, bench.pictureSize, false); },
         .available = hasScene, .startsGroup = true},
        {"screenshot-large", "File", "Large screenshot", {{GLFW_KEY_F12, shift}},
         [](Bench& bench) { takeScreenshot(bench, largeScreenshotSize(bench), false); }, hasScene},
        {"screenshot-transparent", "File", "Transparent screenshot", {{GLFW_KEY_F12, control}},
         [](Bench& bench) { takeScreenshot(bench, bench.pictureSize, true); }, hasScene},
        {"poster", "File", "Save poster", {},
         [](Bench& bench) { takeScreenshot(bench, bench.preferences.posterSize, bench.transparentPoster); }, hasScene},
        {.name = "quit", .menu = "File", .label = "Quit", .chords = {{'Q', control}}, .run = quit, .startsGroup = true},
    };
}

std::vector<Command> modelCommands() {
    return {
        {.name = "undo", .menu = "Edit", .label = "Undo", .chords = {{'Z', control}},
         .run = [](Bench& bench) { bench.document.undo(); },
         .available = [](const Bench& bench) { return bench.document.canUndo(); }, .repeats = true},
        {.name = "redo", .menu = "Edit", .label = "Redo", .chords = {{'Z', controlShift}, {'Y', control}},
         .run = [](Bench& bench) { bench.document.redo(); },
         .available = [](const Bench& bench) { return bench.document.canRedo(); }, .repeats = true},

        {"gallery", "Model", "Gallery", {{'G', control}}, toggleSheet<Sheet::Gallery>, nullptr,
         showsSheet<Sheet::Gallery>},
        {"rules", "Model", "Rules", {{'R', control}}, toggleEditor, nullptr,
         [](const Bench& bench) { return bench.editorShown(); }},
        {"variations", "Model", "Variations", {{'V'}}, toggleSheet<Sheet::Variations>,
         canVary, showsSheet<Sheet::Variations>},
        {.name = "fewer-iterations", .menu = "Model", .label = "Fewer iterations", .chords = {{'['}},
         .run = addIterations<-1>, .available = canIterate, .startsGroup = true},
        {"more-iterations", "Model", "More iterations", {{']'}}, addIterations<1>, canIterate},
        {"new-seed", "Model", "New seed", {{'N'}}, newSeed, canReseed},
        {.name = "grow", .menu = "Model", .label = "Play growth", .chords = {{GLFW_KEY_SPACE}},
         .run = [](Bench& bench) { bench.setGrowing(!bench.playback.growing); }, .available = canMove,
         .checked = [](const Bench& bench) { return bench.playback.growing; }, .startsGroup = true},
        {"wind", "Model", "Play wind", {{GLFW_KEY_SPACE, shift}}, toggleWind, canMove,
         [](const Bench& bench) { return bench.playback.windy; }},
    };
}

std::vector<Command> viewCommands() {
    return {
        {"frame", "Camera", "Frame all", {{'F'}, {GLFW_KEY_HOME}}, [](Bench& bench) { bench.director.frameAll(); },
         showsScene},
        {"front", "Camera", "Front", {{'1'}}, [](Bench& bench) { bench.director.turnTo(0, 0); }, canOrbit},
        {"side", "Camera", "Side", {{'3'}}, [](Bench& bench) { bench.director.turnTo(90, 0); }, canOrbit},
        {"top", "Camera", "Top", {{'7'}}, [](Bench& bench) { bench.director.turnTo(0, 90); }, canOrbit},
        {"orthographic", "Camera", "Orthographic", {{'5'}},
         [](Bench& bench) { bench.director.setOrthographic(!bench.director.goal().orthographic); }, canOrbit,
         [](const Bench& bench) { return bench.director.goal().orthographic; }},
        {.name = "fly", .menu = "Camera", .label = "Fly", .chords = {{'F', shift}},
         .run = [](Bench& bench) { bench.setFlying(!bench.flying); }, .available = canOrbit,
         .checked = [](const Bench& bench) { return bench.flying; }, .startsGroup = true},
        {"turntable", "Camera", "Turntable", {{'T'}},
         [](Bench& bench) { bench.director.setTurntable(!bench.director.turntable()); }, canOrbit,
         [](const Bench& bench) { return bench.director.turntable(); }},
        {"ride", "Camera", "Ride the curve", {{'R'}},
         [](Bench& bench) { bench.director.setRiding(!bench.director.riding()); },
         [](const Bench& bench) { return showsScene(bench) && bench.director.canRide(); },
         [](const Bench& bench) { return bench.director.riding(); }},

        {"panel", "Window", "Hide the panel", {{GLFW_KEY_TAB}}, togglePanel},
        {"larger", "Window", "Larger text", {{'=', control}}, resizeInterface<1>},
        {"smaller", "Window", "Smaller text", {{'-', control}}, resizeInterface<-1>},
        {.name = "help", .menu = "Window", .label = "Help", .chords = {{GLFW_KEY_F1}},
         .run = toggleSheet<Sheet::Help>, .checked = showsSheet<Sheet::Help>, .startsGroup = true},
    };
}
// clang-format on

bool isFunctionKey(int key) {
    return key >= GLFW_KEY_F1 && key <= GLFW_KEY_F25;
}

std::string keyName(int key) {
    switch (key) {
    case GLFW_KEY_SPACE:
        return "Space";
    case GLFW_KEY_TAB:
        return "Tab";
    case GLFW_KEY_HOME:
        return "Home";
    default:
        return isFunctionKey(key) ? fmt::format("F{}", key - GLFW_KEY_F1 + 1) : std::string{static_cast<char>(key)};
    }
}

std::string flightKeyNames(bool vertical) {
    std::string names;
    for (const FlightKey& key : flightKeys()) {
        if ((key.direction.y != 0) == vertical) {
            names.append(names.empty() ? "" : " ").append(keyName(key.place));
        }
    }
    return names;
}

} // namespace

std::string Chord::name() const {
    return fmt::format("{}{}{}", modifiers.control ? "Ctrl+" : "", modifiers.shift ? "Shift+" : "", keyName(key));
}

bool Chord::passesThroughText() const {
    return modifiers.control || isFunctionKey(key);
}

std::span<const Command> commands() {
    static const std::vector<Command> table = [] {
        std::vector<Command> all;
        for (const std::vector<Command>& some : {fileCommands(), modelCommands(), viewCommands()}) {
            all.insert(all.end(), some.begin(), some.end());
        }
        return all;
    }();
    return table;
}

const Command& commandNamed(std::string_view name) {
    const auto found = std::ranges::find(commands(), name, &Command::name);
    if (found == commands().end()) {
        throw std::logic_error(fmt::format("there is no command '{}'", name));
    }
    return *found;
}

const Command* commandFor(const Chord& chord) {
    const auto found = std::ranges::find_if(
        commands(), [&](const Command& command) { return std::ranges::count(command.chords, chord) > 0; });
    return found == commands().end() ? nullptr : &*found;
}

std::span<const FlightKey> flightKeys() {
    static constexpr std::array<FlightKey, 6> keys{{{'W', {0, 0, 1}},
                                                    {'A', {-1, 0, 0}},
                                                    {'S', {0, 0, -1}},
                                                    {'D', {1, 0, 0}},
                                                    {'Q', {0, -1, 0}},
                                                    {'E', {0, 1, 0}}}};
    return keys;
}

std::span<const Gesture> gestures() {
    static const std::vector<Gesture> table{
        {"Orbit", "Left or middle drag"}, {"Pan", "Right or Shift drag"},
        {"Zoom to the pointer", "Wheel"}, {"Set the pivot", "Double click"},
        {"Move", flightKeyNames(false)},  {"Sink and rise", flightKeyNames(true)},
        {"Move faster", "Shift"},         {"Speed, when flying", "Wheel"},
        {"Stop flying or riding", "Esc"}, {"Ask what made a branch", "Click"},
    };
    return table;
}

} // namespace linden
