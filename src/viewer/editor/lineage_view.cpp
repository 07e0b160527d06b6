#include "viewer/editor/lineage_view.hpp"

#include "viewer/ui/widgets.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

std::string headingOf(const Finding& finding) {
    const Count lit = finding.lit().size();
    std::string text = lit.segments > 0 ? countText(lit.segments, "segment") : "";
    if (lit.shapes > 0) {
        text += (text.empty() ? "" : " and ") + countText(lit.shapes, "shape");
    }
    text += " lit";
    return finding.species().empty() ? text : fmt::format("{} · the lines are those of {}", text, finding.species());
}

std::string makerOf(const Ancestor& ancestor) {
    const int line = ancestor.makerStart.line;
    switch (ancestor.maker) {
    case Maker::Rule:
        return fmt::format("step {} · line {}", ancestor.step, line);
    case Maker::Meaning:
        return fmt::format("meaning · line {}", line);
    case Maker::Axiom:
        break;
    }
    return fmt::format("axiom · line {}", line);
}

bool showAncestor(const Finding& finding, std::size_t index, float height) {
    const Ancestor& ancestor = finding.lineage->ancestors[index];
    const bool itself = index + 1 == finding.lineage->ancestors.size();
    const bool clicked = hotspot(fmt::format("ancestor {}", index), {ImGui::GetContentRegionAvail().x, height});
    const Area area = lastArea();
    if (index == finding.chosen || ImGui::IsItemHovered()) {
        ImGui::GetWindowDrawList()->AddRectFilled(
            area.min, area.max, index == finding.chosen ? withAlpha(litInk, 40) : ink::control, px(4));
    }
    const std::string module = spell(ancestor);
    const std::string maker = makerOf(ancestor);
    const float split = area.max.x - widthOf(maker, Face::Small) - px(8);
    drawLine(module, {area.min + px(6, 0), {split - px(8), area.max.y}}, itself ? pickedInk : ink::text, Face::Code);
    drawLine(maker, {{split, area.min.y}, area.max}, ink::label, Face::Small);
    tooltip(module + (itself ? "\nWhat you clicked. It is lit with all that it carries."
                             : "\nClick to light all that grew from it, and to see its rule."));
    return clicked;
}

} // namespace

void showLineage(Inquiry& inquiry) {
    const Finding* finding = inquiry.finding();
    if (finding == nullptr) {
        paragraph("Click a branch or a leaf in the picture, to see the rule that made it and what it grew from.",
                  ink::label, Face::Small);
        return;
    }
    const float height = px(20);
    const glm::vec2 corner = ImGui::GetCursorScreenPos();
    ImGui::Dummy({ImGui::GetContentRegionAvail().x, height});
    drawLine(headingOf(*finding), {corner + px(6, 0), lastArea().max}, litInk, Face::Small);

    const std::size_t count = finding->lineage->ancestors.size();
    ImGuiListClipper rows;
    rows.Begin(static_cast<int>(count), height);
    while (rows.Step()) {
        for (int row = rows.DisplayStart; row < rows.DisplayEnd; ++row) {
            if (const std::size_t index = count - 1 - row; showAncestor(*finding, index, height)) {
                inquiry.choose(index);
            }
        }
    }
}

bool isMakerLine(const Finding& finding, int line) {
    const std::size_t first = finding.chosen - (finding.ancestor().maker == Maker::Meaning ? 1 : 0);
    return std::ranges::any_of(std::span(finding.lineage->ancestors).subspan(first, finding.chosen + 1 - first),
                               [line](const Ancestor& ancestor) {
                                   return line >= ancestor.makerStart.line && line <= ancestor.makerLastLine;
                               });
}

std::string summaryOf(const Finding& finding) {
    const Ancestor& ancestor = finding.ancestor();
    return fmt::format("{}, from line {}{}{}", spell(ancestor), ancestor.makerStart.line,
                       finding.species().empty() ? "" : " of ", finding.species());
}

} // namespace linden
