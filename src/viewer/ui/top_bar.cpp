#include "viewer/ui/top_bar.hpp"

#include "viewer/commands.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/ui/widgets.hpp"
#include "viewer/workbench.hpp"

namespace linden {
namespace {

void separator() {
    gap(4);
    divider();
    gap(4);
}

bool menuEntry(std::string_view label, std::string_view detail, bool checked = false) {
    const bool clicked = listEntry(label, checked, px(270));
    const Area area = lastArea();
    drawLine(detail, {{area.min.x + widthOf(label) + px(20), area.min.y}, area.max - px(8, 0)}, ink::faint, Face::Small,
             1);
    if (clicked) {
        ImGui::CloseCurrentPopup();
    }
    return clicked;
}

void showRecentFiles(Workbench& bench) {
    constexpr std::size_t mostShown = 6;
    std::vector<std::string> recent = bench.preferences.recentFiles;
    recent.resize(std::min(recent.size(), mostShown));
    if (!recent.empty()) {
        separator();
    }
    for (const std::string& name : recent) {
        const std::filesystem::path path = name;
        ImGui::PushID(name.c_str());
        if (menuEntry(path.filename().string(), path.parent_path().filename().string())) {
            openFile(bench, path);
        }
        tooltip(name);
        ImGui::PopID();
    }
}

void showEntries(Workbench& bench, std::string_view menu) {
    for (const Command& command : commands()) {
        if (command.menu != menu) {
            continue;
        }
        if (command.startsGroup) {
            separator();
        }
        ImGui::BeginDisabled(!command.availableIn(bench));
        const bool clicked = menuEntry(command.label, command.chords.empty() ? "" : command.chords.front().name(),
                                       command.checkedIn(bench));
        ImGui::EndDisabled();
        if (clicked) {
            command.run(bench);
        }
        if (command.name == "open") {
            showRecentFiles(bench);
        }
    }
}

void showMenu(Workbench& bench, const std::string& menu, bool oneIsOpen) {
    const bool open = ImGui::IsPopupOpen(menu.c_str());
    const bool clicked = button(menu, open ? Emphasis::Plain : Emphasis::Quiet, widthOf(menu) + px(20));
    landmark(menu + " menu");
    const bool pointedAt = oneIsOpen && !open && ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenBlockedByPopup);
    if (clicked || pointedAt) {
        ImGui::OpenPopup(menu.c_str());
    }
    Styled style;
    style.set(ImGuiStyleVar_WindowPadding, px(5, 5)).set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    ImGui::SetNextWindowPos({lastArea().min.x, lastArea().max.y + px(4)});
    ImGui::SetNextWindowSizeConstraints({0, 0}, {FLT_MAX, std::max(ImGui::GetIO().DisplaySize.y - px(44), 1.0F)});
    if (ImGui::BeginPopup(menu.c_str())) {
        showEntries(bench, menu);
        ImGui::EndPopup();
    }
}

void showMenus(Workbench& bench) {
    std::vector<std::string> menus;
    bool oneIsOpen = false;
    for (const Command& command : commands()) {
        if (menus.empty() || menus.back() != command.menu) {
            oneIsOpen |= ImGui::IsPopupOpen(menus.emplace_back(command.menu).c_str());
        }
    }
    for (const std::string& menu : menus) {
        showMenu(bench, menu, oneIsOpen);
        ImGui::SameLine(0, 0);
    }
}

} // namespace

std::string documentTitle(const Workbench& bench) {
    const Origin& origin = *bench.document.origin();
    return (origin.file ? origin.file->filename().string() : origin.name) +
           (bench.document.modified() ? " • edited" : "");
}

void showTopBar(Workbench& bench, Area area) {
    const Pane pane("top bar", area, px(6, 6), ink::panel);
    showMenus(bench);
    const float margin = ImGui::GetCursorScreenPos().x + px(8);
    if (area.size().x > 2 * margin + px(40)) {
        drawLine(documentTitle(bench), {{margin, area.min.y}, {area.max.x - margin, area.max.y}}, ink::faint,
                 Face::Text, 0.5F);
    }

    const float icons = 2 * (ImGui::GetFrameHeight() + px(2)) + px(6);
    continueAtRight(icons + buttonWidth("Help") + px(8) + buttonWidth("Screenshot"));
    for (const auto& [name, icon] : {std::pair{"undo", Icon::Undo}, {"redo", Icon::Redo}}) {
        ImGui::SetCursorPosY(px(7));
        commandIcon(bench, name, icon);
        ImGui::SameLine(0, px(2));
    }
    ImGui::SetCursorPos({ImGui::GetCursorPosX() + px(6), px(6)});
    commandButton(bench, "help", 0, Emphasis::Quiet);
    ImGui::SameLine(0, px(8));
    ImGui::SetCursorPosY(px(6));
    commandButton(bench, "screenshot", 0, Emphasis::Primary);
    ImGui::SetCursorPosY(area.size().y - px(1));
    divider();
}

} // namespace linden
