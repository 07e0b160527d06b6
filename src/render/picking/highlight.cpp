#include "render/picking/highlight.hpp"

#include <algorithm>

namespace linden {
namespace {

enum class Share : std::uint8_t { None, Some, All };

const PartRange emptyRange;
const PartRange wholeRange{{0, UINT32_MAX}, {0, UINT32_MAX}, {0, UINT32_MAX}};

const PartRange* partRangeIn(const std::vector<PartRange>& partRanges, const PartRange& outer,
                             std::uint32_t placement) {
    const auto split = std::ranges::find(outer.splits, placement, &PartRange::Split::placement);
    if (split != outer.splits.end()) {
        return &partRanges[split->partRange];
    }
    return outer.placements.holds(placement) ? &wholeRange : &emptyRange;
}

Share shareOf(const PartRange& partRange, ItemList list, IndexRange items) {
    if (list == ItemList::PlacedPart) {
        return &partRange == &emptyRange ? Share::None : (&partRange == &wholeRange ? Share::All : Share::Some);
    }
    const IndexRange taken = list == ItemList::Joints
                                 ? partRange.joints
                                 : (list == ItemList::Shapes ? partRange.shapes : partRange.placements);
    if (items.first >= taken.last || items.last <= taken.first) {
        return Share::None;
    }
    const auto isMember = [&](const PartRange::Split& split) { return items.holds(split.placement); };
    const bool split = list == ItemList::Placements && std::ranges::any_of(partRange.splits, isMember);
    return items.first >= taken.first && items.last <= taken.last && !split ? Share::All : Share::Some;
}

} // namespace

Highlight::Highlight(const Scene& scene, std::size_t planted, const DrawRange& thing, const DrawRange& around,
                     const std::stop_token& stop)
    : planting(planted), model(scene.specimens[scene.plant(planted).specimen].model),
      picked(partRangesOf(*model, thing, stop)), lit(partRangesOf(*model, around, stop)) {}

bool Highlight::suits(const Scene& scene) const {
    return planting < scene.plantCount() && scene.specimens[scene.plant(planting).specimen].model == model;
}

Highlight::InPart Highlight::inPlanting(std::size_t index) const {
    return index == planting ? InPart{&picked.front(), &lit.front()} : InPart{&emptyRange, &emptyRange};
}

Highlight::InPart Highlight::inPlacement(InPart outer, std::uint32_t placement) const {
    return {partRangeIn(picked, *outer.picked, placement), partRangeIn(lit, *outer.lit, placement)};
}

std::optional<HighlightRole> Highlight::roleOf(InPart part, ItemList list, IndexRange items) {
    const Share picked = shareOf(*part.picked, list, items);
    const Share lit = shareOf(*part.lit, list, items);
    const bool single = (list == ItemList::Joints || list == ItemList::Shapes) && items.last == items.first + 1;
    if (single && picked == Share::All) {
        return HighlightRole::Picked;
    }
    if (picked != Share::None || lit == Share::Some) {
        return std::nullopt;
    }
    return lit == Share::All ? HighlightRole::Lit : HighlightRole::Faded;
}

} // namespace linden
