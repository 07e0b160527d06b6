#include "viewer/panel/top_bar.hpp"

#include <filesystem>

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
    drawText(detail, {{area.min.x + widthOf(label) + px(20), area.min.y}, area.max - px(8, 0)}, theme::faint,
             Font::Small, 1);
    if (clicked) {
        ImGui::CloseCurrentPopup();
    }
    return clicked;
}

void showRecentFiles(RecentFiles& recent) {
    constexpr std::size_t maxShown = 6;
    if (!recent.paths.empty()) {
        separator();
    }
    for (const std::string& name : std::span(recent.paths).first(std::min(recent.paths.size(), maxShown))) {
        const std::filesystem::path path = name;
        ImGui::PushID(name.c_str());
        if (menuEntry(path.filename().string(), path.parent_path().filename().string())) {
            recent.chosen = name;
        }
        tooltip(name);
        ImGui::PopID();
    }
}

void showEntries(Commands commands, RecentFiles& recent, std::string_view menu) {
    for (const Command& command : commands) {
        if (command.menu != menu) {
            continue;
        }
        if (command.startsGroup) {
            separator();
        }
        ImGui::BeginDisabled(!command.isAvailable());
        const bool clicked = menuEntry(command.label, command.shortcuts.empty() ? "" : command.shortcuts.front().name(),
                                       command.isChecked());
        ImGui::EndDisabled();
        if (clicked) {
            command.run();
        }
        if (command.name == "open") {
            showRecentFiles(recent);
        }
    }
}

void showMenu(Commands commands, RecentFiles& recent, const std::string& menu, bool oneIsOpen) {
    const bool open = ImGui::IsPopupOpen(menu.c_str());
    const bool clicked = button(menu, open ? Emphasis::Plain : Emphasis::Quiet, widthOf(menu) + px(20));
    nameControl(menu + " menu");
    const bool pointedAt = oneIsOpen && !open && ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenBlockedByPopup);
    if (clicked || pointedAt) {
        ImGui::OpenPopup(menu.c_str());
    }
    StyleScope style;
    style.set(ImGuiStyleVar_WindowPadding, px(5, 5)).set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    const float rightmost = std::max(ImGui::GetIO().DisplaySize.x - px(292), 0.0F);
    ImGui::SetNextWindowPos({std::min(lastArea().min.x, rightmost), lastArea().max.y + px(4)});
    ImGui::SetNextWindowSizeConstraints({0, 0}, {FLT_MAX, std::max(ImGui::GetIO().DisplaySize.y - px(44), 1.0F)});
    if (ImGui::BeginPopup(menu.c_str())) {
        showEntries(commands, recent, menu);
        ImGui::EndPopup();
    }
}

void showMenus(Commands commands, RecentFiles& recent) {
    std::vector<std::string> menus;
    bool oneIsOpen = false;
    for (const Command& command : commands) {
        if (menus.empty() || menus.back() != command.menu) {
            oneIsOpen |= ImGui::IsPopupOpen(menus.emplace_back(command.menu).c_str());
        }
    }
    for (const std::string& menu : menus) {
        showMenu(commands, recent, menu, oneIsOpen);
        ImGui::SameLine(0, 0);
    }
}

} // namespace

void showTopBar(Commands commands, const std::string& title, RecentFiles& recent, Area area) {
    const Pane pane("top bar", area, px(6, 6), theme::panel);
    showMenus(commands, recent);
    const float margin = ImGui::GetCursorScreenPos().x + px(8);
    if (area.size().x > 2 * margin + px(40)) {
        drawText(title, {{margin, area.min.y}, {area.max.x - margin, area.max.y}}, theme::faint, Font::Text, 0.5F);
    }

    // All of these are in the menus too, so a narrow window does without them.
    const float screenshot = buttonWidth("Screenshot");
    const float others = 2 * (ImGui::GetFrameHeight() + px(2)) + px(6) + buttonWidth("Help") + px(8);
    const float room = area.size().x - margin;
    if (room > screenshot + others) {
        continueAtRight(others + screenshot);
        for (const auto& [name, icon] : {std::pair{"undo", Icon::Undo}, {"redo", Icon::Redo}}) {
            ImGui::SetCursorPosY(px(7));
            commandIcon(commands, name, icon);
            ImGui::SameLine(0, px(2));
        }
        ImGui::SetCursorPos({ImGui::GetCursorPosX() + px(6), px(6)});
        commandButton(commands, "help", 0, Emphasis::Quiet);
    }
    if (room > screenshot) {
        ImGui::SetCursorPos({area.size().x - screenshot - px(6), px(6)});
        commandButton(commands, "screenshot", 0, Emphasis::Primary);
    }
    ImGui::SetCursorPosY(area.size().y - px(1));
    divider();
}

} // namespace linden
