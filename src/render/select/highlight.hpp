#pragma once

#include "model/drawing_order.hpp"
#include "render/select/glow.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/scene.hpp"

#include <memory>
#include <optional>

namespace linden {

/// Lights a stretch of one planting, marks one thing in it, and fades all else.
struct Highlight {
    /// Throws Cancelled.
    Highlight(const Scene& scene, std::size_t planted, const Stretch& thing, const Stretch& around,
              const std::stop_token& stop = {});

    /// It outlasts changes of colour, season, growth and wind, but means nothing for another model.
    [[nodiscard]] bool suits(const Scene& scene) const;

    std::size_t planting;
    std::shared_ptr<const Model> model;
    std::vector<Portion> picked;
    std::vector<Portion> lit;
};

/// Follows a ClusterWalk, and tells how a highlight shows what the walk meets.
class Spotlight {
public:
    /// `highlight` may be null.
    explicit Spotlight(const Highlight* highlight) : highlight_(highlight) {}

    /// Call before each planting's walk. Returns whether the highlight is on that one.
    bool turnTo(std::size_t planting);

    /// Call for each cluster before it is opened. Empty if its members differ, so that no one dot can stand for it.
    std::optional<Glow> enter(const PlacedCluster& placed, const Part& part) {
        return on_ ? enterHighlighted(placed, part) : elsewhere();
    }

    /// For a member of the cluster that was entered last.
    [[nodiscard]] Glow glowOf(ThingKind kind, std::uint32_t index) const {
        if (!on_) {
            return elsewhere();
        }
        return picked_.holds(kind, index) ? Glow::Picked : (lit_.holds(kind, index) ? Glow::Lit : Glow::Faded);
    }

private:
    enum class Share : std::uint8_t { None, Some, All };

    /// One stretch's portion of each part that the walk is in.
    class Trail {
    public:
        void start(std::span<const Portion> portions);
        Share enter(const PlacedCluster& placed, const Part& part);
        [[nodiscard]] bool holds(ThingKind kind, std::uint32_t index) const {
            return (kind == ThingKind::Segment ? entered_.back()->joints : entered_.back()->shapes).holds(index);
        }

    private:
        Share enterPart(std::uint32_t placement);

        std::span<const Portion> portions_;
        std::vector<const Portion*> entered_;
    };

    [[nodiscard]] Glow elsewhere() const { return highlight_ != nullptr ? Glow::Faded : Glow::Plain; }
    std::optional<Glow> enterHighlighted(const PlacedCluster& placed, const Part& part);

    const Highlight* highlight_;
    bool on_ = false;
    Trail picked_;
    Trail lit_;
};

} // namespace linden
