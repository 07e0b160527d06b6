#include "viewer/commands.hpp"

#include "grammar/edit.hpp"
#include "grammar/kinds.hpp"
#include "grammar/setting_table.hpp"
#include "viewer/camera_actions.hpp"
#include "viewer/document/variations.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/output_actions.hpp"
#include "viewer/shaping_actions.hpp"
#include "viewer/ui/imgui.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>

namespace linden {
namespace {

constexpr Modifiers control{.control = true};
constexpr Modifiers shift{.shift = true};
constexpr Modifiers controlShift{.control = true, .shift = true};

bool showsScene(const ViewerState& state) {
    return state.scene() != nullptr && state.layout.sheet == Sheet::None;
}

bool canChange(const ViewerState& state, std::string_view key) {
    return state.generator.parses() && state.layout.sheet != Sheet::Variations &&
           kindOf(state.generator.grammar()).uses(key);
}

bool hasLens(const ViewerState& state) {
    return !state.scene()->fractal && !state.scene()->drawnInLines() && !state.rig.goal().orthographic;
}

bool canVary(const Generator& generator) {
    const Grammar& grammar = generator.grammar();
    return generator.parses() && (isLSystem(grammar) || std::ranges::any_of(grammar.params, &Param::adjustable));
}

void addIterations(ViewerState& state, int steps) {
    const int now = state.iterations() + (steps < 0 && state.generator.grammar().iterationFraction > 0 ? 1 : 0);
    // An escape-time limit is in the thousands, where a step of one would not show.
    const int next = isLSystem(state.generator.grammar()) ? now + steps : std::max(steps > 0 ? now * 2 : now / 2, 1);
    state.document.edit(withSetting(withoutSetting(state.document.text(), "shown age"), "iterations",
                                    std::to_string(std::clamp(next, 0, maxIterations))));
}

void newSeed(ViewerState& state) {
    const Grammar& grammar = state.generator.grammar();
    state.document.set("seed", std::to_string(grammar.seed + 1));
    if (isLSystem(grammar) && !dependsOnSeed(grammar)) {
        state.messages.notify("This model leaves nothing to chance, so every seed gives the same one");
    }
}

void toggleWind(ViewerState& state) {
    state.playback.windy = !state.playback.windy;
    if (state.playback.windy && state.scene()->wind == 0) {
        state.document.set("wind", "0.5");
    }
}

Command sheetToggle(Command command, Layout& layout, Sheet sheet) {
    command.run = [&layout, sheet] { layout.showSheet(layout.sheet == sheet ? Sheet::None : sheet); };
    command.checked = [&layout, sheet] { return layout.sheet == sheet; };
    return command;
}

void toggleEditor(Layout& layout) {
    layout.editorOpen = !layout.editorShown();
    layout.panelShown = true;
    layout.showSheet(Sheet::None);
}

void togglePanel(ViewerState& state) {
    state.layout.panelShown = !state.layout.panelShown;
    if (!state.layout.panelShown) {
        state.messages.notify("Tab brings the panel back");
    }
}

void scaleInterface(Preferences& preferences, float steps) {
    preferences.interfaceScale = std::clamp(preferences.interfaceScale + steps * 0.125F, 0.75F, 2.0F);
}

// clang-format off
std::vector<Command> fileCommands(ViewerState& state) {
    const auto hasScene = [&] { return state.scene() != nullptr; };
    return {
        {"new", "File", "New model", {{'N', control}}, [&] { openNew(state); }},
        {"open", "File", "Open…", {{'O', control}}, [&] { chooseAndOpen(state); }},
        {.name = "save", .menu = "File", .label = "Save", .shortcuts = {{'S', control}}, .run = [&] { save(state); },
         .startsGroup = true},
        {"save-as", "File", "Save as…", {{'S', controlShift}}, [&] { saveAs(state); }},
        {"export", "File", "Export…", {{'E', control}}, [&] { state.exportChoices.dialogOpen = true; }, hasScene},
        {.name = "screenshot", .menu = "File", .label = "Screenshot", .shortcuts = {{GLFW_KEY_F12}},
         .run = [&] { takeScreenshot(state, state.pictureSize, false); }, .available = hasScene, .startsGroup = true},
        {"screenshot-large", "File", "Large screenshot", {{GLFW_KEY_F12, shift}},
         [&] { takeScreenshot(state, largeScreenshotSize(state.pictureSize), false); }, hasScene},
        {"screenshot-transparent", "File", "Transparent screenshot", {{GLFW_KEY_F12, control}},
         [&] { takeScreenshot(state, state.pictureSize, true); }, hasScene},
        {"poster", "File", "Save poster", {},
         [&] { takeScreenshot(state, state.preferences.posterSize, state.transparentPoster); }, hasScene},
        {.name = "quit", .menu = "File", .label = "Quit", .shortcuts = {{'Q', control}}, .run = [&] { quit(state); },
         .startsGroup = true},
    };
}

std::vector<Command> modelCommands(ViewerState& state) {
    Document& document = state.document;
    Layout& layout = state.layout;
    const auto canIterate = [&] { return canChange(state, "iterations"); };
    const auto canAnimate = [&] { return showsScene(state) && !state.scene()->fractal; };
    return {
        {.name = "undo", .menu = "Edit", .label = "Undo", .shortcuts = {{'Z', control}},
         .run = [&] { document.undo(); }, .available = [&] { return document.canUndo(); }, .repeats = true},
        {.name = "redo", .menu = "Edit", .label = "Redo", .shortcuts = {{'Z', controlShift}, {'Y', control}},
         .run = [&] { document.redo(); }, .available = [&] { return document.canRedo(); }, .repeats = true},
        {.name = "copy", .menu = "Edit", .label = "Copy the picture", .shortcuts = {{'C', control}},
         .run = [&] { copyPicture(state); }, .available = [&] { return showsScene(state); }, .startsGroup = true},
        {"paste", "Edit", "Paste as a model", {{'V', control}}, [&] { openPasted(state, ImGui::GetClipboardText()); }},
        {"translate", "Edit", "Translate the text", {}, [&] { reopenInDialect(state, std::nullopt); }},

        sheetToggle({"gallery", "Model", "Gallery", {{'G', control}}}, layout, Sheet::Gallery),
        {"rules", "Model", "Rules", {{'R', control}}, [&] { toggleEditor(layout); }, nullptr,
         [&] { return layout.editorShown(); }},
        sheetToggle({"variations", "Model", "Variations", {{'V'}}, nullptr, [&] { return canVary(state.generator); }},
                    layout, Sheet::Variations),
        {.name = "fewer-iterations", .menu = "Model", .label = "Fewer iterations", .shortcuts = {{'['}},
         .run = [&] { addIterations(state, -1); }, .available = canIterate, .startsGroup = true},
        {"more-iterations", "Model", "More iterations", {{']'}}, [&] { addIterations(state, 1); }, canIterate},
        {"new-seed", "Model", "New seed", {{'N'}}, [&] { newSeed(state); }, [&] { return canChange(state, "seed"); }},
        {.name = "cut-branch", .menu = "Model", .label = "Cut off", .shortcuts = {{'X'}},
         .run = [&] { cutBranch(state); }, .available = [&] { return canCutBranch(state); }, .startsGroup = true},
        {"restore-branches", "Model", "Restore cut branches", {}, [&] { document.unset("cut branches"); },
         [&] { return state.generator.parses() && state.generator.grammar().settings.find("cut branches") != nullptr; }},
        {"open-species", "Model", "Open the species", {}, [&] { openSpecies(state); },
         [&] { return canOpenSpecies(state); }},
        {.name = "grow", .menu = "Model", .label = "Play growth", .shortcuts = {{GLFW_KEY_SPACE}},
         .run = [&] { state.setGrowing(!state.playback.growing); }, .available = canAnimate,
         .checked = [&] { return state.playback.growing; }, .startsGroup = true},
        {"wind", "Model", "Play wind", {{GLFW_KEY_SPACE, shift}}, [&] { toggleWind(state); }, canAnimate,
         [&] { return state.playback.windy; }},
    };
}

std::vector<Command> viewCommands(ViewerState& state) {
    CameraRig& rig = state.rig;
    Layout& layout = state.layout;
    const auto canOrbit = [&] { return showsScene(state) && rig.canOrbit(); };
    const auto shown = [&] { return showsScene(state); };
    const auto canEdit = [&] { return showsScene(state) && state.generator.parses(); };
    return {
        {"frame", "Camera", "Frame all", {{'F'}, {GLFW_KEY_HOME}}, [&] { rig.frameAll(); }, shown},
        {"front", "Camera", "Front", {{'1'}}, [&] { rig.turnTo(0, 0); }, canOrbit},
        {"side", "Camera", "Side", {{'3'}}, [&] { rig.turnTo(90, 0); }, canOrbit},
        {"top", "Camera", "Top", {{'7'}}, [&] { rig.turnTo(0, 90); }, canOrbit},
        {"orthographic", "Camera", "Orthographic", {{'5'}}, [&] { rig.setOrthographic(!rig.goal().orthographic); },
         canOrbit, [&] { return rig.goal().orthographic; }},
        {.name = "fly", .menu = "Camera", .label = "Fly", .shortcuts = {{'F', shift}},
         .run = [&] { toggleFlying(state); }, .available = canOrbit,
         .checked = [&] { return layout.flying && !rig.walking(); }, .startsGroup = true},
        {"walk", "Camera", "Walk", {{'G'}}, [&] { toggleWalking(state); },
         [&] { return showsScene(state) && rig.canWalk(); }, [&] { return rig.walking(); }},
        {"turntable", "Camera", "Turntable", {{'T'}}, [&] { rig.setTurntable(!rig.turntable()); }, canOrbit,
         [&] { return rig.turntable(); }},
        {"ride", "Camera", "Ride the curve", {{'R'}}, [&] { rig.setRiding(!rig.riding()); },
         [&] { return showsScene(state) && rig.canRide(); }, [&] { return rig.riding(); }},
        {.name = "save-view", .menu = "Camera", .label = "Save this view", .shortcuts = {{'K'}},
         .run = [&] { saveViewpoint(state); }, .available = canEdit, .startsGroup = true},
        {"fly-through", "Camera", "Fly through", {{'P'}}, [&] { toggleFlyThrough(state); }, shown,
         [&] { return rig.flyingThrough(); }},
        {"film", "Camera", "Film it…", {{'P', shift}}, [&] { filmFlyThrough(state); }, shown},
        {.name = "focus", .menu = "Camera", .label = "Focus by a click", .shortcuts = {{'L'}},
         .run = [&] { layout.choosingFocus = !layout.choosingFocus; layout.flying = false; },
         .available = [&, canEdit] { return canEdit() && hasLens(state); },
         .checked = [&] { return layout.choosingFocus; }, .startsGroup = true},
        {"frame-guide", "Camera", "Frame guide", {}, [&] { layout.frameGuide = !layout.frameGuide; }, shown,
         [&] { return layout.frameGuide; }},

        {"panel", "Window", "Hide the panel", {{GLFW_KEY_TAB}}, [&] { togglePanel(state); }},
        {"larger", "Window", "Larger text", {{'=', control}, {'+', control}},
         [&] { scaleInterface(state.preferences, 1); }},
        {"smaller", "Window", "Smaller text", {{'-', control}}, [&] { scaleInterface(state.preferences, -1); }},
        sheetToggle({.name = "help", .menu = "Window", .label = "Help", .shortcuts = {{GLFW_KEY_F1}}, .startsGroup = true},
                    layout, Sheet::Help),
    };
}
// clang-format on

} // namespace

std::vector<Command> makeCommands(ViewerState& state) {
    std::vector<Command> all;
    for (const std::vector<Command>& some : {fileCommands(state), modelCommands(state), viewCommands(state)}) {
        all.insert(all.end(), some.begin(), some.end());
    }
    return all;
}

} // namespace linden
