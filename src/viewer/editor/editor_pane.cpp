#include "viewer/editor/editor_pane.hpp"

#include "viewer/editor/lineage_view.hpp"
#include "viewer/ui/widgets.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace linden {
namespace {

struct SymbolHelp {
    const char* symbols;
    const char* meaning;
    const char* help;
};

constexpr std::array<SymbolHelp, 18> symbolHelp{{
    {"F", "draw a step", "F draws one step ahead, and F(2) a length of 2. G does the same."},
    {"f", "move a step", "Like F, but it draws nothing."},
    {"+ -", "turn left, right", "By the angle setting, or as in +(30). | turns right round."},
    {"& ^", "pitch down, up", "By the angle setting, or as in &(30)."},
    {"/ \\", "roll", "Around the heading. /(137.5) spaces leaves as plants do, and $ rolls to level."},
    {"[ ]", "branch", "[ remembers the turtle, and ] returns to it."},
    {"!", "thinner", "Multiplies the width by the width scale. !(0.2) sets it."},
    {"\"", "shorter", "Multiplies the step by the step scale, or by 0.8 in \"(0.8)."},
    {"'", "next colour", "'(2) takes colour 2 of the list, and '(1.5) blends two."},
    {"~leaf", "a shape", "~leaf(size). Also ~sphere, ~petal, ~fruit, ~needles, ~tuft, ~oval, ~lobed and others."},
    {"{ . }", "polygon", "{ opens one, . and each F or f add a corner, and } fills it."},
    {"%", "cut the branch", "Drops the rest of its branch."},
    {"->", "rule", "A -> F[+A][-A] rewrites every A at each step."},
    {": 0.5", "chance", "A -> FA : 0.5 fires half of the time. random(1, 2) gives a number."},
    {"A(x)", "arguments", "A(x) : x > 1 -> F(x) A(x * 0.8) fires while its condition holds."},
    {"< >", "context", "B < A > C -> F rewrites an A between a B and a C."},
    {"means", "how it's drawn", "A means ~leaf draws each A as a leaf, and leaves the word as it is."},
    {"param", "a slider", "param spread = 30 [0, 90] adds a slider, and a name to use in any number."},
}};

constexpr std::array<std::string_view, 3> tabNames{"Symbols", "First steps", "Ancestors"};
constexpr std::size_t ancestorsTab = 2;

void showSteps(const GrammarForecast& forecast) {
    const glm::vec2 cell{widthOf("M", Font::Code), px(18)};
    const float width = ImGui::GetContentRegionAvail().x;
    for (std::size_t step = 0; step < forecast.words.size(); ++step) {
        const std::string_view word = forecast.words[step].empty() ? std::string_view("ε") : forecast.words[step];
        const TextLayout layout(word, static_cast<int>(width / cell.x) - 3, 0);
        for (const TextRow& row : layout.rows()) {
            ImGui::Dummy({width, cell.y});
            const Area area = lastArea();
            drawText(row.begin == 0 ? std::to_string(step) : "", area, theme::faint, Font::Code);
            drawText(word.substr(row.begin, row.end - row.begin), {{area.min.x + 3 * cell.x, area.min.y}, area.max},
                     theme::label, Font::Code);
        }
        gap(6);
    }
}

std::string textOf(const Diagnostic& diagnostic) {
    return withLineNumber(diagnostic);
}

/// Errors first, and then warnings.
std::vector<const Diagnostic*> listedDiagnostics(const Generator& generator) {
    constexpr std::size_t mostListed = 50;
    std::vector<const Diagnostic*> listed;
    for (const bool errors : {true, false}) {
        for (const Diagnostic& diagnostic : generator.diagnostics()) {
            if ((diagnostic.severity == Severity::Error) == errors && listed.size() < mostListed) {
                listed.push_back(&diagnostic);
            }
        }
    }
    return listed;
}

float listHeight(const std::vector<const Diagnostic*>& listed, float width) {
    float height = listed.empty() ? 0 : px(12);
    for (const Diagnostic* diagnostic : listed) {
        height += heightOf(textOf(*diagnostic), width - px(32), Font::Small) + px(6);
    }
    return height;
}

void showDiagnostics(Layout& layout, const std::vector<const Diagnostic*>& listed, float height) {
    const auto colorFor = [](const Diagnostic* one) {
        return one->severity == Severity::Error ? theme::error : theme::warning;
    };
    StyleScope style;
    style.color(ImGuiCol_ChildBg, withAlpha(colorFor(listed.front()), 26));
    const ScrollRegion region("mistakes", height, px(16, 8));
    for (std::size_t i = 0; i < listed.size(); ++i) {
        gap(i == 0 ? 0 : 6);
        paragraph(textOf(*listed[i]), colorFor(listed[i]), Font::Small);
        nameControl(fmt::format("mistake {}", i + 1));
        if (ImGui::IsItemHovered()) {
            ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        }
        if (ImGui::IsItemClicked()) {
            layout.reveal(listed[i]->location);
        }
    }
}

void showSymbolHelp() {
    const int columns = std::max(static_cast<int>(ImGui::GetContentRegionAvail().x / px(165)), 1);
    const float width = columnWidth(columns);
    for (std::size_t i = 0; i < symbolHelp.size(); ++i) {
        if (i % columns != 0) {
            ImGui::SameLine();
        }
        invisibleButton(symbolHelp[i].meaning, {width, px(20)});
        const Area area = lastArea();
        drawText(symbolHelp[i].symbols, area, theme::accent, Font::Code);
        drawText(symbolHelp[i].meaning, {area.min + px(54, 0), area.max},
                 ImGui::IsItemHovered() ? theme::text : theme::label, Font::Small);
        tooltip(symbolHelp[i].help);
    }
}

} // namespace

