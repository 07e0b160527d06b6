#include "viewer/sheets/variations_grid.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <array>

namespace linden {
namespace {

constexpr int side = 3;
constexpr std::array<std::string_view, 2> kindNames{"Seeds", "Nudges"};

} // namespace

void VariationsGrid::requestVariations(int iterations, glm::ivec2 size) {
    previews_.cancel();
    revision_ = document_.revision();
    variations_ = vary(document_.text(), generator_.grammar(), iterations, kind_, round_);
    pictures_.clear();
    for (const Variation& variation : variations_) {
        pictures_.push_back(previews_.request({.text = variation.text,
                                               .files = document_.origin()->files,
                                               .size = size,
                                               .camera = rig_.goal(),
                                               .reframe = rig_.framed() || !generator_.grown().scene}));
    }
}

bool VariationsGrid::showChoices() {
    if (ImGui::GetContentRegionAvail().x < px(300)) {
        ImGui::NewLine();
    }
    const std::optional<std::size_t> clicked = tabs(kindNames, static_cast<std::size_t>(kind_));
    if (clicked) {
        kind_ = static_cast<VariationKind>(*clicked);
    }
    ImGui::SameLine(0, px(20));
    const bool more = button("Nine more");
    round_ += more ? 1 : 0;
    ImGui::SameLine(0, px(16));
    ImGui::Dummy({std::max(ImGui::GetContentRegionAvail().x - px(36), 0.0F), px(28)});
    const bool alike = kind_ == VariationKind::Seeds && !dependsOnSeed(generator_.grammar());
    drawText(alike ? "This model leaves nothing to chance" : "Click one to take it", lastArea(), theme::faint,
             Font::Small);
    gap(8);
    return clicked || more;
}

void VariationsGrid::show(Layout& layout, int iterations, Area area, bool appearing) {
    const Pane pane("variations", area, px(24, 16), theme::background);
    if (appearing) {
        kind_ = dependsOnSeed(generator_.grammar()) ? kind_ : VariationKind::Nudges;
        round_ = 0;
    }
    sheetHeading(layout, "Variations");
    const bool asked = showChoices();
    const ScrollRegion region("cards", 0, px(0, 0));
    StyleScope style;
    const glm::vec2 spacing = px(14, 4);
    style.set(ImGuiStyleVar_ItemSpacing, spacing);
    const glm::vec2 cell = (glm::vec2(ImGui::GetContentRegionAvail()) + spacing) / float{side} - spacing;
    const glm::vec2 size = glm::max(glm::floor(cell) - glm::vec2{0, captionHeight()}, px(16, 90));
    if (appearing || asked || revision_ != document_.revision()) {
        requestVariations(iterations, size);
    }
    for (std::size_t i = 0; i < variations_.size(); ++i) {
        if (i % side != 0) {
            ImGui::SameLine();
        }
        if (placeCard(fmt::format("Variation {}", i + 1), size)) {
            document_.edit(variations_[i].text);
            layout.showSheet(Sheet::None);
        }
        drawCard(pictures_[i].get(), variations_[i].label);
        tooltip(widthOf(variations_[i].label) > size.x ? variations_[i].label : "");
    }
}

} // namespace linden
