#include "render/select/highlight.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>

namespace linden {

glm::vec4 withGlow(glm::vec4 paint, Glow glow) {
    const glm::vec3 color = paint;
    const float grey = glm::dot(color, {0.3F, 0.55F, 0.15F});
    switch (glow) {
    case Glow::Faded:
        // A model may have any colour, the highlight's own included, so the rest gives most of its colour up.
        return {glm::mix(color, glm::vec3{0.2F + 0.5F * grey}, 0.75F), paint.a};
    case Glow::Lit:
        return {glm::vec3{1, 0.62F, 0.06F} + glm::vec3{0, 0.3F, 0.1F} * (grey - 0.3F), 1};
    case Glow::Picked:
        return {1, 0.1F, 0.55F, 1};
    case Glow::Plain:
        break;
    }
    return paint;
}

Highlight::Highlight(const Scene& scene, std::size_t planted, const Stretch& thing, const Stretch& around,
                     const std::stop_token& stop)
    : planting(planted), model(scene.specimens[scene.plantings[planted].specimen].model),
      picked(portionsOf(*model, thing, stop)), lit(portionsOf(*model, around, stop)) {}

bool Highlight::suits(const Scene& scene) const {
    return planting < scene.plantings.size() && scene.specimens[scene.plantings[planting].specimen].model == model;
}

bool Spotlight::turnTo(std::size_t planting) {
    on_ = highlight_ != nullptr && highlight_->planting == planting;
    if (on_) {
        picked_.start(highlight_->picked);
        lit_.start(highlight_->lit);
    }
    return on_;
}

std::optional<Glow> Spotlight::enterHighlighted(const PlacedCluster& placed, const Part& part) {
    const Share picked = picked_.enter(placed, part);
    const Share lit = lit_.enter(placed, part);
    if (picked != Share::None || lit == Share::Some) {
        return std::nullopt;
    }
    return lit == Share::All ? Glow::Lit : Glow::Faded;
}

void Spotlight::Trail::start(std::span<const Portion> portions) {
    portions_ = portions;
    entered_.assign(1, &portions.front());
}

Spotlight::Share Spotlight::Trail::enterPart(std::uint32_t placement) {
    static const Portion nothing;
    static const Portion everything{{0, UINT32_MAX}, {0, UINT32_MAX}, {0, UINT32_MAX}};
    const Portion& outer = *entered_.back();
    if (const auto split = std::ranges::find(outer.splits, placement, &Portion::Split::placement);
        split != outer.splits.end()) {
        entered_.push_back(&portions_[split->portion]);
        return Share::Some;
    }
    const bool taken = outer.placements.holds(placement);
    entered_.push_back(taken ? &everything : &nothing);
    return taken ? Share::All : Share::None;
}

Spotlight::Share Spotlight::Trail::enter(const PlacedCluster& placed, const Part& part) {
    entered_.resize(placed.frame + 1);
    if (placed.list == ItemList::PlacedPart) {
        return enterPart(placed.firstItem);
    }
    const Portion& portion = *entered_.back();
    const bool joints = placed.list == ItemList::Joints;
    const bool shapes = placed.list == ItemList::Shapes;
    const IndexRange taken = joints ? portion.joints : (shapes ? portion.shapes : portion.placements);
    const std::uint64_t items = joints ? part.joints.size() : (shapes ? part.shapes.size() : part.placements.size());
    std::uint64_t span = ClusterTree::fanOut;
    for (int level = 0; level < placed.level; ++level) {
        span *= ClusterTree::fanOut;
    }
    const IndexRange members{placed.firstItem, static_cast<std::uint32_t>(std::min(placed.firstItem + span, items))};
    if (members.first >= taken.last || members.last <= taken.first) {
        return Share::None;
    }
    const auto isMember = [&](const Portion::Split& split) { return members.holds(split.placement); };
    const bool split = !joints && !shapes && std::ranges::any_of(portion.splits, isMember);
    return members.first >= taken.first && members.last <= taken.last && !split ? Share::All : Share::Some;
}

} // namespace linden
