// The few kinds of control that the whole interface is made of.
#pragma once

#include "viewer/common/command.hpp"
#include "viewer/ui/gui.hpp"
#include "viewer/ui/icons.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace linden {

/// Changes to the style that last until the end of its scope.
class StyleScope {
public:
    StyleScope() = default;
    ~StyleScope();
    StyleScope(const StyleScope&) = delete;
    StyleScope& operator=(const StyleScope&) = delete;

    StyleScope& color(ImGuiCol place, ImU32 color);
    StyleScope& set(ImGuiStyleVar variable, float value);
    StyleScope& set(ImGuiStyleVar variable, glm::vec2 value);
    StyleScope& font(Font font);

private:
    int colors_ = 0;
    int variables_ = 0;
    int fonts_ = 0;
};

/// A fixed part of the window, filled until the end of its scope.
class Pane {
public:
    Pane(const char* name, Area area, glm::vec2 padding, ImU32 background, ImGuiWindowFlags flags = 0);
    ~Pane() { ImGui::End(); }
    Pane(const Pane&) = delete;
    Pane& operator=(const Pane&) = delete;
};

/// A part of a pane that scrolls. A height of 0 takes the rest, and a negative one leaves so much.
class ScrollRegion {
public:
    ScrollRegion(const char* name, float height, glm::vec2 padding);
    ~ScrollRegion() { ImGui::EndChild(); }
    ScrollRegion(const ScrollRegion&) = delete;
    ScrollRegion& operator=(const ScrollRegion&) = delete;
};

/// Wraps at the edge. Users' text is shown as it is, whatever `%` or `##` it holds.
void paragraph(std::string_view text, ImU32 color = theme::text, Font font = Font::Text);
/// One line, cut short to fit the area's width and centred in its height. `align` is 0 for left and 1 for right.
void drawText(std::string_view text, Area area, ImU32 color, Font font = Font::Text, float align = 0);
float widthOf(std::string_view text, Font font = Font::Text);
/// Of a paragraph that wraps at this width.
float heightOf(std::string_view text, float width, Font font = Font::Text);
void gap(float length);
/// From edge to edge of the pane.
void divider();
/// Continues the line at its right end, leaving this much.
void continueAtRight(float width);
/// The width of each of so many controls that share a line.
float columnWidth(int count);

Area lastArea();
/// Records the last control's area under this name, for the window tests.
void nameControl(std::string_view name);
/// For the last control. It stands under that, or over it, and so leaves the control's whole line in view.
void tooltip(std::string_view text);

/// A named, clickable area that the caller draws.
bool invisibleButton(std::string_view name, glm::vec2 size);

enum class Emphasis : std::uint8_t { Quiet, Plain, On, Primary };

/// A width of 0 fits the label.
bool button(std::string_view label, Emphasis emphasis = Emphasis::Plain, float width = 0);
float buttonWidth(std::string_view label);
bool iconButton(Icon icon, std::string_view name, Emphasis emphasis = Emphasis::Quiet);
/// Buttons for entries of the command table, which run them.
void commandButton(Commands commands, std::string_view name, float width = 0, Emphasis emphasis = Emphasis::Plain);
void commandIcon(Commands commands, std::string_view name, Icon icon, Emphasis emphasis = Emphasis::Quiet);

/// A line of a list, perhaps with an icon before it.
bool listEntry(std::string_view label, bool chosen, float width, std::optional<Icon> icon = {});
/// Returns the one clicked.
std::optional<std::size_t> tabs(std::span<const std::string_view> labels, std::optional<std::size_t> chosen);

/// 12,345, and from ten million on 12.3 million.
std::string countText(double count);
/// `1 segment`, `12,345 segments`.
std::string countText(std::uint64_t count, std::string_view noun);

} // namespace linden