void EditorPane::showTabs(float height) {
    ImGui::SetCursorPos(glm::vec2(ImGui::GetCursorPos()) + px(8, 6));
    if (const auto clicked = tabs(tabNames, openTab_)) {
        openTab_ = clicked == openTab_ ? std::nullopt : clicked;
    }
    if (openTab_) {
        gap(6);
        const ScrollRegion region(std::string(tabNames.at(*openTab_)).c_str(), height, px(18, 0));
        if (openTab_ == 0) {
            showSymbolHelp();
        } else if (openTab_ == ancestorsTab) {
            showLineage(picker_);
        } else {
            showSteps(generator_.forecast());
        }
    }
}

void EditorPane::show(Area area) {
    const Pane pane("editor", area, px(0, 0), theme::panel);
    StyleScope style;
    style.set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    drawText("Rules", {area.min + px(16, 0), area.min + px(70, 38)}, theme::text, Font::Strong);
    drawText(code_.focused() ? "Applied as you type · Esc leaves" : "Applied as you type",
             {area.min + px(66, 0), {area.max.x - px(40), area.min.y + px(39)}}, theme::faint, Font::Small);
    ImGui::SetCursorScreenPos({area.max.x - px(34), area.min.y + px(6)});
    layout_.editorOpen &= !iconButton(Icon::Close, "Close the rules");
    gap(6);

    if (const PickResult* picked = picker_.picked(); std::exchange(layout_.pickToShow, false) && picked != nullptr) {
        openTab_ = ancestorsTab;
        code_.scrollTo(picked->place());
    }
    const std::vector<const Diagnostic*> listed = listedDiagnostics(generator_);
    const float diagnosticHeight = std::min(listHeight(listed, area.size().x), std::floor(area.size().y * 0.3F));
    // In a low window the text comes before the list of symbols, until that is asked for.
    if (const bool low = area.size().y < px(380); !std::exchange(low_, low) && low && openTab_ == 0) {
        openTab_.reset();
    }
    const float tabsHeight = openTab_ ? std::min(px(188), std::floor((area.size().y - diagnosticHeight) * 0.3F)) : 0;
    code_.show(-(diagnosticHeight + px(40) + tabsHeight), picker_.picked(), std::exchange(layout_.placeToReveal, {}));
    if (!listed.empty()) {
        showDiagnostics(layout_, listed, diagnosticHeight);
    }
    showTabs(tabsHeight);
}

} // namespace linden
