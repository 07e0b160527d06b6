#include "viewer/ui/overlays.hpp"

#include "viewer/editor/lineage_view.hpp"
#include "viewer/ui/widgets.hpp"
#include "viewer/workbench.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

namespace linden {
namespace {

/// Cards, one after another from the top or the bottom edge of an area.
class Stack {
public:
    Stack(Area area, bool fromTop) : area_(area), fromTop_(fromTop) {}

    /// Returns whether its button, if it has one, was clicked.
    bool card(const std::string& name, const std::string& text, ImU32 color, std::string_view action = {},
              std::optional<float> progress = {}) {
        const ImFont& font = *fontOf(Face::Text);
        const float actionWidth = action.empty() ? 0 : buttonWidth(action) + px(4);
        const float wrap = std::max(std::min(area_.size().x - px(32), px(680)) - px(28) - actionWidth, px(60));
        glm::vec2 textSize = glm::ceil(glm::vec2(font.CalcTextSizeA(font.FontSize, FLT_MAX, wrap, text.c_str())));
        textSize.x = progress ? std::max(textSize.x, px(180)) : textSize.x;
        const glm::vec2 size = textSize + px(28, 24) + glm::vec2{actionWidth, 0};
        const float top = fromTop_ ? area_.min.y + px(14) + used_ : area_.max.y - px(14) - used_ - size.y;
        const glm::vec2 corner{std::floor(area_.centre().x - size.x / 2), top};
        used_ += size.y + px(8);

        ImGui::SetNextWindowPos(corner);
        ImGui::SetNextWindowSize(size);
        Styled style;
        style.color(ImGuiCol_WindowBg, withAlpha(ink::raised, 245))
            .set(ImGuiStyleVar_WindowRounding, px(9))
            .set(ImGuiStyleVar_WindowPadding, px(0, 0));
        // Windows of one name are one window to Dear ImGui, so cards keep theirs apart from panes and dialogs.
        ImGui::Begin(fmt::format("{} card", name).c_str(), nullptr,
                     ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing |
                         ImGuiWindowFlags_NoScrollWithMouse | (action.empty() ? ImGuiWindowFlags_NoInputs : 0));
        ImDrawList& list = *ImGui::GetWindowDrawList();
        list.AddText(&font, font.FontSize, corner + px(14, progress ? 8 : 12), color, text.c_str(), nullptr, wrap);
        if (progress) {
            const glm::vec2 start = corner + glm::vec2{px(14), size.y - px(11)};
            list.AddRectFilled(start, start + glm::vec2{textSize.x, px(3)}, ink::pressed);
            list.AddRectFilled(start, start + glm::vec2{textSize.x * *progress, px(3)}, ink::accent);
        }
        ImGui::SetCursorPos({size.x - actionWidth - px(2), std::floor((size.y - px(28)) / 2)});
        const bool clicked = !action.empty() && button(action);
        ImGui::End();
        return clicked;
    }

private:
    Area area_;
    bool fromTop_;
    float used_ = 0;
};

void showNotices(std::vector<Notice>& notices, Stack& stack) {
    const double now = Window::now();
    for (std::size_t i = notices.size(); i-- > 0;) {
        Notice& notice = notices[i];
        notice.expiry = notice.expiry > 0 ? notice.expiry : now + (notice.failure ? 30 : 5);
        if (notice.expiry <= now || stack.card(fmt::format("notice {}", i), notice.text,
                                               notice.failure ? ink::error : ink::text, notice.failure ? "OK" : "")) {
            notices.erase(notices.begin() + static_cast<std::ptrdiff_t>(i));
        }
    }
}

void showState(Workbench& bench, Stack& stack, bool editorShown) {
    const Diagnostic* error = bench.generator.firstError();
    if (error != nullptr && !editorShown) {
        const Location location = error->location;
        if (stack.card("mistake", fmt::format("Line {}: {}", location.line, error->message), ink::error, "Show")) {
            bench.reveal(location);
        }
    }
    if (bench.generator.slow()) {
        stack.card("growing", "Growing…", ink::label);
    }
    if (bench.inquiry.slow()) {
        stack.card("tracing", "Tracing… · Esc stops", ink::label);
    } else if (const Finding* finding = bench.inquiry.finding()) {
        if (stack.card("picked", summaryOf(*finding) + " · Esc clears", ink::label, editorShown ? "" : "Show")) {
            bench.findingToShow = bench.panelShown = bench.preferences.editorOpen = true;
        }
    }
    if (bench.director.atZoomLimit()) {
        stack.card("limit", "This is the limit of precision: numbers cannot tell closer points apart", ink::label);
    }
    if (bench.flying) {
        const double speed = bench.director.speedFactor();
        stack.card("flying",
                   fmt::format("W A S D and Q E move · the wheel sets the speed ({:.3g}×) · Esc leaves", speed),
                   ink::label);
    } else if (bench.director.riding()) {
        stack.card("riding", "Riding the curve · Esc leaves", ink::label);
    }
}

} // namespace

void showOverlays(Workbench& bench, Area area, bool editorShown) {
    Stack bottom(area, false);
    if (bench.sheet == Sheet::None) {
        Stack top(area, true);
        showState(bench, top, editorShown);
        if (!bench.preferences.welcomed) {
            bench.preferences.welcomed = bottom.card(
                "welcome",
                bench.director.canOrbit() ? "Drag to orbit, scroll to zoom, W A S D to fly. F1 shows every key."
                                          : "Drag to pan, scroll to zoom. F1 shows every key.",
                ink::text, "Got it");
        }
    }
    if (const int count = bench.pictures.pending(); count > 0) {
        const std::string text = count == 1 ? "Making the picture…" : fmt::format("Making {} pictures…", count);
        if (bottom.card("progress", text, ink::text, "Cancel", static_cast<float>(bench.pictureProgress))) {
            bench.pictures.cancel();
        }
    }
    if (bench.exports.pending() > 0 &&
        bottom.card("export", "Exporting…", ink::text, "Cancel", static_cast<float>(bench.exportProgress))) {
        bench.exports.cancel();
    }
    showNotices(bench.messages.notices, bottom);
}

} // namespace linden
