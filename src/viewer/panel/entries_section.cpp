#include "formats/import/import.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/ui/widgets.hpp"
#include "viewer/workbench.hpp"

#include <algorithm>

namespace linden {

void showEntriesSection(Workbench& bench) {
    // A copy, since opening an entry replaces the origin.
    const std::shared_ptr<const Origin> origin = bench.document.origin();
    const std::vector<CollectionEntry>& entries = origin->collection->entries;
    const float rowHeight = px(28);
    constexpr float mostRows = 7.5F;
    Styled style;
    style.set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    const Scroller scroller("entries", rowHeight * std::min(static_cast<float>(entries.size()), mostRows), px(0, 0));
    if (ImGui::IsWindowAppearing()) {
        ImGui::SetScrollY(rowHeight * std::max(static_cast<float>(origin->entry) - 3, 0.0F));
    }
    ImGuiListClipper visible;
    for (visible.Begin(static_cast<int>(entries.size()), rowHeight); visible.Step();) {
        for (int row = visible.DisplayStart; row < visible.DisplayEnd; ++row) {
            const auto index = static_cast<std::size_t>(row);
            const CollectionEntry& entry = entries[index];
            if (listEntry(entry.refusal ? entry.name + " (declined)" : entry.name, index == origin->entry,
                          ImGui::GetContentRegionAvail().x)) {
                openEntry(bench, origin->collection, index);
            }
            tooltip(entry.refusal ? entry.refusal->message : entry.description);
        }
    }
}

} // namespace linden
