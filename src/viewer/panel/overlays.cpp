#include "viewer/panel/overlays.hpp"

#include "viewer/ui/widgets.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <algorithm>

namespace linden {
namespace {

/// Cards, one after another from the top or the bottom edge of an area.
class CardStack {
public:
    CardStack(Area area, bool fromTop) : area_(area), fromTop_(fromTop) {}

    /// Returns whether its button, if it has one, was clicked.
    bool card(const std::string& name, const std::string& text, ImU32 color, std::string_view action = {},
              std::optional<float> progress = {}) {
        const ImFont& font = *fontOf(Font::Text);
        Gui::current().fallbackFonts.request(text);
        // In a narrow picture the button goes under the text.
        const bool narrow = area_.size().x < px(300);
        const float buttonRoom = action.empty() ? 0 : buttonWidth(action) + px(4);
        const float actionWidth = narrow ? 0 : buttonRoom;
        const float actionHeight = narrow && !action.empty() ? px(28) : 0;
        const float wrap =
            std::max(std::min(area_.size().x - px(narrow ? 8 : 32), px(680)) - px(28) - actionWidth, px(60));
        glm::vec2 textSize = glm::ceil(glm::vec2(font.CalcTextSizeA(font.FontSize, FLT_MAX, wrap, text.c_str())));
        textSize.x =
            progress ? std::max(textSize.x, std::min(px(180), wrap)) : std::max(textSize.x, buttonRoom - actionWidth);
        const glm::vec2 size = textSize + px(28, 24) + glm::vec2{actionWidth, actionHeight};
        const float top = fromTop_ ? area_.min.y + px(14) + used_ : area_.max.y - px(14) - used_ - size.y;
        const glm::vec2 corner{std::floor(area_.centre().x - size.x / 2), top};
        used_ += size.y + px(8);

        ImGui::SetNextWindowPos(corner);
        ImGui::SetNextWindowSize(size);
        StyleScope style;
        style.color(ImGuiCol_WindowBg, withAlpha(theme::raised, 245))
            .set(ImGuiStyleVar_WindowRounding, px(9))
            .set(ImGuiStyleVar_WindowPadding, px(0, 0));
        // Windows of one name are one window to Dear ImGui, so cards keep theirs apart from panes and dialogs.
        ImGui::Begin(fmt::format("{} card", name).c_str(), nullptr,
                     ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing |
                         ImGuiWindowFlags_NoScrollWithMouse | (action.empty() ? ImGuiWindowFlags_NoInputs : 0));
        ImDrawList& list = *ImGui::GetWindowDrawList();
        list.AddText(&font, font.FontSize, corner + px(14, progress ? 8 : 12), color, text.c_str(), nullptr, wrap);
        if (progress) {
            const glm::vec2 start = corner + glm::vec2{px(14), size.y - actionHeight - px(11)};
            list.AddRectFilled(start, start + glm::vec2{textSize.x, px(3)}, theme::pressed);
            list.AddRectFilled(start, start + glm::vec2{textSize.x * *progress, px(3)}, theme::accent);
        }
        ImGui::SetCursorPos(
            {size.x - buttonRoom - px(2), narrow ? size.y - px(34) : std::floor((size.y - px(28)) / 2)});
        const bool clicked = !action.empty() && button(action);
        ImGui::End();
        return clicked;
    }

private:
    Area area_;
    bool fromTop_;
    float used_ = 0;
};

void showNotices(std::vector<Notice>& notices, CardStack& stack) {
    constexpr double noticeSeconds = 5;
    constexpr double errorSeconds = 30;
    const double now = Window::now();
    for (std::size_t i = notices.size(); i-- > 0;) {
        Notice& notice = notices[i];
        notice.expiry = notice.expiry > 0 ? notice.expiry : now + (notice.failure ? errorSeconds : noticeSeconds);
        if (notice.expiry <= now ||
            stack.card(fmt::format("notice {}", i), notice.text, notice.failure ? theme::error : theme::text,
                       notice.failure ? "OK" : "")) {
            notices.erase(notices.begin() + static_cast<std::ptrdiff_t>(i));
        }
    }
}

} // namespace

void showStatusCards(Area area, Layout& layout, const Generator& generator, const PickWorker& picker,
                     const CameraRig& rig, Commands commands) {
    CardStack stack(area, true);
    const bool editorShown = layout.editorShown();
    const Diagnostic* error = generator.firstError();
    if (error != nullptr && !editorShown) {
        const Location location = error->location;
        const auto others = std::ranges::count(generator.diagnostics(), Severity::Error, &Diagnostic::severity) - 1;
        const std::string more = others > 0 ? " · and " + countText(others, "more error") : "";
        if (stack.card("mistake", withLineNumber(*error) + more, theme::error, "Show")) {
            layout.reveal(location);
        }
    }
    if (generator.slow()) {
        stack.card("growing", "Growing…", theme::label);
    }
    if (picker.slow()) {
        stack.card("tracing", "Tracing… · Esc stops", theme::label);
    } else if (const PickResult* picked = picker.picked()) {
        if (stack.card("picked", picked->summary() + " · Esc clears", theme::label, editorShown ? "" : "Show")) {
            layout.pickToShow = layout.panelShown = layout.editorOpen = true;
        }
        const Command& cut = commandNamed(commands, "cut-branch");
        const Command& open = commandNamed(commands, "open-species");
        const bool wood = picked->highlighted().size().segments > 0;
        if (cut.isAvailable() && stack.card("cut",
                                            wood ? "X cuts off what is lit; click an ancestor to light more"
                                                 : "X cuts off the twig that bears it",
                                            theme::label, cut.label)) {
            cut.run();
        } else if (open.isAvailable() &&
                   stack.card("species", fmt::format("This is {}", picked->species()), theme::label, open.label)) {
            open.run();
        }
    }
    if (rig.atZoomLimit()) {
        stack.card("limit", "This is the limit of precision: numbers cannot tell closer points apart", theme::label);
    }
    if (layout.choosingFocus) {
        stack.card("focus", "Click what is to be sharp · Esc leaves", theme::label);
    } else if (layout.flying) {
        stack.card("flying",
                   fmt::format("{} · the wheel sets the speed ({:.3g}×) · Esc leaves",
                               rig.walking() ? "W A S D walk" : "W A S D and Q E move", rig.speedFactor()),
                   theme::label);
    } else if (rig.riding()) {
        stack.card("riding", "Riding the curve · Esc stops", theme::label);
    } else if (rig.flyingThrough()) {
        stack.card("riding", "Flying through the views · Shift+P films it · Esc stops", theme::label);
    }
}

std::optional<std::size_t> showHintBar(Area& area, std::string_view text,
                                       const std::vector<std::string_view>& buttons) {
    float buttonsWidth = 0;
    for (const std::string_view label : buttons) {
        buttonsWidth += buttonWidth(label) + px(4);
    }
    const float room = area.size().x - px(16);
    const bool stacked = room < buttonsWidth + px(200);
    const float wrap = std::max(stacked ? room : room - buttonsWidth - px(8), px(40));
    const float textHeight = heightOf(text, wrap, Font::Small);
    const float height = (stacked ? textHeight + px(34) : std::max(textHeight, px(28))) + px(12);
    const Area bar{{area.min.x, std::max(area.max.y - height, area.min.y)}, area.max};
    area.max.y = bar.min.y;

    const Pane pane("hint", bar, px(0, 0), theme::raised);
    ImGui::SetCursorPos({px(10), stacked ? px(6) : std::floor((height - textHeight) / 2)});
    ImGui::PushTextWrapPos(px(10) + wrap);
    paragraph(text, theme::text, Font::Small);
    ImGui::PopTextWrapPos();
    ImGui::SetCursorPos({std::max(bar.size().x - buttonsWidth - px(2), 0.0F), height - px(34)});
    std::optional<std::size_t> clicked;
    for (std::size_t i = 0; i < buttons.size(); ++i) {
        clicked = button(buttons[i], i == 0 ? Emphasis::Plain : Emphasis::Quiet) ? i : clicked;
        ImGui::SameLine(0, px(4));
    }
    return clicked;
}

void showNoticeCards(Area area, RenderWorker& pictures, RenderWorker& exports, Messages& messages) {
    CardStack bottom(area, false);
    if (const int count = pictures.pending(); count > 0) {
        const std::string text = count == 1 ? "Making the picture…" : fmt::format("Making {} pictures…", count);
        if (bottom.card("progress", text, theme::text, "Cancel", static_cast<float>(pictures.progress))) {
            pictures.cancel();
        }
    }
    if (exports.pending() > 0 &&
        bottom.card("export", "Exporting…", theme::text, "Cancel", static_cast<float>(exports.progress))) {
        exports.cancel();
    }
    showNotices(messages.notices, bottom);
}

} // namespace linden
