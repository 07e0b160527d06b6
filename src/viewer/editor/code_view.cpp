#include "viewer/editor/code_view.hpp"

#include "grammar/decode.hpp"
#include "grammar/utf8.hpp"
#include "viewer/editor/highlight.hpp"
#include "viewer/editor/lineage_view.hpp"
#include "viewer/ui/widgets.hpp"

#include <GLFW/glfw3.h>
#include <glm/common.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace linden {
namespace {

/// In the order of Token.
constexpr std::array tokenColors{theme::text,   theme::faint, theme::lilac, theme::warning,
                                 theme::accent, theme::sky,   theme::label};

ImU32 colorOf(const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error ? theme::error : theme::warning;
}

} // namespace

glm::vec2 CodeView::cornerOf(GridPlace place) const {
    return glm::floor(corner_ + cell_ * glm::vec2{place.column, place.row});
}

void CodeView::handleMouse() {
    const ImGuiIO& io = ImGui::GetIO();
    const glm::vec2 cells = glm::clamp((glm::vec2(io.MousePos) - corner_) / cell_, -1.0F, 1e8F);
    const std::size_t offset =
        editing_.layout().offsetAt({static_cast<int>(std::floor(cells.y)), static_cast<int>(std::round(cells.x))});
    if (ImGui::IsItemHovered()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_TextInput);
    }
    if (ImGui::IsItemActivated()) {
        focused_ = true;
        editing_.moveTo(offset, io.KeyShift);
        selectingWord_ = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
        if (selectingWord_) {
            editing_.selectWord();
        }
    } else if (ImGui::IsItemActive() && !selectingWord_ && offset != editing_.caret() &&
               ImGui::IsMouseDragging(ImGuiMouseButton_Left, px(2))) {
        editing_.moveTo(offset, true);
    } else if (const auto* click = Gui::current().event<ButtonChanged>(); click != nullptr && click->down) {
        focused_ &= ImGui::IsWindowHovered();
    }
}

bool CodeView::handleClipboard(int key) {
    if (key == 'V') {
        try {
            const std::string pasted = decodeText(ImGui::GetClipboardText());
            document_.endGesture(EditKind::Typing);
            editing_.insert(pasted);
        } catch (const ModelError& error) {
            messages_.notifyError(std::string("Cannot paste: ") + error.what());
        }
    } else if ((key == 'C' || key == 'X') && !editing_.selected().empty()) {
        ImGui::SetClipboardText(editing_.selected().c_str());
        if (key == 'X') {
            editing_.insert("");
        }
    }
    return key == 'V' || key == 'C' || key == 'X';
}

void CodeView::handleKeys() {
    constexpr double undoPauseSeconds = 2;
    Gui& gui = Gui::current();
    if (const auto* typed = gui.event<CharacterTyped>()) {
        editing_.type(typed->character);
    }
    const auto* key = gui.event<KeyChanged>();
    if (key == nullptr || !key->down) {
        return;
    }
    if (const double now = Window::now(); now - std::exchange(lastTyped_, now) > undoPauseSeconds) {
        document_.endGesture(EditKind::Typing);
    }
    focused_ = key->key != GLFW_KEY_ESCAPE;
    const auto rowsPerPage = static_cast<int>(ImGui::GetWindowHeight() / cell_.y);
    if (!focused_ || editing_.press(key->key, key->modifiers, rowsPerPage) ||
        (key->modifiers.control && handleClipboard(key->key))) {
        gui.consumeEvent();
    }
}

void CodeView::scrollToCaret() const {
    const float top = cornerOf(editing_.layout().placeOf(editing_.caret())).y - ImGui::GetWindowPos().y;
    const float above = top - cell_.y;
    const float below = top + 2 * cell_.y - ImGui::GetWindowHeight();
    if (above < 0 || below > 0) {
        ImGui::SetScrollY(std::max(ImGui::GetScrollY() + (above < 0 ? above : below), 0.0F));
    }
}

void CodeView::drawRow(int index, int caretLine) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const std::string_view text = editing_.text();
    const TextRow& row = editing_.layout().rows()[index];
    const glm::vec2 corner = cornerOf({index, 0});
    const Area band{{ImGui::GetWindowPos().x, corner.y},
                    {ImGui::GetWindowPos().x + ImGui::GetWindowWidth(), corner.y + cell_.y}};
    const std::vector<Diagnostic>& diagnostics = generator_.diagnostics();
    const auto diagnostic =
        std::ranges::find_if(diagnostics, [&](const Diagnostic& one) { return one.location.line == row.line; });
    ImU32 numberColor = row.line == caretLine ? theme::label : withAlpha(theme::faint, 170);
    if (diagnostic != diagnostics.end()) {
        numberColor = colorOf(*diagnostic);
        list.AddRectFilled(band.min, band.max, withAlpha(numberColor, 26));
    } else if (picked_ != nullptr && isSourceLine(*picked_, row.line)) {
        numberColor = highlightColor;
        list.AddRectFilled(band.min, band.max, withAlpha(highlightColor, 30));
    } else if (row.line == caretLine) {
        list.AddRectFilled(band.min, band.max, theme::panel);
    }
    if (row.indent == 0) {
        drawText(std::to_string(row.line), {band.min, {corner.x - px(12), band.max.y}}, numberColor, Font::Code, 1);
    }

    // A line that long is data, and colouring it for each of its rows would be slow.
    constexpr std::size_t maxColoredBytes = 4000;
    const std::string_view before = text.substr(0, row.begin).substr(row.begin - std::min(row.begin, maxColoredBytes));
    const std::size_t start = row.begin - before.size() + lineStart(before, before.size());
    const std::string_view rest = text.substr(start, row.end - start + 16);
    const std::vector<Token> tokens = highlight(rest.substr(0, rest.find('\n')), generator_.grammar().cpfg != nullptr);

    const ImFont& font = *fontOf(Font::Code);
    Gui::current().fallbackFonts.request(text.substr(row.begin, row.end - row.begin));
    GridPlace place{index, row.indent};
    const std::size_t end = row.end + (text.substr(row.end).starts_with('\n') ? 1 : 0);
    for (std::size_t offset = row.begin; offset < end; offset = nextCharacter(text, offset)) {
        const glm::vec2 at = cornerOf(place);
        place.column += columnsAt(text, offset);
        if (offset >= editing_.selectionBegin() && offset < editing_.selectionEnd()) {
            list.AddRectFilled(at, cornerOf({index + 1, place.column}), withAlpha(theme::accent, focused_ ? 70 : 36));
        }
        if (offset < row.end) {
            list.AddText(&font, font.FontSize, {at.x, at.y + std::floor((cell_.y - font.FontSize) / 2)},
                         tokenColors.at(static_cast<std::size_t>(tokens[offset - start])), &text[offset],
                         text.data() + nextCharacter(text, offset));
        }
    }
}

