#include "render/still.hpp"
#include "viewer/panel/sections.hpp"

#include <algorithm>
#include <array>

namespace linden {
namespace {

constexpr std::array<std::string_view, 7> formatNames{"Full HD",       "4K",    "8K", "Square", "A4 at 300 dpi",
                                                      "A2 at 300 dpi", "Custom"};
constexpr std::array<glm::ivec2, 6> formatSizes{
    {{1920, 1080}, {3840, 2160}, {7680, 4320}, {4096, 4096}, {2480, 3508}, {4961, 7016}}};

void sizeRows(glm::ivec2& size) {
    const auto current = static_cast<std::size_t>(std::ranges::find(formatSizes, size) - formatSizes.begin());
    if (const auto picked = Row("Format", "Usual sizes").choice(formatNames, current);
        picked && *picked < formatSizes.size()) {
        size = formatSizes.at(*picked);
    }
    const Row row("Pixels", "Width and height, each up to 16,384");
    const float width = columnWidth(2);
    for (const int side : {0, 1}) {
        if (const auto typed = numberField(side == 0 ? "Poster width" : "Poster height", size[side], width)) {
            size[side] = static_cast<int>(std::clamp<double>(*typed, 1, maxPictureSide));
        }
        ImGui::SameLine();
    }
    ImGui::NewLine();
}

} // namespace

void showPosterSection(Preferences& preferences, bool& transparent, const std::filesystem::path& folder,
                       Commands commands) {
    sizeRows(preferences.posterSize);
    constexpr std::array<std::string_view, 2> types{"PNG", "JPEG"};
    if (const auto picked = Row("File type", "For screenshots too. A transparent picture is always a PNG.")
                                .choice(types, preferences.jpegPictures ? 1 : 0)) {
        preferences.jpegPictures = picked == 1;
    }
    switchRow("Transparent", "Leaves the background out", transparent);
    const float width = columnWidth(2);
    commandButton(commands, "frame-guide", width);
    ImGui::SameLine();
    commandButton(commands, "poster", width);
    paragraph("Pictures go to " + folder.string(), theme::faint, Font::Small);
}

} // namespace linden
