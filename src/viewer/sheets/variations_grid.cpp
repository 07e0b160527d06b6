#include "viewer/sheets/variations_grid.hpp"

#include "viewer/sheets/sheet_parts.hpp"
#include "viewer/workbench.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <array>

namespace linden {
namespace {

constexpr int side = 3;
constexpr std::array<std::string_view, 2> kindNames{"Seeds", "Nudges"};

} // namespace

void VariationsGrid::deal(Workbench& bench, glm::ivec2 size) {
    bench.previews.cancel();
    revision_ = bench.document.revision();
    variations_ = vary(bench.document.text(), bench.generator.grammar(), bench.iterations(), kind_, round_);
    previews_.clear();
    for (const Variation& variation : variations_) {
        previews_.push_back(bench.previews.order({.text = variation.text,
                                                  .folder = folderOf(*bench.document.origin()),
                                                  .size = size,
                                                  .camera = bench.director.goal(),
                                                  .reframe = bench.director.framed() || bench.scene() == nullptr}));
    }
}

bool VariationsGrid::showChoices(Workbench& bench) {
    sheetHeading(bench, "Variations");
    const std::optional<std::size_t> clicked = tabs(kindNames, static_cast<std::size_t>(kind_));
    if (clicked) {
        kind_ = static_cast<VariationKind>(*clicked);
    }
    ImGui::SameLine(0, px(20));
    const bool more = button("Nine more");
    round_ += more ? 1 : 0;
    ImGui::SameLine(0, px(16));
    ImGui::Dummy({std::max(ImGui::GetContentRegionAvail().x - px(36), 0.0F), px(28)});
    const bool alike = kind_ == VariationKind::Seeds && !dependsOnSeed(bench.generator.grammar());
    drawLine(alike ? "This model leaves nothing to chance" : "Click one to take it", lastArea(), ink::faint,
             Face::Small);
    gap(8);
    return clicked || more;
}

void VariationsGrid::show(Workbench& bench, Area area, bool appearing) {
    const Pane pane("variations", area, px(24, 16), ink::well);
    if (appearing) {
        kind_ = dependsOnSeed(bench.generator.grammar()) ? kind_ : VariationKind::Nudges;
        round_ = 0;
    }
    const bool asked = showChoices(bench);
    Styled style;
    const glm::vec2 spacing = px(14, 4);
    style.set(ImGuiStyleVar_ItemSpacing, spacing);
    const glm::vec2 cell = (glm::vec2(ImGui::GetContentRegionAvail()) + spacing) / float{side} - spacing;
    const glm::vec2 size = glm::max(glm::floor(cell) - glm::vec2{0, captionHeight()}, 16.0F);
    if (appearing || asked || revision_ != bench.document.revision()) {
        deal(bench, size);
    }
    for (std::size_t i = 0; i < variations_.size(); ++i) {
        if (i % side != 0) {
            ImGui::SameLine();
        }
        if (placeCard(fmt::format("Variation {}", i + 1), size)) {
            bench.document.edit(variations_[i].text);
            bench.showSheet(Sheet::None);
        }
        drawCard(previews_[i].get(), variations_[i].label);
        tooltip(widthOf(variations_[i].label) > size.x ? variations_[i].label : "");
    }
}

} // namespace linden
