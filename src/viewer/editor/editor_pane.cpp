#include "viewer/editor/editor_pane.hpp"

#include "viewer/editor/lineage_view.hpp"
#include "viewer/ui/widgets.hpp"
#include "viewer/workbench.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace linden {
namespace {

struct CribEntry {
    const char* symbols;
    const char* meaning;
    const char* help;
};

constexpr std::array<CribEntry, 18> crib{{
    {"F", "draw a step", "F draws one step ahead, and F(2) a length of 2. G does the same."},
    {"f", "move a step", "Like F, but it draws nothing."},
    {"+ -", "turn left, right", "By the angle setting, or as in +(30). | turns right round."},
    {"& ^", "pitch down, up", "By the angle setting, or as in &(30)."},
    {"/ \\", "roll", "Around the heading. /(137.5) spaces leaves as plants do, and $ rolls to level."},
    {"[ ]", "branch", "[ remembers the turtle, and ] returns to it."},
    {"!", "thinner", "Multiplies the width by the width scale. !(0.2) sets it."},
    {"\"", "shorter", "Multiplies the step by the step scale, or by 0.8 in \"(0.8)."},
    {"'", "next colour", "'(2) takes colour 2 of the list, and '(1.5) blends two."},
    {"~leaf", "a shape", "~leaf(size). Also ~sphere, ~petal, ~fruit, ~needles, ~oval, ~lobed, ~maple and ~narrow."},
    {"{ . }", "polygon", "{ opens one, . and each F or f add a corner, and } fills it."},
    {"%", "cut the branch", "Drops the rest of its branch."},
    {"->", "rule", "A -> F[+A][-A] rewrites every A at each step."},
    {": 0.5", "chance", "A -> FA : 0.5 fires half of the time. random(1, 2) gives a number."},
    {"A(x)", "arguments", "A(x) : x > 1 -> F(x) A(x * 0.8) fires while its condition holds."},
    {"< >", "context", "B < A > C -> F rewrites an A between a B and a C."},
    {"means", "how it's drawn", "A means ~leaf draws each A as a leaf, and leaves the word as it is."},
    {"param", "a slider", "param spread = 30 [0, 90] adds a slider, and a name to use in any number."},
}};

constexpr std::array<std::string_view, 3> drawers{"Symbols", "First steps", "Ancestors"};
constexpr std::size_t ancestorsDrawer = 2;

void showSteps(const Outlook& outlook) {
    const glm::vec2 cell{widthOf("M", Face::Code), px(18)};
    const float width = ImGui::GetContentRegionAvail().x;
    for (std::size_t step = 0; step < outlook.words.size(); ++step) {
        const std::string_view word = outlook.words[step].empty() ? std::string_view("ε") : outlook.words[step];
        const TextLayout layout(word, static_cast<int>(width / cell.x) - 3, 0);
        for (const TextRow& row : layout.rows()) {
            ImGui::Dummy({width, cell.y});
            const Area area = lastArea();
            drawLine(row.begin == 0 ? std::to_string(step) : "", area, ink::faint, Face::Code);
            drawLine(word.substr(row.begin, row.end - row.begin), {{area.min.x + 3 * cell.x, area.min.y}, area.max},
                     ink::label, Face::Code);
        }
        gap(6);
    }
}

std::string textOf(const Diagnostic& diagnostic) {
    return fmt::format("Line {}: {}", diagnostic.location.line, diagnostic.message);
}

const Diagnostic* mostPressing(const Generator& generator) {
    const Diagnostic* error = generator.firstError();
    return error != nullptr || generator.diagnostics().empty() ? error : &generator.diagnostics().front();
}

float heightOf(const Diagnostic& diagnostic, float width) {
    const ImFont& font = *fontOf(Face::Small);
    return std::min(font.CalcTextSizeA(font.FontSize, FLT_MAX, width - px(32), textOf(diagnostic).c_str()).y, px(90)) +
           px(18);
}

void showDiagnostic(Workbench& bench, const Diagnostic& diagnostic, float height) {
    const ImU32 color = diagnostic.severity == Severity::Error ? ink::error : ink::warning;
    Styled style;
    style.color(ImGuiCol_ChildBg, withAlpha(color, 26));
    const Scroller scroller("mistake", height, px(16, 8));
    paragraph(textOf(diagnostic), color, Face::Small);
    if (ImGui::IsItemHovered()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    }
    if (ImGui::IsItemClicked()) {
        bench.reveal(diagnostic.location);
    }
}

void showCrib() {
    const int columns = std::max(static_cast<int>(ImGui::GetContentRegionAvail().x / px(165)), 1);
    const float width = shareOfLine(columns);
    for (std::size_t i = 0; i < crib.size(); ++i) {
        if (i % columns != 0) {
            ImGui::SameLine();
        }
        hotspot(crib[i].meaning, {width, px(20)});
        const Area area = lastArea();
        drawLine(crib[i].symbols, area, ink::accent, Face::Code);
        drawLine(crib[i].meaning, {area.min + px(54, 0), area.max}, ImGui::IsItemHovered() ? ink::text : ink::label,
                 Face::Small);
        tooltip(crib[i].help);
    }
}

} // namespace

void EditorPane::showDrawer(float height) {
    ImGui::SetCursorPos(glm::vec2(ImGui::GetCursorPos()) + px(8, 6));
    if (const auto clicked = tabs(drawers, drawer_)) {
        drawer_ = clicked == drawer_ ? std::nullopt : clicked;
    }
    if (drawer_) {
        gap(6);
        const Scroller scroller(std::string(drawers.at(*drawer_)).c_str(), height, px(18, 0));
        if (drawer_ == 0) {
            showCrib();
        } else if (drawer_ == ancestorsDrawer) {
            showLineage(bench_.inquiry);
        } else {
            showSteps(bench_.generator.outlook());
        }
    }
}

void EditorPane::show(Area area) {
    const Pane pane("editor", area, px(0, 0), ink::panel);
    Styled style;
    style.set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    drawLine("Rules", {area.min + px(16, 0), area.min + px(70, 38)}, ink::text, Face::Strong);
    drawLine(code_.focused() ? "Applied as you type · Esc leaves" : "Applied as you type",
             {area.min + px(66, 0), {area.max.x - px(40), area.min.y + px(39)}}, ink::faint, Face::Small);
    ImGui::SetCursorScreenPos({area.max.x - px(34), area.min.y + px(6)});
    bench_.preferences.editorOpen &= !iconButton(Icon::Close, "Close the rules");
    gap(6);

    if (const Finding* finding = bench_.inquiry.finding();
        std::exchange(bench_.findingToShow, false) && finding != nullptr) {
        drawer_ = ancestorsDrawer;
        code_.scrollTo(finding->place());
    }
    const Diagnostic* diagnostic = mostPressing(bench_.generator);
    const float diagnosticHeight = diagnostic != nullptr ? heightOf(*diagnostic, area.size().x) : 0;
    const float drawerHeight = drawer_ ? std::min(px(188), std::floor(area.size().y * 0.3F)) : 0;
    code_.show(-(diagnosticHeight + px(40) + drawerHeight));
    if (diagnostic != nullptr) {
        showDiagnostic(bench_, *diagnostic, diagnosticHeight);
    }
    showDrawer(drawerHeight);
}

} // namespace linden
