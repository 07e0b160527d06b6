#include "viewer/ui/widgets.hpp"

#include "formats/export/plain_text.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>
#include <imgui_internal.h>

#include <cmath>
#include <tuple>

namespace linden {
namespace {

/// Draws the last control's background, and returns the colour for its label.
ImU32 drawButtonBackground(Emphasis emphasis) {
    const bool hovered = ImGui::IsItemHovered();
    ImU32 fill = emphasis == Emphasis::Quiet ? theme::none : theme::control;
    ImU32 mark = emphasis == Emphasis::Quiet && !hovered ? theme::label : theme::text;
    if (emphasis == Emphasis::Primary) {
        fill = hovered ? theme::accentHovered : theme::accent;
        mark = theme::onAccent;
    } else if (emphasis == Emphasis::On) {
        fill = hovered ? withAlpha(theme::accent, 64) : theme::accentTint;
        mark = theme::accentHovered;
    } else if (hovered) {
        fill = ImGui::IsItemActive() ? theme::pressed : theme::hovered;
    }
    const Area area = lastArea();
    ImGui::GetWindowDrawList()->AddRectFilled(area.min, area.max, ImGui::GetColorU32(fill), px(6));
    return mark;
}

template <class Draw>
void commandControl(Commands commands, std::string_view name, Emphasis emphasis, const Draw& draw) {
    const Command& command = commandNamed(commands, name);
    ImGui::BeginDisabled(!command.isAvailable());
    const bool clicked = draw(command.label, command.isChecked() ? Emphasis::On : emphasis);
    ImGui::EndDisabled();
    if (!command.shortcuts.empty()) {
        tooltip(fmt::format("{}  ·  {}", command.label, command.shortcuts.front().name()));
    }
    if (clicked) {
        command.run();
    }
}

} // namespace

StyleScope& StyleScope::color(ImGuiCol place, ImU32 color) {
    ImGui::PushStyleColor(place, color);
    ++colors_;
    return *this;
}

StyleScope& StyleScope::set(ImGuiStyleVar variable, float value) {
    ImGui::PushStyleVar(variable, value);
    ++variables_;
    return *this;
}

StyleScope& StyleScope::set(ImGuiStyleVar variable, glm::vec2 value) {
    ImGui::PushStyleVar(variable, value);
    ++variables_;
    return *this;
}

StyleScope& StyleScope::font(Font font) {
    ImGui::PushFont(fontOf(font));
    ++fonts_;
    return *this;
}

StyleScope::~StyleScope() {
    ImGui::PopStyleColor(colors_);
    ImGui::PopStyleVar(variables_);
    for (; fonts_ > 0; --fonts_) {
        ImGui::PopFont();
    }
}

Pane::Pane(const char* name, Area area, glm::vec2 padding, ImU32 background, ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(area.min);
    ImGui::SetNextWindowSize(glm::max(area.size(), 1.0F));
    StyleScope style;
    style.color(ImGuiCol_WindowBg, background).set(ImGuiStyleVar_WindowPadding, padding);
    ImGui::Begin(name, nullptr,
                 flags | ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoFocusOnAppearing);
}

ScrollRegion::ScrollRegion(const char* name, float height, glm::vec2 padding) {
    StyleScope style;
    style.set(ImGuiStyleVar_WindowPadding, padding);
    ImGui::BeginChild(name, {0, height}, false, ImGuiWindowFlags_AlwaysUseWindowPadding);
}

void paragraph(std::string_view text, ImU32 color, Font font) {
    if (text.empty()) {
        return;
    }
    Gui::current().fallbackFonts.request(text);
    StyleScope style;
    style.color(ImGuiCol_Text, color).font(font);
    ImGui::PushTextWrapPos(std::max(ImGui::GetCurrentWindow()->DC.TextWrapPos, 0.0F));
    ImGui::TextUnformatted(text.data(), text.data() + text.size());
    ImGui::PopTextWrapPos();
}

float widthOf(std::string_view text, Font font) {
    const ImFont& metrics = *fontOf(font);
    return text.empty() ? 0
                        : metrics.CalcTextSizeA(metrics.FontSize, FLT_MAX, 0, text.data(), text.data() + text.size()).x;
}

float heightOf(std::string_view text, float width, Font font) {
    const ImFont& metrics = *fontOf(font);
    return std::ceil(metrics.CalcTextSizeA(metrics.FontSize, FLT_MAX, width, text.data(), text.data() + text.size()).y);
}

void drawText(std::string_view text, Area area, ImU32 color, Font font, float align) {
    const ImFont& metrics = *fontOf(font);
    Gui::current().fallbackFonts.request(text);
    std::string shown(text);
    if (widthOf(shown, font) > area.size().x + 1) {
        const char* cut = shown.c_str();
        metrics.CalcTextSizeA(metrics.FontSize, area.size().x - widthOf("…", font), 0, shown.c_str(), nullptr, &cut);
        shown.replace(static_cast<std::size_t>(cut - shown.c_str()), std::string::npos, "…");
    }
    const glm::vec2 room = area.size() - glm::vec2{widthOf(shown, font), metrics.FontSize};
    ImGui::GetWindowDrawList()->AddText(&metrics, metrics.FontSize,
                                        glm::floor(area.min + room * glm::vec2{align, 0.5F}), ImGui::GetColorU32(color),
                                        shown.c_str());
}

void gap(float length) {
    ImGui::SetCursorPosY(ImGui::GetCursorPosY() + px(length));
}

void divider() {
    const glm::vec2 start{ImGui::GetWindowPos().x, ImGui::GetCursorScreenPos().y};
    const glm::vec2 end = start + glm::vec2{ImGui::GetWindowWidth(), px(1)};
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.PushClipRect({start.x, list.GetClipRectMin().y}, {end.x, list.GetClipRectMax().y});
    list.AddRectFilled(start, end, theme::line);
    list.PopClipRect();
    gap(1);
}

void continueAtRight(float width) {
    ImGui::SameLine();
    ImGui::SetCursorPosX(std::max(ImGui::GetCursorPosX(), ImGui::GetContentRegionMax().x - width));
}

float columnWidth(int count) {
    const float spacing = ImGui::GetStyle().ItemSpacing.x;
    return std::floor((ImGui::GetContentRegionAvail().x + spacing) / static_cast<float>(count) - spacing);
}

Area lastArea() {
    return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
}

void nameControl(std::string_view name) {
    const ImRect clip = ImGui::GetCurrentWindow()->ClipRect;
    if (clip.Contains(lastArea().centre())) {
        Gui::current().controlAreas[std::string(name)] = lastArea();
    }
}

void tooltip(std::string_view text) {
    constexpr float delaySeconds = 0.45F;
    if (text.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive() ||
        ImGui::GetCurrentContext()->HoveredIdNotActiveTimer < delaySeconds) {
        return;
    }
    StyleScope style;
    style.set(ImGuiStyleVar_WindowRounding, px(6)).set(ImGuiStyleVar_WindowPadding, px(10, 7));
    style.set(ImGuiStyleVar_Alpha, 1);
    const glm::vec2 window = ImGui::GetIO().DisplaySize;
    const float wrap = std::min(std::ceil(widthOf(text, Font::Small)) + 1, px(290));
    const glm::vec2 size = glm::vec2{wrap, heightOf(text, wrap, Font::Small)} + px(20, 14);
    const Area control = lastArea();
    const float below = control.max.y + px(4);
    const glm::vec2 corner = glm::max(glm::vec2{std::min(control.min.x, window.x - size.x),
                                                below + size.y <= window.y ? below : control.min.y - px(4) - size.y},
                                      0.0F);
    Gui::current().controlAreas["tooltip"] = {corner, corner + size};
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize(size);
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(10) + wrap);
    paragraph(text, theme::text, Font::Small);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

bool invisibleButton(std::string_view name, glm::vec2 size) {
    ImGui::PushID(std::string(name).c_str());
    const bool clicked = ImGui::InvisibleButton("", glm::max(size, 1.0F));
    ImGui::PopID();
    nameControl(name);
    return clicked;
}

float buttonWidth(std::string_view label) {
    return std::ceil(widthOf(label, Font::Strong)) + px(24);
}

bool button(std::string_view label, Emphasis emphasis, float width) {
    const bool clicked = invisibleButton(label, {width > 0 ? width : buttonWidth(label), px(28)});
    drawText(label, lastArea(), drawButtonBackground(emphasis),
             emphasis == Emphasis::Primary ? Font::Strong : Font::Text, 0.5F);
    return clicked;
}

bool iconButton(Icon icon, std::string_view name, Emphasis emphasis) {
    const bool clicked = invisibleButton(name, glm::vec2{ImGui::GetFrameHeight()});
    drawIcon(icon, lastArea().centre(), ImGui::GetColorU32(drawButtonBackground(emphasis)));
    return clicked;
}

void commandButton(Commands commands, std::string_view name, float width, Emphasis emphasis) {
    commandControl(commands, name, emphasis,
                   [&](const char* label, Emphasis now) { return button(label, now, width); });
}

void commandIcon(Commands commands, std::string_view name, Icon icon, Emphasis emphasis) {
    commandControl(commands, name, emphasis,
                   [&](const char* label, Emphasis now) { return iconButton(icon, label, now); });
}

bool listEntry(std::string_view label, bool chosen, float width, std::optional<Icon> icon) {
    const bool clicked = invisibleButton(label, {width, px(28)});
    const Area area = lastArea();
    const ImU32 mark = drawButtonBackground(chosen ? Emphasis::On : Emphasis::Quiet);
    if (icon) {
        drawIcon(*icon, {area.min.x + px(15), area.centre().y}, theme::faint);
    }
    drawText(label, {area.min + px(icon ? 30 : 8, 0), area.max - px(8, 0)}, mark);
    return clicked;
}

std::optional<std::size_t> tabs(std::span<const std::string_view> labels, std::optional<std::size_t> chosen) {
    // A row that is a little too long gives up some of its padding, and only a longer one wraps.
    float excess = px(4) - ImGui::GetContentRegionAvail().x;
    for (const std::string_view label : labels) {
        excess += buttonWidth(label) + px(2);
    }
    const float each = std::ceil(std::max(excess, 0.0F) / static_cast<float>(labels.size()));
    const float trim = each <= px(20) ? each : 0;
    std::optional<std::size_t> clicked;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (i > 0) {
            ImGui::SameLine(0, px(2));
            if (ImGui::GetContentRegionAvail().x < buttonWidth(labels[i]) - trim) {
                ImGui::NewLine();
            }
        }
        if (button(labels[i], i == chosen ? Emphasis::On : Emphasis::Quiet, buttonWidth(labels[i]) - trim)) {
            clicked = i;
        }
    }
    return clicked;
}

std::string countText(double count) {
    if (count >= 1e15) {
        return fmt::format("{:.2g}", count);
    }
    for (const auto& [from, unit, name] :
         {std::tuple{1e12, 1e12, "trillion"}, {1e9, 1e9, "billion"}, {1e7, 1e6, "million"}}) {
        if (count >= from) {
            return fmt::format("{:.1f} {}", count / unit, name);
        }
    }
    return withCommas(count);
}

std::string countText(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", countText(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

} // namespace linden
