#include "viewer/interface.hpp"

#include "viewer/file_actions.hpp"
#include "viewer/output_actions.hpp"
#include "viewer/panel/frame_guide.hpp"
#include "viewer/panel/overlays.hpp"
#include "viewer/panel/top_bar.hpp"
#include "viewer/part_actions.hpp"
#include "viewer/sheets/help_sheet.hpp"
#include "viewer/side_panel.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <glm/common.hpp>
#include <imgui_internal.h>

#include <algorithm>
#include <cctype>
#include <utility>

namespace linden {
namespace {

bool onKeypad(const KeyChanged& key) {
    return key.place >= GLFW_KEY_KP_0 && key.place <= GLFW_KEY_KP_9;
}

} // namespace

Area Interface::showSidePanes(Area area) {
    const Layout& layout = state_.layout;
    // A narrow window has room for one pane beside the picture, and a sheet needs all of it.
    const bool narrow = area.size().x < px(860);
    if (layout.panelShown) {
        const float width = std::clamp(std::floor(area.size().x * 0.42F), px(250), px(320));
        const glm::vec2 corner = glm::floor(glm::min(glm::vec2{narrow ? width : px(320), px(41)}, area.max * 0.65F));
        RecentFiles recent{state_.preferences.recentFiles};
        showTopBar(commands_, state_.document.title(), recent, {{0, 0}, {area.max.x, corner.y}});
        if (recent.chosen) {
            openFile(state_, *recent.chosen);
        }
        area.min.y = corner.y;
        if (!narrow || (!layout.editorShown() && layout.sheet == Sheet::None)) {
            showSidePanel(state_, commands_, {area.min, {corner.x, area.max.y}});
            area.min.x = corner.x;
        }
    }
    const bool editorShown = layout.editorShown();
    if (!editorShown || layout.flying || ImGui::GetIO().WantTextInput) {
        editor_.code().blur();
    }
    return editorShown ? showEditor(area, narrow) : area;
}

Area Interface::showEditor(Area area, bool alone) {
    const float narrowest = std::min(px(260), std::floor(area.size().x * 0.65F));
    const float widest = std::max(area.size().x - px(alone ? 300 : 200), narrowest);
    float& width = state_.preferences.editorWidth;
    const float edge = area.max.x - std::clamp(px(width), narrowest, widest);
    editor_.show({{edge + px(5), area.min.y}, area.max});

    const Pane pane("editor's edge", {{edge, area.min.y}, {edge + px(5), area.max.y}}, px(0, 0), theme::panel);
    invisibleButton("editor's edge", ImGui::GetWindowSize());
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (ImGui::IsItemActive()) {
        width = std::clamp(area.max.x - ImGui::GetMousePos().x + px(2), narrowest, widest) * 100 / px(100);
    }
    return {area.min, {edge, area.max.y}};
}

void Interface::showSheet(Area area) {
    Layout& layout = state_.layout;
    const bool appearing = std::exchange(lastSheet_, layout.sheet) != layout.sheet;
    if (appearing) {
        state_.previews.cancel();
    }
    if (layout.sheet == Sheet::Gallery) {
        const std::string& current = state_.document.origin()->name;
        if (const Preset* preset = gallery_.show(layout, state_.previews, current, area, appearing)) {
            openPreset(state_, *preset);
        }
    } else if (layout.sheet == Sheet::Variations) {
        variations_.show(layout, state_.iterations(), area, appearing);
    } else if (layout.sheet == Sheet::Help) {
        showHelpSheet(layout, commands_, area);
    }
}

Area Interface::showHint(Area area) {
    if (!state_.offeredModel.empty()) {
        const std::string name = std::filesystem::path(state_.offeredModel).filename().string();
        const auto answer = showHintBar(area, fmt::format("Last time you had {} open.", name), {"Reopen", "Not now"});
        if (answer == 0) {
            openOfferedModel(state_);
        } else if (answer) {
            state_.offeredModel.clear();
        }
    } else if (!state_.preferences.welcomed) {
        const char* hint = state_.rig.canOrbit() ? "Drag to orbit, scroll to zoom, W A S D to fly. F1 shows every key."
                                                 : "Drag to pan, scroll to zoom. F1 shows every key.";
        state_.preferences.welcomed = showHintBar(area, hint, {"Got it"}).has_value();
    }
    return area;
}

void Interface::showPicture(Area area) {
    area.max = glm::max(area.max, area.min + 1.0F);
    picture_ = state_.layout.frameGuide ? guidedArea(area, state_.preferences.posterSize) : area;
    state_.pictureSize = picture_.size();
    state_.rig.setAspect(state_.aspect());
    const Pane pane("picture", area, px(0, 0), theme::none, ImGuiWindowFlags_NoBackground);
    showEnvelope();
    navigation_.handlePointer(picture_);
    if (state_.layout.frameGuide) {
        drawFrameGuide(picture_);
    }
}

void Interface::showOverlays(Area area) {
    if (state_.layout.sheet == Sheet::None) {
        showStatusCards(area, state_.layout, state_.generator, state_.picker, state_.rig, commands_);
    }
    showNoticeCards(area, state_.pictures, state_.exports, state_.messages);
}

void Interface::showEnvelope() {
    const Generator& generator = state_.generator;
    const GrownScene& grown = generator.grown();
    const bool single = grown.scene && grown.origin == state_.document.origin() && !grown.scene->forest;
    envelope_.follow(single ? placeEnvelope(generator.grammar(), &grown.scene->grammar, state_.iterations())
                            : std::nullopt,
                     single ? grown.origin.get() : nullptr, generator.busy());
    envelope_.show(state_.document, generator.grammar(), state_.rig.camera(), picture_,
                   state_.layout.shapingEnvelope && !state_.layout.flying);
    state_.layout.draggingHandle = envelope_.dragging();
}

void Interface::showDialogs() {
    if (!state_.messages.questions.empty()) {
        state_.layout.flying = false;
        showQuestion(state_.messages);
    } else if (state_.chooser.browserRequest() != nullptr) {
        state_.layout.flying = false;
        browser_.show(state_.chooser, state_.folders.home);
    } else if (state_.exportChoices.dialogOpen) {
        state_.layout.flying = false;
        if (showExportDialog(state_.exportChoices, exportRequestOf(state_), state_.exportPreviewer,
                             state_.preferences.posterSize, state_.transparentPoster)) {
            chooseAndExport(state_);
        }
    }
}

void Interface::handleWindowEvents() {
    const Gui& gui = Gui::current();
    if (gui.event<CloseRequested>() != nullptr) {
        quit(state_);
    } else if (const auto* drop = gui.event<FileDropped>(); drop != nullptr && state_.messages.questions.empty()) {
        takeDroppedFile(state_, drop->path);
    }
}

void Interface::escape(bool popupOpen) {
    if (popupOpen) {
        ImGui::ClosePopupsExceptModals();
    } else if (state_.layout.sheet != Sheet::None) {
        state_.layout.showSheet(Sheet::None);
    } else {
        state_.picker.dismiss();
        state_.layout.flying = state_.layout.choosingFocus = false;
        // This ends a walk, a ride and a fly-through too.
        state_.rig.setTurntable(false);
    }
}

std::optional<Shortcut> Interface::pressedShortcut() {
    const Gui& gui = Gui::current();
    if (const auto* typed = gui.event<CharacterTyped>()) {
        const Shortcut shortcut{static_cast<int>(typed->character)};
        return freeKey_ && !onKeypad(*freeKey_) && shortcut.isTyped() ? std::optional(shortcut) : std::nullopt;
    }
    const auto* key = gui.event<KeyChanged>();
    if (key == nullptr || !key->down) {
        return std::nullopt;
    }
    freeKey_ = *key;
    Shortcut shortcut{key->key, key->modifiers};
    // Shift was needed to reach the mark, and is no part of the shortcut.
    shortcut.modifiers.shift &= key->key > '~' || std::ispunct(key->key) == 0;
    // The keypad types nothing without Num Lock.
    return shortcut.isTyped() && !onKeypad(*key) ? std::nullopt : std::optional(shortcut);
}

void Interface::handleKeys(bool popupOpen) {
    const bool modal = ImGui::GetTopMostPopupModal() != nullptr;
    const bool inField = ImGui::GetIO().WantTextInput;
    typing_ = inField || editor_.code().focused();
    navigation_.handleKeys(!typing_ && !modal && state_.layout.sheet == Sheet::None);

    const std::optional<Shortcut> shortcut = pressedShortcut();
    if (!shortcut || modal) {
        return;
    }
    if (shortcut->key == GLFW_KEY_ESCAPE) {
        escape(popupOpen);
        return;
    }
    const Command* command = commandFor(commands_, *shortcut);
    if (command == nullptr || (typing_ && !shortcut->worksWhileTyping()) || (freeKey_->repeat && !command->repeats)) {
        return;
    }
    // A field has an undo of its own.
    if (command->isAvailable() && !(inField && command->menu == "Edit")) {
        command->run();
    }
}

void Interface::show() {
    ImGuiIO& io = ImGui::GetIO();
    io.ConfigFlags = state_.layout.flying ? ImGuiConfigFlags_NoMouse : ImGuiConfigFlags_None;
    const bool popupOpen = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    if (const auto* key = Gui::current().event<KeyChanged>(); key != nullptr && key->down) {
        freeKey_.reset();
    }
    state_.layout.shapingEnvelope = false;
    Area free = showSidePanes({{0, 0}, io.DisplaySize});
    if (state_.layout.sheet == Sheet::None) {
        free = showHint(free);
        showPicture(free);
    }
    showSheet(free);
    showOverlays(free);
    showDialogs();
    handleWindowEvents();
    handleKeys(popupOpen);
}

} // namespace linden
