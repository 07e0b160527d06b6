#include "viewer/sheets/help_sheet.hpp"

#include "viewer/commands.hpp"
#include "viewer/sheets/sheet_parts.hpp"

#include <algorithm>
#include <cmath>

namespace linden {
namespace {

struct Topic {
    std::string_view title;
    std::vector<Gesture> lines;
};

std::vector<Topic> topics() {
    std::vector<Topic> all{{"Moving about", {gestures().begin(), gestures().end()}}};
    for (const Command& command : commands()) {
        if (all.back().title != command.menu) {
            all.push_back({command.menu});
        }
        std::string keys;
        for (const Chord& chord : command.chords) {
            keys += (keys.empty() ? "" : " or ") + chord.name();
        }
        if (!keys.empty()) {
            all.back().lines.push_back({command.label, keys});
        }
    }
    return all;
}

/// Returns its height.
float drawTopic(const Topic& topic, glm::vec2 corner, float width) {
    Area line{corner, corner + glm::vec2{width, px(26)}};
    drawLine(topic.title, line, ink::accent, Face::Strong);
    for (const Gesture& gesture : topic.lines) {
        line = {line.min + px(0, 26), line.max + px(0, 26)};
        const float keysWidth = std::ceil(widthOf(gesture.input, Face::Small)) + px(14);
        const Area keys{{line.max.x - keysWidth, line.min.y + px(2)}, line.max - px(0, 2)};
        drawLine(gesture.action, {line.min, {keys.min.x - px(4), line.max.y}}, ink::label);
        ImGui::GetWindowDrawList()->AddRectFilled(keys.min, keys.max, ink::control, px(5));
        drawLine(gesture.input, keys, ink::text, Face::Small, 0.5F);
    }
    return line.max.y - corner.y;
}

} // namespace

void showHelpSheet(Workbench& bench, Area area) {
    const Pane pane("help", area, px(24, 16), ink::well);
    sheetHeading(bench, "Keys and mouse");
    ImGui::NewLine();
    gap(8);
    const Scroller scroller("topics", 0, px(0, 0));
    const float room = ImGui::GetContentRegionAvail().x + px(36) - px(8);
    std::vector<float> heights(static_cast<std::size_t>(std::clamp(room / px(290), 1.0F, 4.0F)));
    const float pitch = std::min(std::floor(room / static_cast<float>(heights.size())), px(340));
    for (const Topic& topic : topics()) {
        const auto shortest = std::ranges::min_element(heights);
        const glm::vec2 offset{pitch * static_cast<float>(shortest - heights.begin()), *shortest};
        *shortest += drawTopic(topic, glm::vec2(ImGui::GetCursorScreenPos()) + offset, pitch - px(36)) + px(20);
    }
    ImGui::Dummy({1, std::ranges::max(heights)});
}

} // namespace linden
