#include "viewer/ui/theme.hpp"

#include "base/embedded.hpp"

#include <imgui_freetype.h>

#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace linden {
namespace {

void addFont(std::string_view bytes, float size, const FallbackFonts& fallback) {
    // Latin, Greek and Cyrillic; punctuation; arrows and mathematics; the mark for all the rest.
    static constexpr std::array<ImWchar, 13> ranges{0x20,   0x17f,  0x370,  0x45f,  0x2010, 0x203a, 0x2190,
                                                    0x2195, 0x2200, 0x2265, 0xfffd, 0xfffd, 0};
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(bytes.data()), static_cast<int>(bytes.size()),
                                               px(size), &config, ranges.data());
    fallback.mergeInto(*ImGui::GetIO().Fonts, px(size));
}

void loadFonts(const FallbackFonts& fallback) {
    const std::span<const EmbeddedFile> files = embeddedFonts();
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    addFont(files[0].bytes, 16, fallback);
    addFont(files[0].bytes, 14.5F, fallback);
    addFont(files[1].bytes, 16, fallback);
    addFont(files[1].bytes, 22, fallback);
    addFont(files[2].bytes, 16, fallback);
}

void setColors(ImGuiStyle& style) {
    const std::vector<std::pair<ImU32, std::vector<ImGuiCol>>> uses{
        {theme::none, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_BorderShadow, ImGuiCol_NavHighlight}},
        {theme::text, {ImGuiCol_Text}},
        {theme::faint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive}},
        {theme::panel, {ImGuiCol_WindowBg, ImGuiCol_MenuBarBg}},
        {theme::raised, {ImGuiCol_PopupBg}},
        {theme::control, {ImGuiCol_FrameBg, ImGuiCol_Button}},
        {theme::hovered,
         {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
          ImGuiCol_Header, ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab}},
        {theme::pressed, {ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_ScrollbarGrabHovered}},
        {theme::accent, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram, ImGuiCol_DragDropTarget}},
        {withAlpha(theme::accent, 70), {ImGuiCol_TextSelectedBg}},
        {packColor(0, 130), {ImGuiCol_ModalWindowDimBg}},
    };
    for (const auto& [color, places] : uses) {
        for (const ImGuiCol place : places) {
            style.Colors[place] = ImGui::ColorConvertU32ToFloat4(color);
        }
    }
}

} // namespace

void applyTheme(float scale, const FallbackFonts& fallback) {
    ImGuiStyle& style = ImGui::GetStyle();
    style = {};
    // Dear ImGui draws no cursor here, so this member is free to remember the scale.
    style.MouseCursorScale = scale;
    style.WindowPadding = px(12, 10);
    style.WindowMinSize = {1, 1};
    style.WindowBorderSize = 0;
    style.FramePadding = px(8, 5);
    style.ItemSpacing = px(6, 6);
    style.ItemInnerSpacing = px(6, 6);
    style.FrameRounding = px(6);
    style.PopupRounding = px(8);
    style.ScrollbarSize = px(10);
    style.ScrollbarRounding = px(5);
    style.GrabMinSize = px(24);
    style.DisabledAlpha = 0.4F;
    setColors(style);
    loadFonts(fallback);
}

ImFont* fontOf(Font font) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(font)];
}

float px(float length) {
    return std::round(length * ImGui::GetStyle().MouseCursorScale);
}

glm::vec2 px(float x, float y) {
    return {px(x), px(y)};
}

} // namespace linden
