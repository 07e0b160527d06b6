#include "viewer/interface.hpp"

#include "viewer/file_actions.hpp"
#include "viewer/output_actions.hpp"
#include "viewer/panel/overlays.hpp"
#include "viewer/panel/top_bar.hpp"
#include "viewer/part_actions.hpp"
#include "viewer/sheets/help_sheet.hpp"
#include "viewer/side_panel.hpp"

#include <GLFW/glfw3.h>
#include <glm/common.hpp>
#include <imgui_internal.h>

#include <algorithm>
#include <utility>

namespace linden {

Area Interface::showEditor(Area area) {
    const float narrowest = std::min(px(260), std::floor(area.size().x * 0.6F));
    const float widest = std::max(area.size().x - px(200), narrowest);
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

void Interface::showOverlays(Area area) {
    std::string hint;
    if (state_.layout.sheet == Sheet::None) {
        showStatusCards(area, state_.layout, state_.generator, state_.picker, state_.rig);
        if (!state_.preferences.welcomed) {
            hint = state_.rig.canOrbit() ? "Drag to orbit, scroll to zoom, W A S D to fly. F1 shows every key."
                                         : "Drag to pan, scroll to zoom. F1 shows every key.";
        }
    }
    state_.preferences.welcomed |= showNoticeCards(area, hint, state_.pictures, state_.exports, state_.messages);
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
        if (showExportDialog(state_.exportChoices, state_.preferences.posterSize, state_.transparentPoster)) {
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
        state_.layout.flying = false;
        state_.rig.setRiding(false);
        state_.rig.setTurntable(false);
    }
}

void Interface::handleKeys(bool popupOpen) {
    const Gui& gui = Gui::current();
    const bool modal = ImGui::GetTopMostPopupModal() != nullptr;
    const bool inField = ImGui::GetIO().WantTextInput;
    typing_ = inField || editor_.code().focused();
    navigation_.handleKeys(!typing_ && !modal && state_.layout.sheet == Sheet::None);

    const auto* key = gui.event<KeyChanged>();
    if (key == nullptr || !key->down || modal) {
        return;
    }
    if (key->key == GLFW_KEY_ESCAPE) {
        escape(popupOpen);
        return;
    }
    const Shortcut shortcut{key->key, key->modifiers};
    const Command* command = commandFor(commands_, shortcut);
    if (command == nullptr || (typing_ && !shortcut.worksWhileTyping()) || (key->repeat && !command->repeats)) {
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
    Area free{{0, 0}, io.DisplaySize};
    if (state_.layout.panelShown) {
        free.min = glm::floor(glm::min(px(320, 41), free.max * 0.5F));
        RecentFiles recent{state_.preferences.recentFiles};
        showTopBar(commands_, state_.document.title(), recent, {{0, 0}, {free.max.x, free.min.y}});
        if (recent.chosen) {
            openFile(state_, *recent.chosen);
        }
        showSidePanel(state_, commands_, {{0, free.min.y}, {free.min.x, free.max.y}});
    }
    const bool editorShown = state_.layout.editorShown();
    if (!editorShown || state_.layout.flying || io.WantTextInput) {
        editor_.code().blur();
    }
    if (editorShown) {
        free = showEditor(free);
    }
    if (state_.layout.sheet == Sheet::None) {
        picture_ = {free.min, glm::max(free.max, free.min + 1.0F)};
        state_.pictureSize = picture_.size();
        state_.rig.setAspect(state_.aspect());
        const Pane pane("picture", picture_, px(0, 0), theme::none, ImGuiWindowFlags_NoBackground);
        navigation_.handlePointer(picture_);
    }
    showSheet(free);
    showOverlays(free);
    showDialogs();
    handleWindowEvents();
    handleKeys(popupOpen);
}

} // namespace linden
