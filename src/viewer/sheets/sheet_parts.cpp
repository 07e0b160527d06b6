#include "viewer/sheets/sheet_parts.hpp"

#include "viewer/workbench.hpp"

#include <bit>

namespace linden {

void sheetHeading(Workbench& bench, std::string_view title) {
    const glm::vec2 start = ImGui::GetCursorPos();
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - ImGui::GetFrameHeight());
    if (iconButton(Icon::Close, "Close")) {
        bench.showSheet(Sheet::None);
    }
    tooltip("Close  ·  Esc");
    ImGui::SetCursorPos(start);
    ImGui::Dummy({widthOf(title, Face::Title), px(28)});
    drawLine(title, lastArea(), ink::text, Face::Title);
    ImGui::SameLine(0, px(20));
}

float captionHeight() {
    return px(26);
}

bool placeCard(std::string_view name, glm::vec2 pictureSize) {
    return hotspot(name, pictureSize + glm::vec2{0, captionHeight()});
}

void drawCard(const Preview* preview, std::string_view caption, bool current) {
    const Area card = lastArea();
    const Area picture{card.min, card.max - glm::vec2{0, captionHeight()}};
    const bool hovered = ImGui::IsItemHovered();
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (preview != nullptr && preview->texture() != 0) {
        list.AddImageRounded(std::bit_cast<ImTextureID>(std::uintptr_t{preview->texture()}), picture.min, picture.max,
                             {0, 0}, {1, 1}, shade(0xffffff), px(8));
    } else {
        list.AddRectFilled(picture.min, picture.max, ink::raised, px(8));
        const bool failed = preview != nullptr && preview->failure;
        drawLine(failed ? asSentence(*preview->failure) : "…", {picture.min + px(8, 0), picture.max - px(8, 0)},
                 ink::faint, Face::Small, 0.5F);
    }
    if (hovered || current) {
        list.AddRect(picture.min, picture.max, hovered ? ink::accentHovered : ink::accent, px(8), 0, px(2));
    }
    drawLine(caption, {{card.min.x + px(2), picture.max.y}, card.max}, hovered || current ? ink::text : ink::label);
}

} // namespace linden
