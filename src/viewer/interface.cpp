#include "viewer/interface.hpp"

#include "viewer/commands.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/sheets/help_sheet.hpp"
#include "viewer/ui/export_dialog.hpp"
#include "viewer/ui/overlays.hpp"
#include "viewer/ui/top_bar.hpp"
#include "viewer/ui/widgets.hpp"

#include <GLFW/glfw3.h>
#include <glm/common.hpp>
#include <imgui_internal.h>

#include <algorithm>
#include <utility>

namespace linden {

Area Interface::showEditor(Area area) {
    const float narrowest = std::min(px(260), std::floor(area.size().x * 0.6F));
    const float widest = std::max(area.size().x - px(200), narrowest);
    float& width = bench_.preferences.editorWidth;
    const float edge = area.max.x - std::clamp(px(width), narrowest, widest);
    editor_.show({{edge + px(5), area.min.y}, area.max});

    const Pane pane("editor's edge", {{edge, area.min.y}, {edge + px(5), area.max.y}}, px(0, 0), ink::panel);
    hotspot("editor's edge", ImGui::GetWindowSize());
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (ImGui::IsItemActive()) {
        width = std::clamp(area.max.x - ImGui::GetMousePos().x + px(2), narrowest, widest) * 100 / px(100);
    }
    return {area.min, {edge, area.max.y}};
}

void Interface::showSheet(Area area) {
    const bool appearing = std::exchange(lastSheet_, bench_.sheet) != bench_.sheet;
    switch (bench_.sheet) {
    case Sheet::Gallery:
        return gallery_.show(bench_, area, appearing);
    case Sheet::Variations:
        return variations_.show(bench_, area, appearing);
    case Sheet::Help:
        return showHelpSheet(bench_, area);
    case Sheet::None:
        return;
    }
}

void Interface::showDialogs() {
    if (!bench_.messages.questions.empty()) {
        bench_.setFlying(false);
        showQuestion(bench_.messages);
    } else if (bench_.chooser.browserRequest() != nullptr) {
        bench_.setFlying(false);
        browser_.show(bench_.chooser, bench_.folders.home);
    } else if (bench_.exportChoices.asking) {
        bench_.setFlying(false);
        showExportDialog(bench_);
    }
}

void Interface::handleWindowEvents() {
    const Gui& gui = Gui::current();
    if (gui.event<CloseRequested>() != nullptr) {
        quit(bench_);
    } else if (const auto* drop = gui.event<FileDropped>(); drop != nullptr && bench_.messages.questions.empty()) {
        openFile(bench_, drop->path);
    }
}

void Interface::escape(bool popupOpen) {
    if (popupOpen) {
        ImGui::ClosePopupsExceptModals();
    } else if (bench_.sheet != Sheet::None) {
        bench_.showSheet(Sheet::None);
    } else {
        bench_.inquiry.dismiss();
        bench_.setFlying(false);
        bench_.director.setRiding(false);
        bench_.director.setTurntable(false);
    }
}

void Interface::handleKeys(bool popupOpen) {
    const Gui& gui = Gui::current();
    const bool modal = ImGui::GetTopMostPopupModal() != nullptr;
    const bool inField = ImGui::GetIO().WantTextInput;
    typing_ = inField || editor_.code().focused();
    navigation_.handleKeys(!typing_ && !modal && bench_.sheet == Sheet::None);

    const auto* key = gui.event<KeyChanged>();
    if (key == nullptr || !key->down || modal) {
        return;
    }
    if (key->key == GLFW_KEY_ESCAPE) {
        escape(popupOpen);
        return;
    }
    const Chord chord{key->key, key->modifiers};
    const Command* command = commandFor(chord);
    if (command == nullptr || (typing_ && !chord.passesThroughText()) || (key->repeat && !command->repeats)) {
        return;
    }
    // A field has an undo of its own.
    if (command->availableIn(bench_) && !(inField && command->menu == "Edit")) {
        command->run(bench_);
    }
}

void Interface::show() {
    ImGuiIO& io = ImGui::GetIO();
    io.ConfigFlags = bench_.flying ? ImGuiConfigFlags_NoMouse : ImGuiConfigFlags_None;
    const bool popupOpen = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    Area free{{0, 0}, io.DisplaySize};
    if (bench_.panelShown) {
        free.min = glm::floor(glm::min(px(320, 41), free.max * 0.5F));
        showTopBar(bench_, {{0, 0}, {free.max.x, free.min.y}});
        showPanel(bench_, {{0, free.min.y}, {free.min.x, free.max.y}});
    }
    const bool editorShown = bench_.editorShown();
    if (!editorShown || bench_.flying || io.WantTextInput) {
        editor_.code().blur();
    }
    if (editorShown) {
        free = showEditor(free);
    }
    if (bench_.sheet == Sheet::None) {
        picture_ = {free.min, glm::max(free.max, free.min + 1.0F)};
        bench_.pictureSize = picture_.size();
        bench_.director.setAspect(bench_.aspect());
        const Pane pane("picture", picture_, px(0, 0), ink::none, ImGuiWindowFlags_NoBackground);
        navigation_.handlePointer(picture_);
    }
    showSheet(free);
    showOverlays(bench_, free, editorShown);
    showDialogs();
    handleWindowEvents();
    handleKeys(popupOpen);
}

} // namespace linden
