#include "viewer/panel/frame_guide.hpp"

#include <glm/common.hpp>

#include <algorithm>

namespace linden {

Area guidedArea(Area area, glm::ivec2 posterSize) {
    const glm::vec2 room = (area.size() - px(16, 16)) / glm::vec2(posterSize);
    const glm::vec2 size = glm::max(glm::round(glm::vec2(posterSize) * std::min(room.x, room.y)), 1.0F);
    const glm::vec2 corner = glm::floor(area.centre() - size / 2.0F);
    return {corner, corner + size};
}

void drawFrameGuide(Area guided) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRect(guided.min, guided.max, theme::accent, 0, 0, px(1));
    for (const float share : {1 / 3.0F, 2 / 3.0F}) {
        const glm::vec2 cross = glm::floor(guided.min + guided.size() * share);
        list.AddLine({cross.x, guided.min.y}, {cross.x, guided.max.y}, withAlpha(theme::faint, 110));
        list.AddLine({guided.min.x, cross.y}, {guided.max.x, cross.y}, withAlpha(theme::faint, 110));
    }
}

} // namespace linden
