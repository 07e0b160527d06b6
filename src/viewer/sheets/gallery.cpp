#include "viewer/sheets/gallery.hpp"

#include "base/ascii.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace linden {
namespace {

std::vector<std::string_view> categories() {
    std::vector<std::string_view> names{"All"};
    for (const Preset& preset : presets()) {
        if (names.back() != preset.category) {
            names.emplace_back(preset.category);
        }
    }
    return names;
}

bool mentionsAll(const Preset& preset, const std::string& search) {
    const std::string about = lowerCase(
        fmt::format("{} {} {} {} {}", preset.name, preset.title, preset.description, preset.category, preset.credit));
    std::istringstream words(lowerCase(search));
    for (std::string word; words >> word;) {
        if (about.find(word) == std::string::npos) {
            return false;
        }
    }
    return true;
}

/// Returns the preset that was clicked.
const Preset* showCards(Previews& previews, std::string_view currentName, const std::vector<const Preset*>& shown) {
    const glm::ivec2 thumbnailSize = px(180, 180);
    StyleScope style;
    style.set(ImGuiStyleVar_ItemSpacing, px(14, 8));
    const int columns = std::max(static_cast<int>(std::ceil(ImGui::GetContentRegionAvail().x / px(180))), 1);
    const float width = columnWidth(columns);
    const Preset* clicked = nullptr;
    int column = 0;
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const Preset& preset = *shown[i];
        if (i == 0 || shown[i - 1]->category != preset.category) {
            gap(i == 0 ? 0 : 8);
            paragraph(preset.category, theme::text, Font::Strong);
            column = 0;
        }
        if (column++ % columns != 0) {
            ImGui::SameLine();
        }
        clicked = placeCard(preset.name, {width, width}) ? &preset : clicked;
        if (ImGui::IsItemVisible()) {
            drawCard(previews.thumbnail(preset, thumbnailSize), preset.title, preset.name == currentName);
            tooltip(preset.credit.empty() ? preset.description : preset.description + '\n' + preset.credit);
        }
    }
    return clicked;
}

} // namespace

std::vector<const Preset*> Gallery::matches() const {
    const std::string_view category = categories().at(category_);
    std::vector<const Preset*> found;
    for (const Preset& preset : presets()) {
        if ((category_ == 0 || preset.category == category) && mentionsAll(preset, search_)) {
            found.push_back(&preset);
        }
    }
    return found;
}

const Preset* Gallery::show(Layout& layout, Previews& previews, std::string_view currentName, Area area,
                            bool appearing) {
    const Pane pane("gallery", area, px(24, 16), theme::background);
    sheetHeading(layout, "Gallery");
    if (appearing) {
        search_.clear();
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(std::clamp(ImGui::GetContentRegionAvail().x - px(40), 1.0F, px(260)));
    const bool entered = ImGui::InputTextWithHint("##search", "Search", &search_, ImGuiInputTextFlags_EnterReturnsTrue);
    nameControl("Search");
    category_ = ImGui::IsItemEdited() ? 0 : category_;
    gap(4);
    // In a low window the rows of categories would leave no room for the cards.
    if (area.size().y > px(380)) {
        category_ = tabs(categories(), category_).value_or(category_);
        gap(6);
    } else {
        category_ = 0;
    }

    const std::vector<const Preset*> shown = matches();
    const ScrollRegion region("cards", 0, px(2, 0));
    if (shown.empty()) {
        paragraph("No preset matches that.", theme::faint);
        return nullptr;
    }
    if (const Preset* clicked = showCards(previews, currentName, shown); clicked != nullptr || !entered) {
        return clicked;
    }
    const auto named = std::ranges::find(shown, search_, &Preset::name);
    return named != shown.end() ? *named : shown.front();
}

} // namespace linden
