#include "viewer/ui/rows.hpp"

#include "viewer/common/messages.hpp"
#include "viewer/common/round_numbers.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdlib>

namespace linden {
namespace {

using Range = Row::Range;
using Scale = Row::Scale;

bool isLogarithmic(const Range& range) {
    return range.scale == Scale::Logarithmic || range.scale == Scale::WholeLogarithmic;
}

bool isWhole(const Range& range) {
    return range.scale == Scale::Whole || range.scale == Scale::WholeLogarithmic;
}

float fractionOf(double value, const Range& range) {
    const double fraction = isLogarithmic(range) ? std::log(value / range.low) / std::log(range.high / range.low)
                                                 : (value - range.low) / (range.high - range.low);
    return fraction > 0 ? static_cast<float>(std::min(fraction, 1.0)) : 0;
}

double valueAt(double fraction, const Range& range, double fineness) {
    const bool logarithmic = isLogarithmic(range);
    const double value = logarithmic ? range.low * std::pow(range.high / range.low, fraction)
                                     : std::lerp(range.low, range.high, fraction);
    const double span = logarithmic ? 3 * value : range.high - range.low;
    const double rounded = isWhole(range) ? std::round(value) : roundWithin(value, span * fineness);
    return fraction == 0 || rounded < range.low ? range.low
                                                : (fraction == 1 ? range.high : std::min(rounded, range.high));
}

/// The drag in progress. Only one slider is dragged at a time.
struct SliderDrag {
    Range range;
    float fraction = 0;
};

std::optional<double> track(std::string_view name, double value, Range range, float width) {
    static SliderDrag drag;
    invisibleButton(name, {width, ImGui::GetFrameHeight()});
    const float radius = px(6);
    const float left = lastArea().min.x + radius;
    const float length = std::max(width - 2 * radius, 1.0F);
    const float middle = std::floor(lastArea().centre().y);
    const ImGuiIO& io = ImGui::GetIO();

    const float fineness = io.KeyShift ? 0.1F : 1;
    std::optional<double> changed;
    bool moved = false;
    if (ImGui::IsItemActivated()) {
        drag = {range, fractionOf(value, range)};
        moved = std::abs(left + drag.fraction * length - io.MousePos.x) > radius;
        drag.fraction = moved ? (io.MousePos.x - left) / length : drag.fraction;
    } else if (ImGui::IsItemActive() && io.MouseDelta.x != 0) {
        drag.fraction += io.MouseDelta.x / length * fineness;
        moved = true;
    }
    range = ImGui::IsItemActive() ? drag.range : range;
    if (const double next = valueAt(std::clamp(drag.fraction, 0.0F, 1.0F), range, fineness);
        moved && next != value && std::isfinite(next)) {
        changed = value = next;
    }

    ImDrawList& list = *ImGui::GetWindowDrawList();
    const float knob = left + fractionOf(value, range) * length;
    const bool highlighted = ImGui::IsItemHovered() || ImGui::IsItemActive();
    const auto bar = [&](float end, ImU32 color) {
        list.AddRectFilled({left - px(2), middle - px(2)}, {end, middle + px(2)}, ImGui::GetColorU32(color), px(2));
    };
    bar(left + length + px(2), theme::hovered);
    bar(knob, highlighted ? theme::accent : withAlpha(theme::accent, 170));
    list.AddCircleFilled({knob, middle}, radius, ImGui::GetColorU32(highlighted ? packColor(0xffffff) : theme::text));
    return changed;
}

bool pickColor(Color& color) {
    std::array<float, 3> parts{color.red / 255.0F, color.green / 255.0F, color.blue / 255.0F};
    ImGui::SetNextItemWidth(px(220));
    if (!ImGui::ColorPicker3("##picker", parts.data(),
                             ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoSmallPreview |
                                 ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoOptions)) {
        return false;
    }
    const auto byte = [](float part) {
        return static_cast<std::uint8_t>(std::lround(std::clamp(part, 0.0F, 1.0F) * 255));
    };
    color = {byte(parts[0]), byte(parts[1]), byte(parts[2])};
    return true;
}

/// Returns whether it changed the list.
bool swatch(std::string_view name, std::vector<Color>& list, std::size_t index, float width) {
    const Color color = list[index];
    const std::string title = fmt::format("{} {}", name, index + 1);
    if (invisibleButton(title, {width, ImGui::GetFrameHeight()})) {
        ImGui::OpenPopup(title.c_str());
    }
    const Area area{lastArea().min + px(0, 2), lastArea().max - px(0, 2)};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(area.min, area.max, ImGui::GetColorU32(IM_COL32(color.red, color.green, color.blue, 255)),
                         px(5));
    canvas.AddRect(area.min, area.max, ImGui::IsItemHovered() ? theme::text : packColor(0xffffff, 28), px(5));
    bool changed = false;
    if (ImGui::BeginPopup(title.c_str())) {
        changed = pickColor(list[index]);
        if (list.size() > 1 && button("Remove this colour", Emphasis::Plain, px(220))) {
            list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
            changed = true;
            ImGui::CloseCurrentPopup();
        }
        ImGui::EndPopup();
    }
    return changed;
}

} // namespace

Row::Row(std::string_view label, std::string_view help) : label_(label), help_(help) {
    ImGui::PushID(label_.c_str());
    invisibleButton(label_ + " label",
                    {px(ImGui::GetContentRegionAvail().x < px(240) ? 76 : 92), ImGui::GetFrameHeight()});
    drawText(label, lastArea(), theme::label);
    const bool cutShort = widthOf(label) > lastArea().size().x;
    tooltip(cutShort ? fmt::format("{}{}{}", label, help.empty() ? "" : ": ", help) : std::string(help));
    resetAsked_ = ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    ImGui::SameLine();
}

std::optional<double> Row::slider(double value, Range range, float reserved) const {
    const float fieldWidth = px(52);
    const float width = ImGui::GetContentRegionAvail().x - reserved - fieldWidth - ImGui::GetStyle().ItemSpacing.x;
    const std::optional<double> dragged = track(label_, value, range, width);
    tooltip(help_);
    ImGui::SameLine();
    const std::optional<double> typed = numberField(label_ + " value", dragged.value_or(value), fieldWidth);
    return typed ? typed : dragged;
}

std::optional<std::string> Row::field(const std::string& value, const char* hint, float reserved) const {
    auto typed = textField(label_, value, ImGui::GetContentRegionAvail().x - reserved, hint);
    tooltip(help_);
    return typed;
}

std::optional<std::size_t> Row::choice(std::span<const std::string_view> choices, std::size_t chosen) const {
    assert(chosen < choices.size());
    if (button("", Emphasis::Plain, ImGui::GetContentRegionAvail().x)) {
        ImGui::OpenPopup("choices");
    }
    nameControl(label_);
    tooltip(help_);
    const Area area = lastArea();
    drawText(asSentence(std::string(choices[chosen])), {area.min + px(9, 0), area.max - px(24, 0)}, theme::text);
    drawIcon(Icon::Down, {area.max.x - px(14), area.centre().y}, ImGui::GetColorU32(theme::faint));

    std::optional<std::size_t> picked;
    StyleScope style;
    style.set(ImGuiStyleVar_WindowPadding, px(4, 4)).set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    const float height = px(28) * static_cast<float>(choices.size()) + px(12);
    if (ImGui::IsPopupOpen("choices")) {
        const float windowHeight = ImGui::GetIO().DisplaySize.y;
        ImGui::SetNextWindowPos({area.min.x, std::max(std::min(area.max.y + px(4), windowHeight - height), 0.0F)});
        ImGui::SetNextWindowSizeConstraints({0, 0}, {FLT_MAX, windowHeight});
    }
    if (ImGui::BeginPopup("choices")) {
        for (std::size_t i = 0; i < choices.size(); ++i) {
            if (listEntry(asSentence(std::string(choices[i])), i == chosen, area.size().x - px(8))) {
                picked = i;
                ImGui::CloseCurrentPopup();
            }
        }
        ImGui::EndPopup();
    }
    return picked;
}

std::optional<bool> Row::toggle(bool on) const {
    const bool clicked = invisibleButton(label_, {px(32), ImGui::GetFrameHeight()});
    tooltip(help_);
    const glm::vec2 centre = glm::floor(lastArea().centre());
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImU32 off = ImGui::IsItemHovered() ? theme::pressed : theme::hovered;
    list.AddRectFilled(centre - px(16, 9), centre + px(16, 9), ImGui::GetColorU32(on ? theme::accent : off), px(9));
    list.AddCircleFilled(centre + px(on ? 7 : -7, 0), px(6), ImGui::GetColorU32(on ? theme::onAccent : theme::label));
    return clicked ? std::optional(!on) : std::nullopt;
}

std::optional<std::vector<Color>> Row::colors(std::vector<Color> list, std::size_t most) const {
    constexpr std::size_t perLine = 6;
    const float left = ImGui::GetCursorPosX();
    const float width = std::floor((ImGui::GetContentRegionAvail().x - iconRoom(1)) / perLine) - px(3);
    bool changed = false;
    for (std::size_t i = 0; i < list.size(); ++i) {
        if (i % perLine == 0) {
            ImGui::SetCursorPosX(left);
        } else {
            ImGui::SameLine(0, px(3));
        }
        changed |= swatch(label_, list, i, width);
    }
    if (list.size() < most) {
        ImGui::SameLine(0, px(3));
        if (iconButton(Icon::Plus, label_ + " add")) {
            list.push_back(list.back());
            changed = true;
        }
        tooltip("Add a colour");
    }
    return changed ? std::optional(list) : std::nullopt;
}

void switchRow(std::string_view label, std::string_view help, bool& on) {
    on = Row(label, help).toggle(on).value_or(on);
}

float iconRoom(int count) {
    return static_cast<float>(count) * (ImGui::GetFrameHeight() + ImGui::GetStyle().ItemSpacing.x);
}

std::optional<std::string> textField(std::string_view name, const std::string& value, float width, const char* hint) {
    std::string text = value;
    ImGui::PushID(std::string(name).c_str());
    ImGui::SetNextItemWidth(std::max(width, 1.0F));
    ImGui::InputTextWithHint("", hint, &text, ImGuiInputTextFlags_AutoSelectAll);
    ImGui::PopID();
    nameControl(name);
    // The field forgets its text when a click on an earlier control takes the focus, so a copy is kept.
    std::string& pendingText = Gui::current().pendingText;
    if (ImGui::IsItemEdited()) {
        pendingText = text;
    }
    return ImGui::IsItemDeactivatedAfterEdit() && pendingText != value ? std::optional(pendingText) : std::nullopt;
}

std::optional<double> numberField(std::string_view name, double value, float width) {
    const std::string shown =
        std::abs(value) >= 1e4 && std::abs(value) < 1e6 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
    StyleScope style;
    style.set(ImGuiStyleVar_FramePadding, {std::max(std::floor((width - widthOf(shown)) / 2) - px(1), px(2)), px(5)});
    std::optional<std::string> typed = textField(name, shown, width);
    if (!typed) {
        return std::nullopt;
    }
    std::ranges::replace(*typed, ',', '.');
    char* end = nullptr;
    const double number = std::strtod(typed->c_str(), &end);
    const bool whole = end != typed->c_str() && std::string_view(end).find_first_not_of(' ') == std::string_view::npos;
    return whole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

bool collapsingHeader(const char* title, bool openAtFirst) {
    divider();
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    bool open = storage.GetBool(ImGui::GetID(title), openAtFirst);
    StyleScope style;
    style.set(ImGuiStyleVar_ItemSpacing, glm::vec2{0});
    open ^= invisibleButton(fmt::format("{} section", title), {ImGui::GetContentRegionAvail().x, px(38)});
    storage.SetBool(ImGui::GetID(title), open);
    const Area area = lastArea();
    const bool highlighted = open || ImGui::IsItemHovered();
    drawText(title, area, highlighted ? theme::text : theme::label, Font::Strong);
    drawIcon(open ? Icon::Down : Icon::Right, {area.max.x - px(6), area.centre().y},
             ImGui::IsItemHovered() ? theme::text : theme::faint);
    return open;
}

} // namespace linden