void CodeView::drawMark(const Diagnostic& diagnostic) const {
    const GridPlace place = editing_.layout().placeOf(offsetOf(editing_.text(), diagnostic.location));
    const glm::vec2 end = cornerOf({place.row + 1, place.column + 1});
    ImGui::GetWindowDrawList()->AddRectFilled({cornerOf(place).x, end.y - px(2)}, end, colorOf(diagnostic));
}

void CodeView::drawMark(const PickResult& picked) const {
    const auto length = static_cast<int>(fromUtf8(picked.ancestor().symbol).size());
    const GridPlace place = editing_.layout().placeOf(offsetOf(editing_.text(), picked.ancestor().written));
    Gui::current().controlAreas["picked symbol"] = {cornerOf(place), cornerOf({place.row + 1, place.column + length})};
    ImGui::GetWindowDrawList()->AddRect(cornerOf(place) - px(2, 0),
                                        cornerOf({place.row + 1, place.column + length}) + px(2, 0),
                                        picked.itselfChosen() ? pickedColor : highlightColor, px(3), 0, px(1));
}

void CodeView::show(float height, const PickResult* picked, std::optional<Location> caretPlace) {
    StyleScope style;
    style.color(ImGuiCol_ChildBg, theme::background);
    const ScrollRegion region("text", height, px(0, 8));
    cell_ = {widthOf("M", Font::Code), px(20)};
    const auto digits = static_cast<float>(std::to_string(editing_.layout().rows().back().line).size());
    const float gutter = std::max(digits, 2.0F) * cell_.x + px(22);
    corner_ = glm::vec2(ImGui::GetCursorScreenPos()) + glm::vec2{gutter, 0};
    editing_.sync(static_cast<int>((ImGui::GetWindowWidth() - gutter - px(14)) / cell_.x));
    if (caretPlace) {
        editing_.moveTo(offsetOf(editing_.text(), *caretPlace));
        focused_ = true;
    }
    // A region that has just appeared does not know its length yet, and cannot scroll.
    if (const auto place = ImGui::IsWindowAppearing() ? std::nullopt : std::exchange(placeToShow_, {});
        place && !focused_) {
        const auto row = static_cast<float>(editing_.layout().placeOf(offsetOf(editing_.text(), *place)).row);
        // A rule goes on below its symbol, so it needs room there.
        const float share = (row * cell_.y - ImGui::GetScrollY()) / ImGui::GetWindowHeight();
        if (share < 0.1F || share > 0.7F) {
            ImGui::SetScrollY(std::max(row * cell_.y - 0.4F * ImGui::GetWindowHeight(), 0.0F));
        }
    }
    if (focused_ && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
        handleKeys();
    }

    const auto rows = static_cast<int>(editing_.layout().rows().size());
    const glm::vec2 room = ImGui::GetContentRegionAvail();
    invisibleButton("text", {room.x, std::max(room.y, cell_.y * static_cast<float>(rows + 1))});
    Gui::current().controlAreas["text"] = {ImGui::GetWindowPos(),
                                           glm::vec2(ImGui::GetWindowPos()) + glm::vec2(ImGui::GetWindowSize())};
    handleMouse();
    if (editing_.takeCaretMoved()) {
        scrollToCaret();
    }

    const bool holds = picked != nullptr && picked->species().empty() && picked->grown.text == editing_.text();
    picked_ = holds ? picked : nullptr;
    const GridPlace caret = editing_.layout().placeOf(editing_.caret());
    const int first = std::max(static_cast<int>(ImGui::GetScrollY() / cell_.y) - 1, 0);
    const int last = std::min(first + static_cast<int>(ImGui::GetWindowHeight() / cell_.y) + 3, rows);
    for (int row = first; row < last; ++row) {
        drawRow(row, editing_.layout().rows()[caret.row].line);
    }
    if (picked_ != nullptr) {
        drawMark(*picked_);
    }
    constexpr std::size_t maxMarks = 20;
    const std::span<const Diagnostic> diagnostics = generator_.diagnostics();
    for (const Diagnostic& diagnostic : diagnostics.first(std::min(diagnostics.size(), maxMarks))) {
        drawMark(diagnostic);
    }
    if (focused_) {
        const glm::vec2 top = cornerOf(caret);
        ImGui::GetWindowDrawList()->AddRectFilled(top + px(-1, 1), top + px(1, 19), theme::accent);
    }
}

} // namespace linden
